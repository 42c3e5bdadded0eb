/** The package holds the problems' kernels once, in `dist/wasm`. Each of its builds refers to them there. */
import { cpSync } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Rolldown } from 'tsdown';

const root = fileURLToPath(new URL('..', import.meta.url));
const shipped = join(root, 'dist/wasm');
/** Stands for the way from a built file to `dist/wasm`, which is known only once that file has its place. */
const standIn = 'shared-kernels:';

export function copyKernels(): void {
  const filter = (path: string): boolean => !path.endsWith('.d.cts');
  cpSync(join(root, 'packages/problems/src/generated/wasm'), shipped, { recursive: true, filter });
}

/** Keeps the kernels out of a build, and points its imports at the shipped ones. */
export function sharedKernels(): Rolldown.Plugin {
  return {
    name: 'shared-kernels',
    resolveId(source) {
      if (!/\/wasm\/\w+\.cjs$/.test(source)) return undefined;
      return { id: standIn + basename(source), external: true, moduleSideEffects: false };
    },
    renderChunk(code, { fileName }, { dir = '' }) {
      const way = relative(dirname(join(dir, fileName)), shipped).replaceAll(sep, '/');
      return code.includes(standIn) ? code.replaceAll(standIn, `./${way}/`.replace('./../', '../')) : undefined;
    },
  };
}
