import { toCamera } from '@geom/geometry/camera.ts';
import { createProjector } from '@geom/geometry/lens.ts';
import { apply, plus, rotationAbout } from '@geom/geometry/vectors.ts';
import { problems } from '@geom/problems';
import { estimate } from '@geom/ransac';
import { miscalibrated } from '@geom/scenes/miscalibration.ts';
import { Random } from '@geom/scenes/random.ts';
import { describe, expect, test } from 'vitest';
import { sceneOf, seeds, solved } from './scenes.ts';

/** Fifty points of a line, each seen as `rowOf` has it, with noise in the last column. */
function lineRows(rowOf, noise) {
  const random = new Random('line');
  return seeds(50).map((i) =>
    rowOf(i).map((value, column, row) => value + (column === row.length - 1 ? noise * random.normal() : 0)),
  );
}

test.each(['similarity2', 'affine3'])(
  'the H of %s has the last row 0 0 1, and its errors are in the target’s unit',
  (id) => {
    const { matches } = sceneOf(id);
    const [pixels, metres] = [1, 1e-3].map((unit) =>
      estimate(
        id,
        matches.map(([x, y, u, v]) => [x, y, unit * u, unit * v]),
      ),
    );
    expect(pixels.model.H[2]).toEqual([0, 0, 1]);
    expect(metres.inliers).toEqual(pixels.inliers);
    expect(metres.stats.thresholdPx / pixels.stats.thresholdPx).toBeCloseTo(1e-3, 5);
  },
);

test('points in a line fix a similarity, and no affine map', () => {
  const rows = lineRows((i) => [100 + 10 * i, 50 + 5 * i, 700 - 10 * i, 20 + 20 * i], 0.3);
  const { model, warnings } = estimate('similarity2', rows);
  expect(warnings).toEqual([]);
  expect(model.H.slice(0, 2).flatMap((row) => row.slice(0, 2))).toEqual(
    [0, -2, 2, 0].map((value) => expect.closeTo(value, 2)),
  );
  expect(estimate('affine3', rows, { maxIterations: 2000 }).reason).toMatch(/in a line/);
});

test.each(['rigid3', 'sim3'])('3D points in a line give %s no model', (id) => {
  for (const noise of [0, 0.01]) {
    const rows = lineRows((i) => [0.1 * i, 0.2 * i, 3 - 0.2 * i, 0.2 * i + 1, 0.2 * i, 0.1 * i], noise);
    expect(estimate(id, rows, { maxIterations: 2000 }).reason).toMatch(/in a line/);
  }
});

test('rigid3 does not pass clouds of two scales', () => {
  const { matches } = sceneOf('rigid3');
  const doubled = matches.map((row) => row.map((value, column) => (column < 3 ? value : 2 * value)));
  expect(estimate('rigid3', doubled, { maxIterations: 3000 }).success).toBe(false);
  expect(estimate('sim3', doubled).model.scale).toBeCloseTo(2, 2);
});

test('rotation2 finds the turn of a 360° camera from all around', () => {
  const camera = 'EQUIRECTANGULAR 4000 2000';
  const [project, random] = [createProjector(toCamera(camera, 'camera')), new Random('panorama')];
  const R = random.rotation();
  const rows = seeds(100)
    .map(() => random.direction())
    .map((ray) => [...project(...ray), ...project(...apply(R, ray))]);
  const { model, inliers } = estimate('rotation2', rows, { camera });
  expect(inliers).toHaveLength(100);
  expect(model.R.flat()).toEqual(R.flat().map((value) => expect.closeTo(value, 9)));
});

const ids = [
  'f1+e+f2',
  'fl+e+fl',
  'rotation2',
  'rigid3',
  'sim3',
  'up2p',
  'e3-gravity',
  'e3-depth',
  'gp3p',
  'ge6',
  'pnpl',
];
test.each(ids)('the truth lies within two reported deviations 90% to 99% of the time, for %s', (id) => {
  const within = seeds(100).flatMap((seed) => {
    const scene = miscalibrated(id, sceneOf(id, { seed }), seed);
    const { model, deviations } = solved(id, scene);
    return problems[id].modelFields
      .filter((field) => field !== 'F' && field !== 'E')
      .flatMap((field) => {
        const [found, wanted, spread] = [model, scene.truth, deviations].map((values) => [values[field]].flat(2));
        return found.map((value, i) => Math.abs(value - wanted[i]) <= 2 * spread[i]);
      });
  });
  const share = within.filter(Boolean).length / within.length;
  expect(share).toBeGreaterThan(0.9);
  expect(share).toBeLessThan(0.99);
});

test('a note says when a problem does not use the lens that it was given', () => {
  const scene = sceneOf('e+f6');
  const { width, height } = scene.images[1];
  const notesWith = (k) =>
    solved('e+f6', scene, { camera2: `SIMPLE_RADIAL ${width} ${height} 900 ${width / 2} ${height / 2} ${k}` }).notes;
  expect(notesWith(-0.1)).toEqual([expect.stringMatching(/The lens of camera2 is not used/)]);
  expect(notesWith(0)).toEqual([]);
});

test.each([
  ['shift1', 0],
  ['rigid2', 0.2],
  ['rigid2', 180],
])('%s places a small patch in a large image, turned by %d°, and auto chooses it', (id, degrees) => {
  const random = new Random('patch');
  const [cosine, sine] = [Math.cos, Math.sin].map((part) => part((degrees * Math.PI) / 180));
  const rows = seeds(120).map((i) => {
    const [x, y] = [random.between(0, 400), random.between(0, 300)];
    if (i % 3 === 0) return [x, y, random.between(0, 4000), random.between(0, 3000)];
    const moved = [cosine * x - sine * y + 2500, sine * x + cosine * y + 700];
    return [x, y, ...moved.map((value) => value + 0.2 * random.normal())];
  });
  const sizes = { camera1: '400x300', camera2: '4000x3000' };
  const { model, inliers, warnings } = estimate(id, rows, sizes);
  expect([inliers.length, warnings]).toEqual([80, []]);
  expect(model.H).toEqual([
    [expect.closeTo(cosine, 3), expect.closeTo(-sine, 3), expect.closeTo(2500, 0.5)],
    [expect.closeTo(sine, 3), expect.closeTo(cosine, 3), expect.closeTo(700, 0.5)],
    [0, 0, 1],
  ]);
  expect(Math.hypot(model.H[0][0], model.H[1][0])).toBeCloseTo(1, 12);
  expect(estimate('auto', rows, sizes).problem).toBe(id);
});

test('one match fixes a shift', () => {
  expect(estimate('shift1', [[10, 20, 13, 18]]).model.H).toEqual([
    [1, 0, 3],
    [0, 1, -2],
    [0, 0, 1],
  ]);
});

test.each(['shift1', 'rigid2'])('%s finds no model in matches at random', (id) => {
  const successes = seeds(60).filter((seed) => {
    const random = new Random(`chance ${seed}`);
    const rows = seeds(5 + 5 * seed).map(() => seeds(4).map(() => random.between(0, 1000)));
    return estimate(id, rows, { camera: '1000x1000', requireVerified: true }).success;
  });
  expect(successes).toEqual([]);
});

describe('points in space', () => {
  const R = rotationAbout([0, 0.6, 0.8], 0.7);
  const pairOf = (X, offset) => [...X, ...plus(plus(apply(R, X), [1, 2, 3]), offset)];
  const noisy = (random, size) => [0, 1, 2].map(() => size * random.normal());
  const inCube = (random) => [0, 1, 2].map(() => random.within(1.5));

  test.each(['rigid3', 'sim3'])('with a noise of a twentieth of their extent, as a GPS has, all fit %s', (id) => {
    for (const seed of seeds(10)) {
      const random = new Random(`gps ${seed}`);
      const { inliers, warnings } = estimate(
        id,
        seeds(100).map(() => pairOf(inCube(random), noisy(random, 0.14))),
      );
      expect(warnings).toEqual([]);
      expect(inliers.length).toBeGreaterThan(97);
    }
  });

  test('give rigid3 its 30 right matches among 1,500, since it tests pairs before it solves', () => {
    for (const seed of seeds(10)) {
      const random = new Random(`few ${seed}`);
      const rows = seeds(1500).map((row) =>
        row < 30
          ? pairOf(inCube(random), noisy(random, 0.01))
          : [...inCube(random), ...pairOf(inCube(random), [0, 0, 0]).slice(3)],
      );
      expect(estimate('rigid3', rows, { threshold: 0.05 }).inliers.filter((row) => row < 30)).toHaveLength(30);
    }
  });

  test('along a path that drifts get systematic-errors, and the same path with plain noise does not', () => {
    const random = new Random('drift');
    const path = seeds(400).map((i) => [3 * Math.cos(i / 70), 2 * Math.sin(i / 50), i / 400]);
    const codesWith = (drift) =>
      estimate(
        'sim3',
        path.map((X, i) => pairOf(X, plus(noisy(random, 0.002), [Math.sin(i / 90), (i / 400) ** 2, 0], drift))),
      ).warnings.map(({ code }) => code);
    expect(codesWith(0.1)).toContain('systematic-errors');
    expect(codesWith(0)).toEqual([]);
  });

  test.each([0, 1])('in degrees are refused by name, in cloud %i', (side) => {
    const random = new Random('degrees');
    const rows = seeds(40).map(() => {
      const X = inCube(random);
      const onGlobe = [10.1 + X[0] / 1e4, -20.5 + X[1] / 1.1e4, 100 + 10 * X[2]];
      return side === 0 ? [...onGlobe, ...X] : [...X, ...onGlobe];
    });
    expect(estimate('sim3', rows).reason).toMatch(`X${side + 1} and Y${side + 1} look like degrees`);
  });
});
