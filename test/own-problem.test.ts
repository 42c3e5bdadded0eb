import { expect, test } from 'vitest';
import { generateTemplate, loadSolver, templateToJson } from '../src/core.ts';
import { ransac } from '../src/ransac.ts';

const system = `
# The centre of a circle of radius 5 through two points.
unknowns: x, y
parameters: P[2,2]
(P[1,1] - x)^2 + (P[1,2] - y)^2 - 25
(P[2,1] - x)^2 + (P[2,2] - y)^2 - 25
`;

test('a new problem goes from system text to RANSAC through the public API alone', () => {
  const solver = loadSolver(templateToJson(generateTemplate(system)));
  const points = Array.from({ length: 100 }, (_, i) => {
    const radius = i % 5 < 2 ? 5 : 6 + (i % 7);
    return [3 + radius * Math.cos(i), -1 + radius * Math.sin(i)];
  });
  const estimator = {
    rowCount: points.length,
    sampleSize: 2,
    solve: ([a, b]) => solver.solve([...points[a], ...points[b]]),
    squaredErrors([x, y], out) {
      for (const [row, [u, v]] of points.entries()) out[row] = (Math.hypot(u - x, v - y) - 5) ** 2;
    },
  };
  const { model, inliers, isConfident } = ransac(estimator, { threshold: 0.01 });
  expect(solver.kernel).toBe('wasm-simd');
  expect(model).toEqual([expect.closeTo(3, 9), expect.closeTo(-1, 9)]);
  expect(inliers).toEqual([...points.keys()].filter((i) => i % 5 < 2));
  expect(isConfident).toBe(true);
});
