/** Scenes with a structure that misleads a plain RANSAC. */
import { intrinsicsOf, toCamera } from '@geom/geometry/camera.ts';
import { distanceToTruth } from '@geom/scenes/distance.ts';
import { Random } from '@geom/scenes/random.ts';
import { makeScene } from '@geom/scenes/scene.ts';
import { anywhere, CAMERA, motion, observed, outliers, wallScene } from '@geom/scenes/structures.ts';
import { expect, test } from 'vitest';
import { estimate } from './index.ts';

const range = (count) => Array.from({ length: count }, (_, i) => i);
const shareFound = (inliers, from, to) => inliers.filter((row) => row >= from && row < to).length / (to - from);

test.each(['f7', 'e+f6', 'f+e+f6'])(
  '%s finds 10 points off a wall of 190, among 50 outliers, in 90% of scenes',
  (id) => {
    const right = range(40).filter((seed) => {
      const { matches } = wallScene(new Random(`wall ${seed}`), { on: 190, off: 10, wrong: 50 });
      const { inliers, warnings } = estimate(id, matches, { camera: CAMERA });
      return shareFound(inliers, 190, 200) >= 0.9 && !warnings.some(({ code }) => code === 'planar-scene');
    });
    expect(right.length).toBeGreaterThanOrEqual(36);
  },
);

test.each([
  ['e5', 300, 0.97],
  ['e5', 700, 0.9],
  ['f7', 300, 0.97],
  ['f7', 700, 0.9],
])(
  'for %s among %i outliers, a background of 200 beats a small moving object of 100',
  { timeout: 120_000 },
  (id, wrong, least) => {
    const right = range(40).filter((seed) => {
      const random = new Random(`object ${seed}`);
      const [u, v] = [random.between(300, 1600), random.between(250, 800)];
      const matches = [
        ...observed(
          random,
          motion(random),
          200,
          () => anywhere(random),
          () => random.between(5, 15),
        ),
        ...observed(
          random,
          motion(random),
          100,
          () => [u + random.within(120), v + random.within(120)],
          () => random.between(4, 4.6),
        ),
        ...outliers(random, wrong),
      ];
      return shareFound(estimate(id, matches, { camera: CAMERA }).inliers, 0, 200) > 0.9;
    });
    expect(right.length / 40).toBeGreaterThanOrEqual(least);
  },
);

test('a dominant plane does not hide the few points off it, though the noise and the outliers have a pattern', () => {
  for (const seed of range(10)) {
    const noise = (i) => 0.3 * Math.sin(12.9898 * (i + 1) * (seed + 1));
    const matches = range(400).map((i) => {
      const [x, y] = [100 + ((i * 617) % 1700), 50 + ((i * 389) % 980)];
      if (i >= 312) return [x, y, (i * i * 31) % 1920, (i * i * 17) % 1080];
      return [x, y, x - (i < 300 ? 100 + 0.02 * x : 160 + ((i * 37) % 90)) + noise(i), y + noise(i + 999)];
    });
    const { inliers, warnings } = estimate('f7', matches, { seed });
    expect(warnings).toEqual([]);
    expect(shareFound(inliers, 300, 312)).toBe(1);
  }
});

test.each(['p3p', 'p4pf'])('a hundred rows on each of three world points do not sink %s', (id) => {
  for (const seed of range(10)) {
    const scene = makeScene(id, { seed, rows: 60, noisePx: 1, outlierShare: 0.6 });
    const random = new Random(`hubs ${seed}`);
    const hubs = range(300).map((i) =>
      scene.matches[i % 3].map((value, column) => (column < 2 ? value + random.within(15) : value)),
    );
    const { model } = estimate(id, [...scene.matches, ...hubs], scene.settings);
    expect(distanceToTruth(id, model, scene)).toBeLessThan(0.03);
  }
});

test('near misses do not pass for noise', () => {
  for (const seed of range(10)) {
    const { matches, settings } = makeScene('e5', { seed, rows: 600, noisePx: 0.3 });
    const random = new Random(`near ${seed}`);
    const slipped = matches.map((match, row) => (row < 200 ? match : match.map((value) => value + random.within(12))));
    expect(estimate('e5', slipped, settings).stats.thresholdPx).toBeLessThan(2);
  }
});

test('rows that fit exactly, as those on a grid can, do not hide the noise of the others', () => {
  const { matches: exact, settings } = makeScene('e5', { seed: 1, rows: 400 });
  const { matches: noisy } = makeScene('e5', { seed: 1, rows: 400, noisePx: 0.7 });
  expect(estimate('e5', [...exact.slice(0, 200), ...noisy.slice(200)], settings).inliers.length).toBeGreaterThan(370);
});

test.each(['h4', 'p3p', 'e5'])(
  'two structures of one size make %s ambiguous, and each is the model or an alternative',
  (id) => {
    const first = makeScene(id, { seed: 1, rows: 80, noisePx: 0.5 });
    const { settings } = first;
    // The second structure is the first with its measured image turned half round.
    const [camera, column] = id === 'p3p' ? [settings.camera, 0] : [settings.camera2, 2];
    const { cx, cy } = intrinsicsOf(toCamera(camera, 'camera'));
    const more = makeScene(id, { seed: 1, rows: 160, noisePx: 0.5 }).matches.slice(80);
    const turned = more.map((match) => match.toSpliced(column, 2, 2 * cx - match[column], 2 * cy - match[column + 1]));
    const result = estimate(id, [...first.matches, ...turned], settings);
    expect(result.warnings.map(({ code }) => code)).toContain('ambiguous-geometry');
    const shares = [result, result.alternatives[0]].map(({ inliers }) => shareFound(inliers, 0, 80)).sort();
    expect(shares[0]).toBeLessThan(0.1);
    expect(shares[1]).toBeGreaterThan(0.9);
  },
);

test.each(['e+fl7', 'l+f+l9', 'p4pf', 'pnp-hesch'])(
  "with solver: 'own', %s finds the truth without its helper",
  (id) => {
    const scene = makeScene(id, { seed: 1, rows: 200, noisePx: 0.5, outlierShare: 0.3 });
    expect(
      distanceToTruth(id, estimate(id, scene.matches, { ...scene.settings, solver: 'own' }).model, scene),
    ).toBeLessThan(0.03);
  },
);
