import seedrandom from 'seedrandom';
import { expect, test } from 'vitest';
import { generateTemplate, loadSolver } from '../index.ts';
import { hasClosedForm } from './small-resultant.ts';

/** The solutions are x = a, b and c ± √d, with y = x². */
const template = generateTemplate(`
unknowns: x, y
parameters: a, b, c, d
y - x^2
(y - (a + b)*x + a*b) * (y - 2*c*x + c^2 - d)
`);
const solver = loadSolver(template);

function expectRoots([a, b, c, d], tolerance) {
  const roots = [a, b, ...(d > 0 ? [c - Math.sqrt(d), c + Math.sqrt(d)] : [])];
  const solutions = solver.solve([a, b, c, d]);
  expect(solutions).toHaveLength(roots.length);
  for (const root of roots) {
    const distances = solutions.map(([x, y]) => Math.hypot(x - root, y - root * root) / (1 + root * root));
    expect(Math.min(...distances)).toBeLessThan(tolerance);
  }
}

test('two conics are solved in closed form, with two real solutions or four', () => {
  expect([solver.kernel, hasClosedForm(template)]).toEqual(['wasm-simd', true]);
  const random = seedrandom('conics');
  for (let instance = 0; instance < 500; instance++) {
    expectRoots(
      Array.from({ length: 4 }, () => 4 * random() - 2),
      1e-7,
    );
  }
});

test.each([
  ['a close pair', [0.3, -1.2, 0.8, 1e-10]],
  ['a pair just off the axis', [0.3, -1.2, 0.8, -1e-5]],
  ['roots of very different sizes', [1e-3, 300, 0.8, 0.25]],
  ['a quartic with no odd terms', [1.5, -1.5, 0, -2]],
])('the closed form loses and invents nothing for %s', (_, parameters) => expectRoots(parameters, 1e-7));

test('a cubic is solved in closed form, with one real root or three, and a close pair is not lost', () => {
  const cubic = generateTemplate('unknowns: x\nparameters: a, c, d\n(x - a) * (x^2 - 2*c*x + c^2 - d)');
  expect(hasClosedForm(cubic)).toBe(true);
  const { solve } = loadSolver(cubic);
  const random = seedrandom('cubics');
  const instances = Array.from({ length: 500 }, () => Array.from({ length: 3 }, () => 4 * random() - 2));
  for (const [a, c, d] of [...instances, [0.3, 0.8, 1e-10], [0.3, 0.8, -1e-5], [300, 1e-3, 0.25], [0, 0, 1]]) {
    const roots = [a, ...(d > 0 ? [c - Math.sqrt(d), c + Math.sqrt(d)] : [])].sort((p, q) => p - q);
    const found = solve([a, c, d])
      .flat()
      .sort((p, q) => p - q);
    expect(found).toEqual(roots.map((root) => expect.closeTo(root, 7)));
  }
});

// The transform's length is a quarter of the degree, so these have the radices 2, 3, 4, 5 and 7, alone and together.
test.each([2, 6, 10, 14, 18, 22, 26, 30, 34, 38])('the FFT recovers a determinant of degree %i', (degree) => {
  const { solve } = loadSolver(
    generateTemplate(`unknowns: x\nparameters: a, b\n(x - a) * (x - b) * (x^${degree - 2} + 0.7)`),
  );
  const found = solve([-0.8, 1.1])
    .flat()
    .sort((p, q) => p - q);
  expect(found).toEqual([expect.closeTo(-0.8, 10), expect.closeTo(1.1, 10)]);
});
