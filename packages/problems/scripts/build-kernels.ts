/**
 * Writes `src/generated`: each problem with its formulas compiled to WebAssembly, and the catalogue of what the problems
 * declare. Given names of problems, it compiles only those, and keeps the other kernels as they are.
 *
 * The compiled kernels go to `generated/wasm`, which the package ships as it is. Its modules are CommonJS, since the
 * library's two formats and the command line can all load that, and so share one copy.
 */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { brotliCompressSync, constants } from 'node:zlib';
import { compileProgram } from '@geom/core/formula/compile.ts';
import { internalsOf, type ProblemDescription } from '@geom/runtime/definition/define-problem.ts';
import { programOf } from '@geom/runtime/kernel/program.ts';
import { folders } from '../src/list.ts';
import { catalogueSource } from './catalogue-source.ts';

const generated = new URL('../src/generated/', import.meta.url);
const write = (file: string, lines: string[]): void => writeFileSync(new URL(file, generated), `${lines.join('\n')}\n`);
const wanted = process.argv.slice(2);

/** The problems whose kernels go into a bundle. Each adds 10 to 80 kB to it, gzipped. */
const embedded = ['e5', 'e+f6', 'h4', 'p3p'];

/** A CommonJS module of one value, with its type. */
function writeValue(name: string, expression: string, type: string): void {
  write(`wasm/${name}.cjs`, [`module.exports = ${expression};`]);
  write(`wasm/${name}.d.cts`, [`declare const value: ${type};`, 'export = value;']);
}

/** Writes a kernel, and gives the imports and the expression by which its problem reaches it. */
function writeKernel(name: string, id: string, bytes: Uint8Array): { imports: string[]; kernel: string } {
  if (embedded.includes(id)) {
    writeValue(name, `'${Buffer.from(bytes).toString('base64')}'`, 'string');
    const imports = [
      "import { embeddedKernel } from '../../built-kernels.ts';",
      `import base64 from '../wasm/${name}.cjs';`,
    ];
    return { imports, kernel: 'embeddedKernel(base64)' };
  }
  const packed = brotliCompressSync(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 10 } });
  writeFileSync(new URL(`wasm/${name}.wasm.br`, generated), packed);
  const imports = [
    "import { storedKernel } from '../../built-kernels.ts';",
    "import folder from '../wasm/folder.cjs';",
  ];
  return { imports, kernel: `storedKernel(folder, '${name}.wasm.br')` };
}

for (const folder of ['kernels/', 'wasm/']) {
  if (wanted.length === 0) rmSync(new URL(folder, generated), { recursive: true, force: true });
  mkdirSync(new URL(folder, generated), { recursive: true });
}
writeValue('folder', "typeof __dirname === 'string' ? __dirname : undefined", 'string | undefined');

const problems: [name: string, problem: ProblemDescription][] = [];
for (const [name, folder] of Object.entries(folders)) {
  const problem: ProblemDescription = (await import(`../src/${folder}/problem.ts`))[name];
  problems.push([name, problem]);
  if (wanted.length > 0 && !wanted.includes(problem.id)) continue;
  const bytes = compileProgram(programOf(internalsOf(problem).definition));
  const { imports, kernel } = writeKernel(name, problem.id, bytes);
  write(`kernels/${name}.ts`, [
    ...imports,
    "import { withKernel } from '@geom/runtime/definition/define-problem.ts';",
    `import { ${name} as definition } from '../../${folder}/problem.ts';`,
    "import type { Problem } from '../../catalogue.ts';",
    `export const ${name}: Problem<'${problem.id}'> = withKernel(definition, ${kernel});`,
  ]);
}

write(
  'named.ts',
  problems.map(([name]) => `export { ${name} } from './kernels/${name}.ts';`),
);
write('problems.ts', [
  "import type { Problem, ProblemId } from '../catalogue.ts';",
  ...problems.map(([name]) => `import { ${name} } from './kernels/${name}.ts';`),
  'export const problems: { readonly [Id in ProblemId]: Problem<Id> } = {',
  ...problems.map(([name, { id }]) => `  '${id}': ${name},`),
  '};',
]);
write('catalogue.ts', catalogueSource(problems.map(([, problem]) => problem)));
