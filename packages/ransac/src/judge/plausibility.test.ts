import { cross, mapRows, rotationAbout, transposed, unit } from '@geom/geometry/vectors.ts';
import { problems } from '@geom/problems';
import { withJob } from '@geom/runtime/job.ts';
import { Random } from '@geom/scenes/random.ts';
import { makeScene } from '@geom/scenes/scene.ts';
import { expect, test } from 'vitest';
import { estimate } from '../index.ts';
import { toMatchList } from '../matches.ts';
import { TUNING } from '../tuning.ts';
import { plausibilityOf } from './plausibility.ts';

const range = (count) => Array.from({ length: count }, (_, i) => i);

/** The plausibility of each model, in normalised coordinates, for two images of one size. */
function plausibilities(id, models, camera2 = undefined) {
  const { matches } = makeScene(id, { seed: 0, rows: 50 });
  const options = { camera: 'PINHOLE 1920 1080 1400 1400 960 540', camera2 };
  return withJob(problems[id], toMatchList(matches, problems[id]), options, 'wasm-simd', (job) =>
    models.map((model) => plausibilityOf(job)?.(job.workspace.fit.parameters.pack(model))),
  );
}

function poseOf(random) {
  return { R: rotationAbout(random.direction(), random.between(0.3, 0.8)), t: random.direction() };
}

/** F = K⁻ᵀ·[t]×·R·K⁻¹, with K = diag(focal, focal·aspect, 1). */
function fundamentalOf({ R, t }, focal, aspect) {
  const E = transposed(mapRows(transposed(R), (column) => cross(t, column)));
  const K = [focal, focal * aspect, 1];
  return { F: E.map((row, i) => row.map((entry, j) => entry / (K[i] * K[j]))), lambda1: 0, lambda2: 0 };
}

test('an F of usual cameras is more plausible than that of the same pose with impossible ones', () => {
  const poses = range(100).map((seed) => poseOf(new Random(`pose ${seed}`)));
  const [usual, stretched, allRound] = [
    [1.6, 1],
    [1.6, 4],
    [0.1, 1],
  ].map(([focal, aspect]) =>
    plausibilities(
      'l+f+l9',
      poses.map((pose) => fundamentalOf(pose, focal, aspect)),
    ),
  );
  // Some of those are also an F of usual cameras at another pose. A coin would be right 50 ± 5 times.
  for (const other of [stretched, allRound])
    expect(poses.filter((_, i) => other[i] < usual[i]).length).toBeGreaterThan(50 + 5 * 5);
});

test('resizing one image changes nothing', () => {
  const models = range(10).map((seed) => fundamentalOf(poseOf(new Random(`pose ${seed}`)), 1.6, 1));
  const resized = plausibilities('l+f+l9', models, '960x540');
  for (const [i, plausibility] of plausibilities('l+f+l9', models).entries())
    expect(resized[i]).toBeCloseTo(plausibility, 10);
});

test('a sideways step, which is an essential matrix at any one focal length, costs nothing', () => {
  const sideways = { R: rotationAbout([0, 0, 1], 0), t: [1, 0, 0] };
  expect(plausibilities('l+f+l9', [fundamentalOf(sideways, 1.6, 1)])).toEqual([0]);
});

test('an F whose singular values are far apart at every focal length costs what their gap says', () => {
  const { essentialSlack, usualEssentialness } = TUNING.plausibility;
  // Focal lengths scale both singular values of diag(3, 1, 0) alike, so the gap is always (9 − 1) / (9 + 1).
  const F = [
    [3, 0, 0],
    [0, 1, 0],
    [0, 0, 0],
  ];
  const [plausibility] = plausibilities('l+f+l9', [{ F, lambda1: 0, lambda2: 0 }]);
  expect(plausibility).toBeCloseTo(-Math.log(usualEssentialness * (1 + (0.8 / essentialSlack) ** 2)), 10);
});

test('a very short lens costs more than one that is as many times too long, and known cameras cost nothing', () => {
  const pose = { R: rotationAbout([0, 1, 0], 0.3), t: unit([1, 0, 0]) };
  const [short, usual, long] = plausibilities(
    'e+f6',
    [0.16, 1.6, 16].map((focal2) => ({ ...pose, focal2 })),
  );
  expect(usual).toBe(0);
  expect(long).toBeLessThan(0);
  expect(short).toBeLessThan(2 * long);
  expect(plausibilities('e5', [pose])).toEqual([undefined]);
});

test.each([0.3, 8])('a lens of %f times the usual focal length is found where the rows fix it', (focalScale) => {
  for (const seed of range(10)) {
    const scene = makeScene('e+f6', { seed, rows: 200, noisePx: 0.5, outlierShare: 0.6, focalScale: [1, focalScale] });
    const { model, deviations } = estimate('e+f6', scene.matches, scene.settings);
    expect(Math.abs(model.focal2 - scene.truth.focal2)).toBeLessThan(4 * deviations.focal2);
  }
});
