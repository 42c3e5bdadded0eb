import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { transformSync } from 'esbuild';

/** This copy is minified to keep the package light. The ES modules, which Node loads, keep their names for stack traces. */
const compact = { format: 'cjs', minifyWhitespace: true, minifyIdentifiers: true, lineLimit: 200 } as const;

/**
 * Copies the built library into its own `cjs` folder as CommonJS, module for module, for Jest and for TypeScript's
 * `node16`. Node itself loads the ES modules for `require` too, so a program never holds both.
 */
export function writeCommonJs(folder: string): void {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  for (const file of files.filter((name) => !name.startsWith('cjs') && /\.(js|d\.ts)$/.test(name))) {
    const source = readFileSync(join(folder, file), 'utf8');
    const target = join(folder, 'cjs', file);
    mkdirSync(dirname(target), { recursive: true });
    // The copy lies one folder deeper, and shares the kernels.
    const code = source.replace(/(?<=from ["'])(?=[./]+wasm\/)/g, '../');
    writeFileSync(target, file.endsWith('.js') ? transformSync(code, compact).code : source);
  }
  writeFileSync(join(folder, 'cjs/package.json'), '{ "type": "commonjs", "sideEffects": false }\n');
}
