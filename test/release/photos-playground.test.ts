import { readFileSync } from 'node:fs';
import { pixelOf, pointAt } from '@geom/scenes/rendering/render.ts';
import { pairsOfShots } from '@geom/scenes/rendering/shots.ts';
import sharp from 'sharp';
import { expect, it } from 'vitest';
import { courtyard, hugePng, offsetFromTruth, rowsOf, storedAs } from '../photographs.ts';
import { drawnCards, expectNoSidewaysScroll, useChromium } from './chromium.ts';
import { downloaded, drop, playgroundFile, settled } from './playground.ts';

const open = useChromium();
const [first, second] = courtyard('walk').map((path) => readFileSync(path));
const resultOn = async (page) => JSON.parse(await downloaded(page, '#download'));

it.each([1280, 375])('opens on two pictures, their model in words and a coloured cloud, at %i px', async (width) => {
  const page = await open(playgroundFile, width);
  const { model } = await resultOn(page);
  expect(Math.abs(model.focal1 / 864 - 1)).toBeLessThan(0.01);
  expect(await page.locator('.words').textContent()).toMatch(/^The camera moved right, and turned by 10\.\d°/);
  expect((await drawnCards(page)).slice(0, 2)).toEqual([expect.stringMatching(/^2,\d+ matches$/), 'In 3D']);
  const fills = await page.locator('.scene circle').evaluateAll((dots) => dots.map((dot) => dot.getAttribute('fill')));
  expect(new Set(fills).size).toBeGreaterThan(500);
  const ply = await downloaded(page, '#download-points');
  expect(ply).toContain('property uchar red');
  expect(ply.match(/^\S+ \S+ \d\S+ \d+ \d+ \d+$/gm).length).toBeGreaterThan(2000);
  await expectNoSidewaysScroll(page);
});

it.each([
  ['Plane', /^One image maps onto the other/],
  ['Panorama', /^The camera stayed in place and turned by 2\d\.\d°/],
])('chooses the model of a %s, and overlays its images', async (name, words) => {
  const page = await open(playgroundFile);
  await page.getByRole('button', { name }).click();
  await settled(page);
  expect(await page.locator('.words').textContent()).toMatch(words);
  expect(await drawnCards(page)).toEqual(expect.arrayContaining(['Overlay', 'Also considered']));
});

it('shows the aligned image of a plane, and gives it and the mosaic as files', async () => {
  const page = await open(playgroundFile);
  await settled(page);
  expect(await page.locator('#download-aligned').isDisabled()).toBe(true);
  await page.getByRole('button', { name: 'Plane' }).click();
  await page.locator('img.aligned').waitFor();
  const fileOf = async (button) => (await Promise.all([page.waitForEvent('download'), page.click(button)]))[0].path();
  const middleOf = (path) => {
    return sharp(path).extract({ left: 480, top: 220, width: 250, height: 200 }).removeAlpha().raw().toBuffer();
  };
  const [wanted, before, after] = await Promise.all(
    [...courtyard('wall'), await fileOf('#download-aligned')].map(middleOf),
  );
  const gapTo = (other) => wanted.reduce((sum, value, at) => sum + Math.abs(value - other[at]), 0);
  expect(gapTo(after)).toBeLessThan(gapTo(before) / 4);
  expect((await sharp(await fileOf('#download-mosaic')).metadata()).width).toBeGreaterThan(960);
  await expectNoSidewaysScroll(page);
});

it('matches dropped photographs without bias, whatever their format and Exif orientation', async () => {
  const page = await open(playgroundFile);
  const forms = ['jpeg 3', 'jpeg 6', 'png 2', 'png 5', 'png 8', 'webp 3', 'webp 4', 'webp 6', 'webp 7'];
  for (const [format, orientation] of forms.map((form) => form.split(' '))) {
    const stored = await storedAs(courtyard('walk')[1], Number(orientation));
    const tagged = stored.withExifMerge({ IFD2: { FocalLengthIn35mmFilm: '32' } }).toFormat(format);
    await drop(page, { 'a.jpg': first, [`b.${format}`]: await tagged.toBuffer() });
    const table = await downloaded(page, '#download-matches');
    expect(table, `${format} ${orientation}`).toContain('# camera2: 960x640\n# focalPrior2: 853.3\n');
    for (const offset of offsetFromTruth(table)) expect(Math.abs(offset)).toBeLessThan(0.05);
  }
});

it('refuses what it cannot read by name and cause, and takes photographs one at a time', async () => {
  const page = await open(playgroundFile);
  const png = await sharp(second).png().toBuffer();
  for (const [name, bytes, cause] of [
    ['b.heic', Buffer.from('\0\0\0\x18ftypheic\0\0\0\0mif1heic'), 'b.heic: HEIC files cannot be read'],
    ['b.jpg', second.subarray(0, second.length / 2), 'b.jpg: the JPEG file is damaged'],
    ['b.png', png.subarray(0, png.length / 2), 'b.png: the PNG file is damaged'],
    ['c.png', await hugePng(), 'c.png has 30000×20000 pixels'],
  ]) {
    await drop(page, { 'a.jpg': first, [name]: bytes });
    expect(await page.locator('#answer').textContent()).toContain(cause);
  }
  await drop(page, { 'z.jpg': first });
  expect(await page.locator('#answer').textContent()).toContain('a second photograph');
  await drop(page, { '<img src=x onerror=console.error(1)>.jpg': second });
  expect(await page.locator('figcaption').last().textContent()).toContain('2: <img src=x');
  expect(await page.locator('.words').textContent()).toContain('moved right');
});

it('follows points that are clicked, dragged and removed', async () => {
  const page = await open(playgroundFile);
  await page.setViewportSize({ width: 1280, height: 1100 });
  await page.getByRole('button', { name: 'Plane' }).click();
  await page.selectOption('[name=problem]', 'h4');
  await settled(page);
  await page.click('#clear');
  const placeOf = async (image, [u, v]) => {
    const { x, y, width, height } = await page.locator('.pane canvas').nth(image).boundingBox();
    return [x + (u * width) / 960, y + (v * height) / 640];
  };
  const { wall } = pairsOfShots(960, 640);
  const partnerOf = (pixel) => pixelOf(wall[1], pointAt(wall[0], ...pixel));
  const clicked = [
    [260, 120],
    [820, 140],
    [800, 520],
    [280, 500],
  ];
  for (const pixel of clicked) {
    await settled(page);
    expect(await page.locator('#answer').textContent()).toContain('needs 4 matches');
    await page.mouse.click(...(await placeOf(0, pixel)));
    await page.mouse.click(...(await placeOf(1, partnerOf(pixel))));
  }
  const missOf = async (pixel, expected) => {
    const [x, y, w] = (await resultOn(page)).model.H.map((row) => row[0] * pixel[0] + row[1] * pixel[1] + row[2]);
    return Math.hypot(x / w - expected[0], y / w - expected[1]);
  };
  // A screen pixel is nearly two of the photograph's.
  expect(await missOf([500, 300], partnerOf([500, 300]))).toBeLessThan(3);
  expect(await drawnCards(page)).toContain('Overlay');

  const from = partnerOf(clicked[0]);
  const to = [from[0] + 60, from[1] + 40];
  const overlay = () => page.locator('canvas.warp').evaluate((canvas) => canvas.toDataURL());
  const before = await overlay();
  await page.mouse.move(...(await placeOf(1, from)));
  await page.mouse.down();
  await page.mouse.move(...(await placeOf(1, to)), { steps: 8 });
  await settled(page);
  expect(await overlay()).not.toBe(before);
  await page.mouse.up();
  expect(await missOf(clicked[0], to)).toBeLessThan(3);

  await page.locator('.pane canvas').first().press('Delete');
  expect(await page.locator('#photos h2').textContent()).toBe('3 matches');
  await page.click('#restore');
  expect(rowsOf(await downloaded(page, '#download-matches')).length).toBeGreaterThan(400);
});
