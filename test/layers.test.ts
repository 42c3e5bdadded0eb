import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { createScratch, root } from './cli-runner.ts';

const scratch = createScratch();
const cycle = 'lint/suspicious/noImportCycles';
const layer = 'lint/style/noRestrictedImports';

test('the linter refuses an import cycle, and an import against the layers', () => {
  const files = [
    ['packages/geometry/src/a.ts', './b.ts', cycle],
    ['packages/geometry/src/b.ts', './a.ts', cycle],
    ['packages/core/src/up.ts', '@geom/geometry/camera.ts', layer],
    ['packages/problems/src/up.ts', '@geom/ransac', layer],
    ['packages/runtime/src/round.ts', '../../problems/src/index.ts', layer],
    ['packages/features/src/across.ts', '@geom/runtime/job.ts', layer],
    ['packages/features/src/down.ts', '@geom/geometry/camera.ts'],
    ['apps/cli/src/synthetic.ts', '@geom/scenes/scene.ts', layer],
    ['apps/cli/src/bench/synthetic.ts', '@geom/scenes/scene.ts'],
    ['packages/ransac/src/down.ts', '@geom/problems/catalogue.ts'],
    ['packages/ransac/src/down.test.ts', '@geom/scenes/scene.ts'],
  ];
  for (const [path, specifier] of files) {
    mkdirSync(dirname(scratch(path)), { recursive: true });
    scratch(path, `import { other } from '${specifier}';\n\nexport const own = () => other;\n`);
  }
  scratch('biome.json', readFileSync(join(root, 'biome.json')));
  const biome = [
    join(root, 'node_modules/@biomejs/biome/bin/biome'),
    'lint',
    '--vcs-enabled=false',
    '--reporter=github',
  ];
  const { stdout } = spawnSync(process.execPath, biome, { cwd: scratch('.'), encoding: 'utf8' });
  const found = [...stdout.matchAll(/^::error title=([^,]+),file=([^,]+)/gm)].map(
    ([, rule, path]) => `${path.replace(`${scratch('.')}/`, '')} ${rule}`,
  );
  expect(found.sort()).toEqual(files.flatMap(([path, , rule]) => (rule ? `${path} ${rule}` : [])).sort());
}, 60_000);

test('the estimator’s stages import in one direction, and none reads the kernel’s memory', () => {
  const stages = ['input', 'search', 'judge', 'refine', 'report'];
  const shared = ['tuning.ts', 'options.ts', 'result.ts'];
  for (const [place, stage] of stages.entries()) {
    const folder = join(root, 'packages/ransac/src', stage);
    for (const file of readdirSync(folder).filter((name) => !name.endsWith('.test.ts'))) {
      const source = readFileSync(join(folder, file), 'utf8');
      const imported = [...source.matchAll(/from '\.\.\/([^/']+)/g)].map(([, name]) => name);
      expect([file, imported.filter((name) => ![...shared, ...stages.slice(0, place)].includes(name))]).toEqual([
        file,
        [],
      ]);
      expect(source).not.toMatch(/\b(f64|f32|i32)\b/);
    }
  }
});
