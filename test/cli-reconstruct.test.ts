import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readColmapModel } from '@geom/io';
import { reprojectionErrors } from '@geom/io/datasets/colmap-errors.ts';
import { worstPoseError } from '@geom/scenes/collection.ts';
import sharp from 'sharp';
import { beforeAll, describe, expect, test } from 'vitest';
import { createScratch, geom, root } from './cli-runner.ts';

const scratch = createScratch();
const courtyard = join(root, 'datasets/courtyard');
const tour = join(courtyard, 'tour');
const truth = JSON.parse(readFileSync(join(courtyard, 'truth.json'), 'utf8')).tour;
const few = ['--max-features', '1000', '--max-size', '400'];

const bytesOf = (out, name) => readFileSync(join(out, 'sparse/0', `${name}.bin`));
const modelIn = (out) =>
  readColmapModel({
    cameras: bytesOf(out, 'cameras'),
    images: bytesOf(out, 'images'),
    points3D: bytesOf(out, 'points3D'),
  });
const errorOf = ({ images }) =>
  worstPoseError(
    images,
    images.map(({ name }) => truth[name.split('/').at(-1)]),
  );

function meanError({ images, points }) {
  const errors = images.flatMap((image) => [...reprojectionErrors(image, points).values()]);
  return errors.reduce((a, b) => a + b) / errors.length;
}

function folderOf(name, count) {
  mkdirSync(scratch(name), { recursive: true });
  for (let i = 1; i <= count; i++) cpSync(join(tour, `${i}.jpg`), scratch(`${name}/${i}.jpg`));
  return scratch(name);
}

describe('the example, with no flags', () => {
  const out = scratch('scene');
  let outcome = { status: -1, stdout: '' };
  beforeAll(() => {
    outcome = geom(['reconstruct', tour, '--out', out]);
  });

  test('gives the true cameras', () => {
    expect([outcome.status, outcome.stdout]).toEqual([0, expect.stringContaining('8 of 8 images')]);
    const model = modelIn(out);
    expect(errorOf(model)).toBeLessThan(0.3);
    expect(meanError(model)).toBeLessThan(0.4);
    expect(Number(model.images[0].camera.split(' ')[3]) / 648).toBeCloseTo(1, 2);
    expect(readFileSync(join(out, 'images/3.jpg')).equals(readFileSync(join(tour, '3.jpg')))).toBe(true);
  });

  test('has a transforms.json whose cameras project the PLY’s points to their pixels, in their colours', async () => {
    const { frames, fl_x, fl_y, cx, cy, camera_model, ply_file_path } = JSON.parse(
      readFileSync(join(out, 'transforms.json'), 'utf8'),
    );
    const ply = readFileSync(join(out, ply_file_path), 'utf8').split('end_header\n')[1].trim().split('\n');
    expect([camera_model, frames.length]).toEqual(['OPENCV', 8]);
    for (const [i, { observations }] of modelIn(out).images.entries()) {
      const { transform_matrix: M, file_path } = frames[i];
      const data = await sharp(join(out, file_path)).raw().toBuffer();
      let [pixels, levels] = [0, 0];
      for (const [id, [u, v]] of observations) {
        const point = ply[id - 1].split(' ').map(Number);
        const [x, y, z] = [0, 1, 2].map((axis) =>
          [0, 1, 2].reduce((sum, k) => sum + M[k][axis] * (point[k] - M[k][3]), 0),
        );
        pixels += z < 0 ? Math.hypot(cx + (fl_x * x) / -z - u, cy - (fl_y * y) / -z - v) : Infinity;
        levels += Math.abs(point[5] - data[3 * (720 * Math.floor(v) + Math.floor(u)) + 2]);
      }
      expect(pixels / observations.size).toBeLessThan(0.5);
      expect(levels / observations.size).toBeLessThan(10);
    }
  });

  test('is run again from its cache, even with a damaged entry, and gives the same bytes', () => {
    const cache = join(out, '.geom/cache');
    const [damaged, ...others] = readdirSync(cache).map((name) => join(cache, name));
    const [before, stamps] = [bytesOf(out, 'images'), others.map((path) => statSync(path).mtimeMs)];
    writeFileSync(damaged, 'cut short');
    expect(geom(['reconstruct', tour, '--out', out]).status).toBe(0);
    expect(others.map((path) => statSync(path).mtimeMs)).toEqual(stamps);
    expect(bytesOf(out, 'images').equals(before)).toBe(true);
    expect(bytesOf(join(out, '.geom/previous'), 'images').equals(before)).toBe(true);
  });
});

test('the number of threads changes nothing', () => {
  const photos = folderOf('four', 4);
  const [one, three] = ['1', '3'].map((jobs) => {
    geom(['reconstruct', photos, '--out', scratch(`jobs${jobs}`), '--jobs', jobs, ...few]);
    return bytesOf(scratch(`jobs${jobs}`), 'points3D');
  });
  expect(one.equals(three)).toBe(true);
});

test('bad files stop nothing, and each has its reason; a turned photograph is written upright', async () => {
  const photos = folderOf('mixed', 4);
  await sharp(join(tour, '2.jpg'))
    .rotate(-90)
    .withMetadata({ orientation: 6 })
    .jpeg({ quality: 95 })
    .toFile(join(photos, '2.jpg'));
  cpSync(join(tour, '1.jpg'), join(photos, 'copy.jpg'));
  scratch('mixed/cut.jpg', readFileSync(join(tour, '5.jpg')).subarray(0, 9000));
  scratch('mixed/notes.txt', 'a sunny day');
  scratch('mixed/.hidden', 'not listed');
  scratch("mixed/it's.mp4", '\0\0\0\x18ftypmp42');
  await sharp({ create: { width: 720, height: 480, channels: 3, background: 'grey' } }).toFile(join(photos, 'sky.png'));
  const { status, stdout } = geom(['reconstruct', photos, '--out', scratch('mixed/out'), '--json', ...few]);
  const { images, warnings } = JSON.parse(stdout);
  expect([status, warnings[0].message]).toEqual([0, expect.stringMatching(/^5 of the 9/)]);
  expect(Object.fromEntries(images.slice(4).map(({ name, reason }) => [name, reason]))).toEqual({
    'copy.jpg': 'It is a duplicate of 1.jpg.',
    'cut.jpg': expect.stringMatching(/damaged or cut short/),
    "it's.mp4": expect.stringContaining("it'\\''s.mp4' -vf"),
    'notes.txt': expect.stringMatching(/not a photograph/),
    'sky.png': expect.stringMatching(/too few features/),
  });
  expect(errorOf(modelIn(scratch('mixed/out')))).toBeLessThan(1.5);
  expect(await sharp(scratch('mixed/out/images/2.jpg')).metadata()).toMatchObject({ width: 720, height: 480 });
  // The second run must not take the first one's output for photographs.
  expect(
    JSON.parse(geom(['reconstruct', photos, '--out', scratch('mixed/out'), '--json', ...few]).stdout).images,
  ).toEqual(images);
});

test('--undistort gives centred pinholes, and leaves the photographs alone though they lie in --out', () => {
  const photos = folderOf('inside/images', 3);
  const camera = ['--camera', 'SIMPLE_RADIAL 720 480 648 361 240 0.001'];
  for (let run = 0; run < 2; run++) {
    expect(geom(['reconstruct', photos, '--out', scratch('inside'), '--undistort', ...camera, ...few]).status).toBe(0);
    const model = modelIn(scratch('inside'));
    expect(model.images.map(({ name }) => name)).toEqual(['geom/1.jpg', 'geom/2.jpg', 'geom/3.jpg']);
    expect(model.images[0].camera).toMatch(/^PINHOLE 720 480 \S+ \S+ 360 240$/);
    expect(meanError(model)).toBeLessThan(0.5);
    expect(readFileSync(join(photos, '1.jpg')).equals(readFileSync(join(tour, '1.jpg')))).toBe(true);
  }
});

test('photographs from one spot are a panorama, and give no model', () => {
  const turn = ['turn-1.jpg', 'turn-2.jpg'].map((name) => join(courtyard, name));
  const { status, stdout } = geom(['reconstruct', ...turn, '--out', scratch('turn'), ...few]);
  expect([status, stdout, existsSync(scratch('turn/sparse'))]).toEqual([1, expect.stringMatching(/panorama/), false]);
});

test('mistakes are refused by name', () => {
  mkdirSync(scratch('colmap/sparse'), { recursive: true });
  const out = ['--out', scratch('unused')];
  for (const [words, message] of [
    [['reconstruct', tour], /--out scene/],
    [['reconstruct', 'nowhere', ...out], /no such file or folder/],
    [['reconstruct', scratch('clip.mkv', 'x'), ...out], /ffmpeg -i \S+clip.mkv/],
    [['reconstruct', tour, '--out', scratch('colmap')], /holds sparse, which geom did not write/],
    [['reconstruct', tour, ...out, '--pairs', 'some'], /auto, all, sequence/],
    [['reconstruct', tour, ...out, '--camera', 'SIMPLE_PINHOLE 10 10 9 5 5'], /camera is of 10x10/],
    [['reconstruct', tour, ...out, '--mask', join(courtyard, 'wall-1.jpg')], /must have the size/],
    [['estimate', tour], /geom reconstruct/],
    [['estimate', ...[1, 2, 3].map((i) => join(tour, `${i}.jpg`))], /geom reconstruct/],
  ])
    expect(geom(words)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(existsSync(scratch('unused'))).toBe(false);
});
