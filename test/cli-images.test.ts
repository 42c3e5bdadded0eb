import { existsSync, readFileSync } from 'node:fs';
import { Random } from '@geom/scenes/random.ts';
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { readPhotograph } from '../src/node.ts';
import { createScratch, geom } from './cli-runner.ts';
import { courtyard, rowsOf, storedAs } from './photographs.ts';
import { tiffFile } from './tiff-file.ts';

const scratch = createScratch();
const [first, second] = courtyard('walk');
const quick = ['--max-size', '480', '--max-features', '1500'];
const saved = async (name, image) => scratch(name, await image.png().toBuffer());
const cropOf = (left, top, width, height) => sharp(first).extract({ left, top, width, height });
const rgbOf = (image) => image.removeAlpha().raw().toBuffer();
const meanGap = (a, b) => a.reduce((sum, value, at) => sum + Math.abs(value - b[at]), 0) / a.length;

describe('--warp and --mosaic', () => {
  it('put two parts of a picture together again', async () => {
    const parts = [await saved('a.png', cropOf(300, 100, 400, 300)), await saved('b.png', cropOf(100, 100, 400, 300))];
    const [warp, mosaic] = [scratch('warp.tif'), scratch('mosaic.png')];
    expect(geom(['estimate', ...parts, '--problem', 'shift1', '--warp', warp, '--mosaic', mosaic]).status).toBe(0);
    expect(await sharp(mosaic).metadata()).toMatchObject({ width: 600, height: 300 });
    expect(meanGap(await rgbOf(sharp(mosaic)), await rgbOf(cropOf(100, 100, 600, 300)))).toBeLessThan(0.5);
    const shared = cropOf(300, 100, 200, 300).extend({ right: 200, background: 'black' });
    expect(await sharp(warp).metadata()).toMatchObject({ format: 'tiff', width: 400, height: 300 });
    expect(meanGap(await rgbOf(sharp(warp)), await rgbOf(shared))).toBeLessThan(0.5);
  });

  it.each([
    ['wall', 'h4'],
    ['turn', 'stitch3'],
  ])('align the pair %s by %s', async (pair, problem) => {
    const [photographs, warp, mosaic] = [courtyard(pair), scratch('warp.png'), scratch('mosaic.jpg')];
    geom(['estimate', ...photographs, ...quick, '--problem', problem, '--warp', warp, '--mosaic', mosaic]);
    const middleOf = (path) => rgbOf(sharp(path).extract({ left: 480, top: 220, width: 250, height: 200 }));
    const [wanted, before, after] = await Promise.all([...photographs, warp].map(middleOf));
    expect(meanGap(wanted, after)).toBeLessThan(meanGap(wanted, before) / 4);
    // The mosaic holds image 1 at its own scale, so a shift explains nearly every match between them.
    const words = [photographs[0], mosaic, '--max-features', '1500', '--problem', 'shift1', '--json'];
    const { inliers, stats } = JSON.parse(geom(['estimate', ...words]).stdout);
    expect(inliers.length).toBeGreaterThan(Math.max(200, 0.8 * stats.matches));
  });

  const sizes = '# camera: 960x640\nx1,y1,x2,y2\n';
  const images = ['--image1', first, '--image2', second];

  it.each(['png', 'tif'])('take a file of matches with its photographs, and keep 16 bits in a %s', async (ending) => {
    const deep = await saved('deep.png', sharp(second).toColourspace('grey16'));
    const words = [scratch('one.csv', `${sizes}10,10,10,12\n`), '--problem', 'shift1', '--image1', first];
    expect(geom(['estimate', ...words, '--image2', deep, '--warp', scratch(`deep-warp.${ending}`)]).status).toBe(0);
    const [given, warped] = await Promise.all([deep, scratch(`deep-warp.${ending}`)].map(readPhotograph));
    expect(warped.data.subarray(0, 960)).toEqual(given.data.subarray(2 * 960, 3 * 960));
  });

  it('refuse a huge canvas, and still give the model and the warp', () => {
    const corners = scratch('steep.csv', `${sizes}0,0,0,0\n900,0,470,0\n900,600,470,313\n0,600,0,600\n`);
    const outputs = ['--mosaic', scratch('huge.png'), '--warp', scratch('steep.png'), '--json'];
    const { status, stdout } = geom(['estimate', corners, '--problem', 'h4', ...images, ...outputs]);
    expect([status, existsSync(scratch('huge.png')), existsSync(scratch('steep.png'))]).toEqual([1, false, true]);
    expect(JSON.parse(stdout).notes.join()).toMatch(/huge.png is not written: its canvas would have \d+×\d+ pixels/);
  });

  it('say why a scene with depth gives no image', () => {
    const { status, stderr } = geom(['estimate', first, second, ...quick, '--warp', scratch('deep-scene.png')]);
    expect([status, existsSync(scratch('deep-scene.png'))]).toEqual([1, false]);
    expect(stderr).toMatch(/deep-scene.png is not written: the matches show depth.*--problem h4/);
  });

  it.each([
    [[first, second, '--warp', second], /uses that file already/],
    [[first, second, '--warp', scratch('x.png'), '--mosaic', scratch('x.png')], /uses that file already/],
    [[first, second, '--warp', scratch('x.pdf')], /End it in .png/],
    [[first, second, '--mosaic', scratch('x.png'), '--problem', 'f7'], /needs a problem that maps.* h4, .*f7 does not/],
    [['datasets/synthetic/h4.csv', '--warp', scratch('x.png')], /needs the photographs/],
    [['datasets/synthetic/p3p.csv', ...images, '--warp', scratch('x.png')], /needs matches between two images/],
    [
      ['datasets/synthetic/h4.csv', ...images, '--warp', scratch('x.png')],
      /the camera is of \d+x\d+, and .* is 960x640/,
    ],
    [['datasets/synthetic/h4.csv', '--jsonl', '--warp', scratch('x.png')], /--warp does not go with --jsonl/],
  ])('are refused for bad usage (%#)', (words, cause) => {
    expect(geom(['estimate', ...words])).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
  });
});

it.each([
  ['h4', /h4 maps one image onto the other.*gives no depths/],
  ['rotation2', /only turned/],
  ['f7', /needs the focal lengths. Give --camera/],
  ['rigid3', /finds no position of a camera, from/],
])('says why %s writes no points, in the JSON too', (problem, why) => {
  const words = [`datasets/synthetic/${problem}.csv`, '--problem', problem, '--points', scratch('none.ply'), '--json'];
  const { stdout, stderr } = geom(['estimate', ...words]);
  for (const text of [stderr, JSON.parse(stdout).notes.at(-1)]) expect(text).toMatch(why);
});

describe('masks', () => {
  const blackOn = (name, side) => {
    const white = sharp({ create: { width: 960, height: 640, channels: 3, background: 'white' } });
    const black = { create: { width: 480, height: 640, channels: 3, background: 'black' } };
    return saved(name, white.composite([{ input: black, gravity: side }]));
  };

  it('keep features from where they are black, each in its own photograph', async () => {
    const [left, right] = [await blackOn('left.png', 'west'), await blackOn('right.png', 'east')];
    const halvesOf = (...flags) => {
      const rows = rowsOf(geom(['match', first, second, ...quick, ...flags]).stdout);
      return [0, 2].map((column) => [...new Set(rows.map((row) => (row[column] < 480 ? 'L' : 'R')))].sort().join(''));
    };
    expect(halvesOf()).toEqual(['LR', 'LR']);
    expect(halvesOf('--mask', left)).toEqual(['R', 'R']);
    expect(halvesOf('--mask1', right)[0]).toBe('L');
    expect(halvesOf('--mask', left, '--mask2', right)).toEqual(['R', 'L']);
  });

  it('must have the size of the photograph, and are not written over', async () => {
    const mask = await saved('small-mask.png', cropOf(0, 0, 96, 64));
    expect(geom(['match', first, second, '--mask2', mask]).stderr).toMatch(/is 96x64, and .*walk-2.jpg is 960x640/);
    expect(geom(['match', first, second, '--mask', mask, '--out', mask]).stderr).toMatch(/uses that file already/);
    expect(geom(['estimate', first, second, '--mask', mask, '--warp', mask]).stderr).toMatch(/uses that file already/);
  });
});

it('finds a template whose detail a reduced search loses, or else names --max-size', async () => {
  const [random, raw] = [new Random('speckles'), { width: 6000, height: 300, channels: 1 }];
  const speckles = Uint8Array.from({ length: 6000 * 300 }, () => random.between(0, 256));
  const large = await saved('large.png', sharp(speckles, { raw }).blur(1));
  // It lies across the border of two tiles.
  const small = await saved('small.png', sharp(large).extract({ left: 2380, top: 131, width: 44, height: 36 }));
  for (const [pair, sign] of [
    [[small, large], 1],
    [[large, small], -1],
  ]) {
    const { model } = JSON.parse(geom(['estimate', ...pair, '--json']).stdout);
    expect([model.H[0][2], model.H[1][2]]).toEqual([expect.closeTo(sign * 2380, 0), expect.closeTo(sign * 131, 0)]);
  }
  const reduced = geom(['estimate', small, large, '--max-size', '1600']);
  expect(reduced).toMatchObject({ status: 1, stdout: expect.stringContaining('raise --max-size') });
});

it('says that a calibration must be of the upright picture, and titles the report by both files', async () => {
  const turned = await saved('upside-down.png', await storedAs(second, 3));
  const flags = ['--camera', 'SIMPLE_PINHOLE 960 640 864 480 320', '--report', scratch('pair.html'), '--json'];
  const { notes } = JSON.parse(geom(['estimate', first, turned, ...quick, ...flags]).stdout);
  expect(notes.filter((note) => note.includes('upright'))).toEqual([expect.stringMatching(/upside-down.png.*COLMAP/)]);
  expect(readFileSync(scratch('pair.html'), 'utf8')).toContain('<title>walk-1.jpg and upside-down.png</title>');
});

it('multiplies an Exif focal length by a digital zoom, and says so in the JSON too', async () => {
  const tags = { IFD2: { FocalLengthIn35mmFilm: '32', DigitalZoomRatio: '2/1' } };
  const zoomed = await saved('zoomed.png', cropOf(240, 160, 480, 320).resize(960, 640).withExif(tags));
  const { stdout, stderr } = geom(['estimate', second, zoomed, ...quick, '--problem', 'f1+e+f2', '--json']);
  expect(stderr).toContain('a focal length of about 1707 px');
  expect(JSON.parse(stdout).notes[0]).toMatch(/zoomed.png: .* multiplied by a digital zoom of 2/);
});

it('refuses a raw file as raw, alone or in a pair', () => {
  const raw = scratch('raw.dng', tiffFile(new Uint8Array(4), { 256: [2], 257: [2], 258: [8], 50706: [1, 4] }));
  const refusal = { status: 2, stderr: expect.stringContaining('raw.dng: camera raw files cannot be read') };
  for (const operands of [[raw], [first, raw]]) expect(geom(['estimate', ...operands])).toMatchObject(refusal);
});
