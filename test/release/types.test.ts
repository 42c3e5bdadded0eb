import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { compileStrictly, root, scratchFolder } from './checkout.ts';

const scratch = scratchFolder();
mkdirSync(join(scratch, 'node_modules'));
symlinkSync(root, join(scratch, 'node_modules/geom-solvers'));
writeFileSync(join(scratch, 'package.json'), '{ "type": "module" }');

const imports = `
  import { estimate, solveMinimal } from 'geom-solvers';
  import type { EstimateOptions, EstimateResult, ProblemId, Success } from 'geom-solvers';
  import { p3p } from 'geom-solvers/problems';
  import { estimateWith } from 'geom-solvers/ransac';
  declare const rows: number[][];`;

it('knows that a pose is there where the model has a rotation, and takes all that it took before', () => {
  const program = `${imports}
    for (const result of [estimate('e5', rows), estimateWith(p3p, rows), estimate('sim3', rows)]) {
      if (result.success) result.pose.quaternion;
    }
    const chosen = estimate('auto', rows);
    if (chosen.success && chosen.problem === 'e5') chosen.pose.gl;
    const flat = estimate('h4', rows);
    // @ts-expect-error A homography has no pose.
    if (flat.success) flat.pose.gl;
    if (flat.success) flat.pose?.gl;

    export const withOthers = estimate('h4', rows, { plane: '0 0 1 0', threshold: 2 }).model?.H;
    export const sample = solveMinimal('h4', rows, { indexRatio: 1.3 })[0].H;
    export const narrowed = withOthers && [estimate('e5', rows)].flatMap((result) => (result.success ? [result] : []));
    export const general: EstimateResult[] = [estimate('e5', rows), flat, chosen];
    export interface Labelled extends Success<'e5'> { label: string }
    export function run<Id extends ProblemId>(id: Id, options: EstimateOptions): EstimateResult<Id> {
      const result = estimate(id, rows, { ...options, seed: 1 });
      if (!result.success) return result;
      const success: Success<Id> = { ...result, notes: [] };
      console.log(success.pose?.centre, success.inliers.length);
      general.push(success);
      return success;
    }
    export let best = estimate('e5', rows);
    best = run('e5', {});`;
  writeFileSync(join(scratch, 'program.ts'), program);
  compileStrictly(['program.ts'], scratch, ['--declaration', '--skipLibCheck']);
});

it("offers an editor the chosen problem's options, and no other's", () => {
  const path = join(scratch, 'editing.ts');
  const calls = [
    "estimate('e5', rows, { | })",
    "estimate('up2p', rows, { seed: 1, | })",
    'estimateWith(p3p, rows, { | })',
  ];
  const text = [imports, ...calls].join('\n');
  writeFileSync(path, text.replaceAll('|', ' '));
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => ({ module: ts.ModuleKind.NodeNext, strict: true }),
    getScriptFileNames: () => [path],
    getScriptVersion: () => '1',
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(readFileSync(name, 'utf8')),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  const offered = [...text.matchAll(/\|/g)].map(({ index }) => {
    const names = service.getCompletionsAtPosition(path, index, {})?.entries.map(({ name }) => name);
    return ['threshold', 'camera', 'camera2', 'gravity', 'plane', 'rig'].filter((name) => names?.includes(name));
  });
  expect(offered).toEqual([
    ['threshold', 'camera', 'camera2'],
    ['threshold', 'camera', 'gravity'],
    ['threshold', 'camera'],
  ]);
});
