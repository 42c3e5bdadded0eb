// Runs typical estimates on the built chunks, then saves the bytecode of every function that they used.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { problems } from '@geom/problems';
import { formatCamera, toCamera } from '@geom/problems/camera/camera.ts';
import { layoutColumns } from '@geom/problems/info.ts';
import { makeScene } from '@geom/problems/scenes/scene.ts';
import { createChunkLoader } from '../src/launch/chunk-loader.ts';

const { load, scripts } = createChunkLoader(
  fileURLToPath(new URL('../dist', import.meta.url)),
  createRequire(import.meta.url),
);
const { run } = load('./run.js') as typeof import('../src/run.ts');
const folder = mkdtempSync(join(tmpdir(), 'geom-'));
try {
  for (const id of ['e+f6', 'e5', 'f7', 'h4', 'e+fl7', 'p3p', 'p4pfr'] as const) {
    const { matches, settings } = makeScene(id, { seed: 0, rows: 500, noisePx: 0.5, outlierShare: 0.3 });
    const comments = Object.entries(settings).map(
      ([key, camera]) => `# ${key}: ${formatCamera(toCamera(camera, key))}`,
    );
    const rows = matches.map((row, at) => [...row, at % 7].join());
    const path = join(folder, 'matches.csv');
    writeFileSync(path, [...comments, [...layoutColumns[problems[id].layout], 'score'].join(), ...rows].join('\n'));
    for (const output of [[], ['--json']]) await run(['estimate', '--problem', id, path, ...output]);
  }
} finally {
  rmSync(folder, { recursive: true });
}
for (const [path, script] of scripts) writeFileSync(path, script.createCachedData());
