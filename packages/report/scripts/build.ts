// Bundles the script that draws a report into a string, so that a report is one file.
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { bundleForBrowser } from '../../../scripts/bundle.ts';

const credit = '/* Includes Observable Plot, © Observable, Inc., and D3, © Mike Bostock, under the ISC licence. */\n';
const script = credit + (await bundleForBrowser(fileURLToPath(new URL('../src/page.ts', import.meta.url))));
if (/<\/script|<!--/i.test(script)) throw new Error('The bundle holds text that would break its <script> element.');

const folder = new URL('../src/generated/', import.meta.url);
mkdirSync(folder, { recursive: true });
writeFileSync(new URL('page-script.ts', folder), `export const pageScript: string = ${JSON.stringify(script)};\n`);
