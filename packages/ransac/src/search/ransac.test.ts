import { expect, test } from 'vitest';
import type { Estimator } from './estimator.ts';
import { ransac } from './ransac.ts';

const values = [4.99, 5.02, 5, 4.98, 5.03, 5.01, 40, -7, 19];

function meanEstimator(refine: Estimator<number>['refine']): Estimator<number> {
  return {
    rowCount: values.length,
    sampleSize: 1,
    solve: ([row]) => [values[row]],
    squaredErrors: (model, out) => out.set(values.map((value) => (value - model) ** 2)),
    refine,
  };
}

test.each([Number.NaN, Infinity, 40])('a last refit that gives %d is not taken', (broken) => {
  const { model, inliers } = ransac(
    meanEstimator(() => broken),
    { threshold: 0.2 },
  );
  expect(model).toBeCloseTo(5, 1);
  expect(inliers).toEqual([0, 1, 2, 3, 4, 5]);
});

test('a sound last refit is taken', () => {
  const mean = meanEstimator((_, rows) => rows.reduce((sum, row) => sum + values[row], 0) / rows.length);
  expect(ransac(mean, { threshold: 0.2 }).model).toBeCloseTo(5.005, 9);
});
