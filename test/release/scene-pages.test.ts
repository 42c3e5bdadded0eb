import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { readColmapModel } from '@geom/io';
import { worstPoseError } from '@geom/scenes/collection.ts';
import { unzipSync } from 'fflate';
import sharp from 'sharp';
import { expect, it } from 'vitest';
import { cliPath, root, run, scratchFolder } from './checkout.ts';
import { expectNoSidewaysScroll, markupName, useChromium } from './chromium.ts';
import { playgroundFile, settled } from './playground.ts';

const scratch = scratchFolder();
const open = useChromium();
const tour = join(root, 'datasets/courtyard/tour');
/** Chromium has no GPU here, and says so. */
const softwareGl = /software WebGL|GL Driver Message/;

/** The share of the viewer's pixels that are not its dark background. */
async function drawnShare(picture) {
  const grey = await sharp(picture).greyscale().raw().toBuffer();
  return grey.filter((level) => level > 70).length / grey.length;
}

it('the report draws the scene, turns, zooms and pans it, and keeps names as text', async () => {
  cpSync(tour, join(scratch, 'photos'), { recursive: true });
  cpSync(join(tour, '1.jpg'), join(scratch, 'photos', markupName));
  run([process.execPath, cliPath, 'reconstruct', 'photos', '--out', 'scene', '--max-features', '1500'], scratch);
  const page = await open(pathToFileURL(join(scratch, 'scene/report.html')).href, 900, softwareGl);
  const viewer = page.locator('canvas.viewer');
  expect(await viewer.getAttribute('aria-label')).toMatch(/points and 8 cameras/);
  expect(await page.locator('tbody tr').count()).toBe(9);
  expect(await page.locator('tbody').textContent()).toContain(markupName);
  await expectNoSidewaysScroll(page);

  let picture = await viewer.screenshot();
  expect(await drawnShare(picture)).toBeGreaterThan(0.005);
  const drag = (button) => async () => {
    await page.mouse.down({ button });
    await page.mouse.move(520, 520, { steps: 2 });
    await page.mouse.up({ button });
  };
  for (const gesture of [drag('left'), drag('right'), () => page.mouse.wheel(0, -400)]) {
    await viewer.hover();
    await gesture();
    const before = picture;
    await expect.poll(async () => (await viewer.screenshot()).equals(before), { timeout: 20_000 }).toBe(false);
    picture = await viewer.screenshot();
  }
});

it('the playground takes a folder, shows the model as it grows, and offers it', async () => {
  const page = await open(playgroundFile, 1280, softwareGl);
  await settled(page);
  await page.setInputFiles('#folder', tour);
  await page.locator('main[aria-busy=true] canvas.viewer').waitFor();
  await settled(page);
  expect(await page.locator('#scene .tiles').textContent()).toContain('8 of 8 images');
  expect(await drawnShare(await page.locator('canvas.viewer').screenshot())).toBeGreaterThan(0.005);

  const [download] = await Promise.all([page.waitForEvent('download'), page.click('#download-model')]);
  const files = unzipSync(readFileSync(await download.path()));
  const [cameras, images, points3D] = ['cameras', 'images', 'points3D'].map((name) => files[`sparse/0/${name}.bin`]);
  const model = readColmapModel({ cameras, images, points3D });
  const truth = JSON.parse(readFileSync(join(tour, '../truth.json'), 'utf8')).tour;
  expect(worstPoseError(model.images, Object.values(truth))).toBeLessThan(0.3);
  expect(Object.keys(files)).toEqual(expect.arrayContaining(['transforms.json', 'points.ply', 'images/8.jpg']));

  await page.click('#examples button');
  await settled(page);
  expect(await page.locator('canvas.viewer').count()).toBe(0);
});
