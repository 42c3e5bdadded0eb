import { problems } from '@geom/problems';
import { reportOf, withJob } from '@geom/runtime/job.ts';
import { refining } from '@geom/runtime/kernel/fit.ts';
import { distanceToTruth } from '@geom/scenes/distance.ts';
import { Random } from '@geom/scenes/random.ts';
import { makeScene } from '@geom/scenes/scene.ts';
import { describe, expect, test } from 'vitest';
import { estimate } from './index.ts';
import { initialModels } from './input/initial.ts';
import { toMatchList } from './matches.ts';
import { leastSquaresLoss } from './refine/final-fit.ts';

const ids = Object.keys(problems).filter((id) => id !== 'satellite');
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);

test.each(ids)('a minimal sample of %s is unverified, and the truth is its model or an alternative', (id) => {
  const found = seeds(20).filter((seed) => {
    const scene = makeScene(id, { seed, rows: problems[id].sampleSize });
    const result = estimate(id, scene.matches, scene.settings);
    expect(codesOf(result)).toContain('unverified');
    return [result, ...result.alternatives].some(({ model }) => distanceToTruth(id, model, scene) < 1e-5);
  });
  expect(found.length).toBeGreaterThanOrEqual(19);
});

/** The least-squares fit to the noisy matches, from the true model. */
function leastSquaresFromTruth(id, exact, noisy) {
  const list = toMatchList(noisy.matches, problems[id]);
  const result = estimate(id, exact.matches, { ...exact.settings, robust: false });
  const [truth] = [result, ...result.alternatives]
    .map(({ model }) => model)
    .sort((a, b) => distanceToTruth(id, a, exact) - distanceToTruth(id, b, exact));
  return withJob(problems[id], list, exact.settings, 'wasm-simd', (job) => {
    const { fit } = job.workspace;
    const [table, loss] = [job.tableOf(list.usable), leastSquaresLoss(0.5)];
    const [start] = initialModels(job, truth).sort((a, b) => fit.costOf(a, table, loss) - fit.costOf(b, table, loss));
    return reportOf(job, fit.refine(start, table, refining(loss, 50, 1e-9)));
  });
}

test.each(ids)('with 1, 2 and 5 rows more, %s does about as well as least squares started at the truth', (id) => {
  let [ours, fromTruth] = [0, 0];
  for (const extra of [1, 2, 5]) {
    for (const seed of seeds(10)) {
      const rows = problems[id].sampleSize + extra;
      const [exact, scene] = [0, 0.5].map((noisePx) => makeScene(id, { seed, rows, noisePx }));
      const isRight = (model) => Number(distanceToTruth(id, model, scene) < 0.1);
      ours += isRight(estimate(id, scene.matches, scene.settings).model);
      fromTruth += isRight(leastSquaresFromTruth(id, exact, scene));
    }
  }
  expect(fromTruth).toBeGreaterThanOrEqual(20);
  expect(ours).toBeGreaterThanOrEqual(fromTruth - 2);
});

test('under 2% of sets of 5 to 19 random rows give a model with no warning', { timeout: 120_000 }, () => {
  const results = ['h4', 'p3p', 'p4pf', 'e5', 'f7'].flatMap((id) =>
    seeds(60).map((seed) => {
      const { matches, settings } = makeScene(id, { seed, rows: 50 });
      const random = new Random(`${id} ${seed}`);
      const rows = seeds(5 + (seed % 15)).map(() =>
        matches[0].map((_, j) => random.pick(matches)[j] + 0.01 * random.normal()),
      );
      return estimate(id, rows, { ...settings, maxIterations: 2000 });
    }),
  );
  const isSilent = (result) => result.success && codesOf(result).every((code) => code === 'iteration-limit');
  expect(results.filter(isSilent).length).toBeLessThan(0.02 * results.length);
});

test.each(['p3p', 'h4', 'e5'])('%s has no cliff as the matches grow in number', (id) => {
  for (const rows of [19, 20, 40, 41]) {
    const right = seeds(30).filter((seed) => {
      const scene = makeScene(id, { seed, rows, noisePx: 2, outlierShare: 0.3 });
      const { model, inliers } = estimate(id, scene.matches, scene.settings);
      const kept = scene.inliers.filter((row) => inliers.includes(row));
      return model && distanceToTruth(id, model, scene) < 0.1 && kept.length >= 0.9 * scene.inliers.length;
    });
    expect(right.length).toBeGreaterThanOrEqual(28);
  }
});

describe('robust: false', () => {
  test.each([8, 300])('gives the least-squares fit to all of %i rows, a wild one included', (rows) => {
    const { matches, settings } = makeScene('h4', { seed: 1, rows, noisePx: 1 });
    matches[0][2] += 40;
    const { model, inliers } = estimate('h4', matches, { ...settings, robust: false });
    const costOf = (H) =>
      matches.reduce((sum, [x, y, u, v]) => {
        const [a, b, w] = H.map(([p, q, r]) => p * x + q * y + r);
        return sum + (a / w - u) ** 2 + (b / w - v) ** 2;
      }, 0);
    expect(inliers).toHaveLength(rows);
    for (const entry of seeds(8)) {
      for (const factor of [1 - 1e-4, 1 + 1e-4]) {
        const moved = model.H.map((row, i) => row.map((value, j) => (3 * i + j === entry ? value * factor : value)));
        expect(costOf(moved)).toBeGreaterThan(costOf(model.H));
      }
    }
    expect(estimate('h4', matches, settings).inliers).not.toContain(0);
  });

  test('is never refused as chance', () => {
    const { matches, settings } = makeScene('f7', { seed: 1, rows: 25, outlierShare: 1 });
    expect(estimate('f7', matches, { ...settings, maxIterations: 2000 }).success).toBe(false);
    const result = estimate('f7', matches, { ...settings, robust: false });
    expect(result.inliers).toHaveLength(25);
    expect(codesOf(result)).toContain('unverified');
  });
});

test.each([3, 6, 100])('with %i rows, the deviations are in proportion to noisePx', (rows) => {
  const { matches, settings } = makeScene('p3p', { seed: 2, rows, noisePx: 1 });
  const [one, two] = [1, 2].map((noisePx) => estimate('p3p', matches, { ...settings, noisePx }).deviations.rotationDeg);
  expect(two / one).toBeCloseTo(2, 1);
});

test('a threshold that is given decides the inliers of a few rows too', () => {
  const { matches, settings } = makeScene('p3p', { seed: 3, rows: 10, noisePx: 0.5 });
  matches[4][0] += 8;
  const inliersAt = (threshold) => estimate('p3p', matches, { ...settings, threshold }).inliers;
  expect(inliersAt(3)).toEqual([0, 1, 2, 3, 5, 6, 7, 8, 9]);
  expect(inliersAt(20)).toHaveLength(10);
});

test.each([
  ['p3p', 0, 39],
  ['h4', 2, 33],
])('%s leaves out six small blunders among 30 rows, although each hides the others', (id, column, least) => {
  const right = seeds(40).filter((seed) => {
    const { matches, settings } = makeScene(id, { seed: 1000 + seed, rows: 30, noisePx: 0.1 });
    for (const row of seeds(6)) {
      matches[row][column] += 3 * Math.cos(seed + 2.4 * row);
      matches[row][column + 1] += 3 * Math.sin(seed + 2.4 * row);
    }
    const { inliers } = estimate(id, matches, settings);
    return inliers.length === 24 && inliers[0] === 6;
  });
  expect(right.length).toBeGreaterThanOrEqual(least);
});

describe.each([
  ['p3p', 20, 0],
  ['h4', 10, 0.1],
  ['p3p', 1, 0.8],
])('%s with %i px of noise and a share of %d wrong', (id, noisePx, outlierShare) => {
  test.each([30, 40, 41, 200])('is right, and keeps its inliers, in 92%% of scenes of %i matches', (rows) => {
    const right = seeds(50).filter((seed) => {
      const scene = makeScene(id, { seed, rows, noisePx, outlierShare });
      const { model, inliers } = estimate(id, scene.matches, scene.settings);
      const kept = scene.inliers.filter((row) => inliers.includes(row));
      return model && distanceToTruth(id, model, scene) < 0.1 && kept.length >= 0.8 * scene.inliers.length;
    });
    expect(right.length).toBeGreaterThanOrEqual(46);
  });
});
