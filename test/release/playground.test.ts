import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Page } from 'playwright-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { examplePath, geom, root } from './checkout.ts';
import { drawnCards, expectNoSidewaysScroll, markupName, useChromium } from './chromium.ts';

const open = useChromium();
const synthetic = join(root, 'datasets/synthetic');
let server: ChildProcess;
let url: string;

beforeAll(async () => {
  const args = ['--import', 'tsx', 'apps/playground/scripts/serve.ts'];
  const started = spawn(process.execPath, args, { cwd: root, env: { ...process.env, PORT: '0' } });
  server = started;
  const [line] = await once(started.stdout, 'data');
  url = /http:\/\/127\.0\.0\.1:\d+\//.exec(String(line))?.[0] ?? '';
});
afterAll(() => void server.kill());

async function settled(page: Page): Promise<void> {
  await page.locator('#result[aria-busy=false]').waitFor();
}

async function drop(page: Page, name: string, text: string): Promise<void> {
  const dataTransfer = await page.evaluateHandle(
    (file) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([file.text], file.name));
      return transfer;
    },
    { name, text },
  );
  await page.dispatchEvent('main', 'drop', { dataTransfer });
  await settled(page);
}

/** Downloads the page's result, and expects that of the command line, to what two engines' sines allow. */
async function expectSameAsNode(page: Page, args: string[]): Promise<void> {
  await settled(page);
  const [download] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
  const shown = JSON.parse(readFileSync(await download.path(), 'utf8'));
  const { model, inliers, warnings, stats } = JSON.parse(geom(['estimate', ...args, '--json']));
  const nearModel = JSON.parse(JSON.stringify(model), (_, value) =>
    typeof value === 'number' ? expect.closeTo(value, 9 - Math.log10(Math.max(1, Math.abs(value)))) : value,
  );
  expect(shown).toMatchObject({ model: nearModel, inliers, warnings });
  expect(shown.stats).toMatchObject({ kernel: 'wasm-simd', iterations: stats.iterations });
}

it.each([1280, 375])('opens on the solved example at a width of %i px, in a worker', async (width) => {
  const page = await open(url, width);
  await expectSameAsNode(page, ['--problem', 'e+f6', examplePath]);
  expect(await drawnCards(page)).toEqual(['Matches', 'Errors', 'In 3D', 'Model', 'Epipolar lines']);
  expect(page.workers()).toHaveLength(1);
  await expectNoSidewaysScroll(page);
});

it('works as a file, with no server', async () => {
  const page = await open(pathToFileURL(join(root, 'apps/playground/dist/index.html')).href);
  await expectSameAsNode(page, ['--problem', 'e+f6', examplePath]);
});

it('solves a dropped file, shows its name as text, and takes a camera and a threshold', async () => {
  const page = await open(url);
  const path = join(synthetic, 'p4pfr.csv');
  await drop(page, markupName, readFileSync(path, 'utf8'));
  await page.selectOption('[name=problem]', 'p4pfr');
  await expectSameAsNode(page, ['--problem', 'p4pfr', path]);
  expect(await page.locator('#file-name').textContent()).toBe(markupName);
  expect(await page.locator('img').count()).toBe(0);

  const camera = (await page.inputValue('[name=camera]')).replace(/^\d+/, (width) => String(Number(width) + 2));
  await page.fill('[name=camera]', camera);
  await page.fill('[name=threshold]', '0.8');
  await page.click('[type=submit]');
  await expectSameAsNode(page, ['--problem', 'p4pfr', path, '--camera', camera, '--threshold', '0.8']);
});

it('asks for the RPC files that a file names, and reads them', async () => {
  const page = await open(url);
  await page.selectOption('[name=problem]', 'satellite');
  await page.setInputFiles('#files', join(synthetic, 'satellite.csv'));
  await settled(page);
  expect(await page.locator('.failure').textContent()).toContain('satellite-1_RPC.TXT');
  await page.setInputFiles(
    '#files',
    [1, 2].map((image) => join(synthetic, `satellite-${image}_RPC.TXT`)),
  );
  await expectSameAsNode(page, ['--problem', 'satellite', join(synthetic, 'satellite.csv')]);
});

it('names the file and the line of a bad cell, and recovers', async () => {
  const page = await open(url);
  await drop(page, markupName, 'x1,y1,x2,y2\n1,2,3,4\n5,six,7,8\n');
  const message = await page.locator('.failure').textContent();
  for (const part of [markupName, 'line 3', 'six']) expect(message).toContain(part);
  expect(await page.isDisabled('#download')).toBe(true);
  await page.setInputFiles('#files', examplePath);
  await expectSameAsNode(page, ['--problem', 'e+f6', examplePath]);
});
