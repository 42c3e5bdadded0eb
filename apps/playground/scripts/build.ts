// Writes the playground as one file, which needs no server and may be put on any.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { jsonElement } from '@geom/report/document.ts';
import { styleSheet } from '@geom/report/views/style.ts';
import { bundleForBrowser, bundleViews } from '../../../scripts/bundle.ts';
import type { PageData } from '../src/messages.ts';
import { examples, problemChoices } from './page-data.ts';

const at = (path: string): URL => new URL(`../${path}`, import.meta.url);
const read = (path: string): string => readFileSync(at(path), 'utf8');

const workerScript = await bundleForBrowser(at('src/worker/main.ts'));
const data: PageData = { problems: problemChoices, examples, workerScript };
const scripts = `${jsonElement('page-data', JSON.stringify(data))}\n<script>${await bundleViews(at('src/main.ts'))}</script>`;
const page = read('src/index.html')
  .replace('<!-- styles -->', () => `<style>${styleSheet}${read('src/style.css')}</style>`)
  .replace('<!-- scripts -->', () => scripts);

mkdirSync(at('dist'), { recursive: true });
writeFileSync(at('dist/index.html'), page);
