import { buildSync } from 'esbuild';

/** Writes `geom-solvers.min.js` beside the built library: its main entry and `features`, as one module with no imports. */
export function writeScriptTagModule(folder: string): void {
  buildSync({
    stdin: { contents: "export * from './index.js'; export * from './features.js';", resolveDir: folder },
    outfile: `${folder}/geom-solvers.min.js`,
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    target: 'es2022',
    banner: {
      js: '/*! geom-solvers, under the MIT licence. THIRD-PARTY-LICENCES.txt has the notices of what it includes. */',
    },
  });
}
