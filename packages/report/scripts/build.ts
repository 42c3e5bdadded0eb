// Bundles the script that draws a report into a string, so that a report is one file.
import { mkdirSync, writeFileSync } from 'node:fs';
import { bundleViews } from '../../../scripts/bundle.ts';

const folder = new URL('../src/generated/', import.meta.url);
mkdirSync(folder, { recursive: true });
for (const [name, entry] of Object.entries({ page: 'page.ts', scene: 'scene-page.ts' })) {
  const script = await bundleViews(new URL(`../src/${entry}`, import.meta.url));
  writeFileSync(
    new URL(`${name}-script.ts`, folder),
    `export const ${name}Script: string = ${JSON.stringify(script)};\n`,
  );
}
