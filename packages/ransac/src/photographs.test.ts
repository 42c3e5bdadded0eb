/** What real photographs bring to two views: matches that stand still, a rolling shutter, and a focal length from Exif. */
import { rotationAbout } from '@geom/geometry/vectors.ts';
import { Random } from '@geom/scenes/random.ts';
import { makeScene } from '@geom/scenes/scene.ts';
import { anywhere, CAMERA, motion, observed, outliers, roadScene, wallScene } from '@geom/scenes/structures.ts';
import { describe, expect, test } from 'vitest';
import { estimate } from './index.ts';

const range = (count) => Array.from({ length: count }, (_, i) => i);
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const still = (random, count, pixelOf) =>
  range(count)
    .map(() => pixelOf())
    .map(([u, v]) => [u, v, u + 0.1 * random.normal(), v + 0.1 * random.normal()]);
const timestamp = (random) => still(random, 150, () => [random.between(1400, 1900), random.between(1000, 1060)]);
const scenery = (random, count, depthOf = () => random.between(5, 15), pose = motion(random)) =>
  observed(random, pose, count, () => anywhere(random), depthOf);

describe('matches that stand still', () => {
  test.each(['e5', 'f7', 'auto'])('do not win against fewer that move, for %s', (id) => {
    for (const seed of range(5)) {
      const random = new Random(`timestamp ${seed}`);
      const result = estimate(id, [...scenery(random, 60), ...timestamp(random), ...outliers(random, 30)], {
        camera: CAMERA,
      });
      expect(result.inliers.filter((row) => row < 60).length).toBeGreaterThan(55);
      expect(codesOf(result)).toContain('static-matches');
    }
  });

  test('get a warning where they are all there is', () => {
    const random = new Random('unrelated');
    const result = estimate('h4', [...timestamp(random), ...outliers(random, 60)], { camera: CAMERA });
    expect(result.warnings[0]).toEqual({
      code: 'static-matches',
      message: expect.stringMatching(/others support no model/),
    });
  });

  test('all over the frame are a camera that stood still', () => {
    const random = new Random('tripod');
    const result = estimate('auto', [...still(random, 150, () => anywhere(random)), ...scenery(random, 40)], {
      camera: CAMERA,
    });
    expect([result.inliers.filter((row) => row < 150).length, codesOf(result)]).toEqual([150, []]);
  });

  test('that fit the motion of the others are only far away', () => {
    const random = new Random('horizon');
    const pose = {
      R: [
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ],
      t: [1, 0, 0],
    };
    const far = still(random, 60, () => [random.between(0, 1920), random.between(500, 540)]);
    const result = estimate('e5', [...scenery(random, 100, undefined, pose), ...far], { camera: CAMERA });
    expect(codesOf(result)).toEqual([]);
    expect(result.model.t[0]).toBeCloseTo(1, 3);
  });
});

test.each([12, 18, 37])(
  'a rough focal length that takes the model to a rival leaves no rival there (scene %i)',
  (seed) => {
    const random = new Random(`walk ${seed}`);
    const pose = { R: rotationAbout([0, 1, 0], 0.013), t: [0.02, 0, -1] };
    const shuttered = scenery(random, 400, () => random.between(8, 40), pose).map(([x1, y1, x2, y2]) => {
      const lag = 12 * (y2 / 1080 - 0.5);
      return [x1, y1, x2 + lag, y2 + lag];
    });
    const result = estimate('f+e+f6', shuttered, { camera: '1920x1080', focalPrior1: 1400, focalPrior2: 1400 });
    expect([result.success, result.alternatives]).toEqual([true, []]);
    expect(codesOf(result)).not.toContain('ambiguous-geometry');
  },
);

describe('auto', () => {
  /** Image 2 is sheared by a few pixels from top to bottom, as a rolling shutter does in a pan. */
  const sheared = (seed, options) => {
    const scene = makeScene('f+e+f6', { seed, rows: 400, noisePx: 0.4, outlierShare: 0.2, ...options });
    const height = Number(scene.settings.camera2.split('x')[1]);
    return { ...scene, matches: scene.matches.map(([x1, y1, x2, y2]) => [x1, y1, x2 + 3 * (y2 / height - 0.5), y2]) };
  };

  test('gives a pose through a rolling shutter, and does not blame a sound Exif', () => {
    for (const seed of range(6)) {
      const { matches, settings, truth } = sheared(seed, { motion: 'forward' });
      const result = estimate('auto', matches, { ...settings, focalPrior1: truth.focal1, focalPrior2: truth.focal1 });
      expect(result.model.focal1).toBe(result.model.focal2);
      expect(Math.abs(result.model.focal1 / truth.focal1 - 1)).toBeLessThan(0.06);
      expect(codesOf(result)).not.toContain('prior-contradicted');
    }
  });

  test('takes one camera that drives ahead for one, and not for a zoom that drives back', () => {
    for (const seed of range(10)) {
      const { model } = estimate('auto', roadScene(new Random(`road ${seed}`), 400), { camera: '1920x1080' });
      expect([model.focal1 === model.focal2, model.t[2] < -0.99]).toEqual([true, true]);
    }
  });

  test('gives the shift of a scrolled page, although like letters in a column fit a camera that moved down', () => {
    const random = new Random('page');
    const matches = range(600).map((row) => {
      const [u, v] = anywhere(random);
      return [u, v, u, v - 600 + (row < 280 ? 0 : 24 * random.pick([1, 2, 3, 4, 5, 6]))];
    });
    const { problem, model } = estimate('auto', matches, { camera: '1920x1080' });
    expect([problem, model.H?.[1][2]]).toEqual(['shift1', expect.closeTo(-600, 6)]);
  });

  test.each([
    { on: 300, off: 50, wrongWindows: 50 },
    { on: 300, off: 40, wrongWindows: 60 },
    { on: 200, off: 30, wrongWindows: 40 },
  ])('gives a pose for a façade with depth before it, though like windows give that pose a rival: %j', (counts) => {
    const { matches } = wallScene(new Random('facade 2'), { ...counts, wrong: 50 });
    const result = estimate('auto', matches, { camera: '1920x1080' });
    expect([result.problem, codesOf(result)]).toEqual(['f+e+f6', expect.arrayContaining(['ambiguous-geometry'])]);
  });

  test('takes a usual focal length where the matches leave it wholly open, and keeps its deviation wide', () => {
    const { matches, settings } = makeScene('f+e+f6', {
      seed: 1,
      rows: 200,
      noisePx: 0.5,
      outlierShare: 0.2,
      rotation: 'identity',
    });
    const { model, deviations, notes, warnings } = estimate('auto', matches, settings);
    expect(model.focal2 / Math.max(...settings.camera2.split('x').map(Number))).toBeCloseTo(1.2, 1);
    expect(deviations.focal2).toBeGreaterThan(0.2 * model.focal2);
    expect([codesOf({ warnings }), notes.join()]).toEqual([
      expect.arrayContaining(['focal-unobservable']),
      expect.stringMatching(/a usual one/),
    ]);
  });
});
