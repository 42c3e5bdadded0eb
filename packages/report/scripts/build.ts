// Bundles the script that draws a report into a string, so that a report is one file.
import { mkdirSync, writeFileSync } from 'node:fs';
import { bundleViews } from '../../../scripts/bundle.ts';

const script = await bundleViews(new URL('../src/page.ts', import.meta.url));
const folder = new URL('../src/generated/', import.meta.url);
mkdirSync(folder, { recursive: true });
writeFileSync(new URL('page-script.ts', folder), `export const pageScript: string = ${JSON.stringify(script)};\n`);
