import { afterEach, describe, expect, test, vi } from 'vitest';
import { GeomError, generateTemplate, loadSolver, templateToJson } from './index.ts';

const circleAndHyperbola = templateToJson(generateTemplate('unknowns: x, y\nparameters: a, b\nx^2 + y^2 - a\nx*y - b'));
const sorted = (solutions) => solutions.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);

afterEach(() => vi.unstubAllGlobals());

describe.each(['wasm-simd', 'reference'])('a loaded solver on %s', (kernel) => {
  test('finds the real solutions, and only those', () => {
    const solver = loadSolver(circleAndHyperbola, { kernel });
    expect(solver.kernel).toBe(kernel);
    const expected = [
      [-2, -1],
      [-1, -2],
      [1, 2],
      [2, 1],
    ];
    expect(sorted(solver.solve([5, 2]))).toEqual(
      expected.map((solution) => solution.map((value) => expect.closeTo(value, 11))),
    );
    expect(solver.solve([1, 2])).toEqual([]);
  });

  test('separates solutions that share each coordinate', () => {
    const solver = loadSolver(generateTemplate('unknowns: x, y\nparameters: a, b\nx^2 - a\ny^2 - b'), { kernel });
    const found = solver.solve([4, 9]).map((solution) => solution.map((value) => Number(value.toFixed(10))));
    expect(sorted(found)).toEqual([
      [-2, -3],
      [-2, 3],
      [2, -3],
      [2, 3],
    ]);
  });

  test.each([
    ['far apart', [-1e4, 1e-3, 1, 300]],
    ['close together', [-1, 0.5, 0.5001, 2]],
    ['at zero and on the unit circle', [-1, 0, 1, 3]],
  ])('finds roots that are %s', (_, roots) => {
    const solver = loadSolver(generateTemplate('unknowns: x\nparameters: a, b, c, d\n(x-a)*(x-b)*(x-c)*(x-d)'), {
      kernel,
    });
    const found = sorted(solver.solve(roots)).flat();
    expect(found).toEqual(roots.map((root) => expect.closeTo(root, Math.abs(root) > 10 ? 6 : 9)));
  });

  test('lists a double root once', () => {
    const solver = loadSolver(generateTemplate('unknowns: x\nparameters: a, b\n(x-a)*(x-b)*(x+1)'), { kernel });
    for (const a of [0.3, 0.7, 2, 5.5])
      expect(sorted(solver.solve([a, a])).flat()).toEqual([expect.closeTo(-1, 9), expect.closeTo(a, 6)]);
  });
});

test('without WebAssembly the reference path serves, and says so', () => {
  vi.stubGlobal('WebAssembly', undefined);
  const solver = loadSolver(circleAndHyperbola);
  expect(solver.kernel).toBe('reference');
  expect(solver.solve([5, 2])).toHaveLength(4);
});

test('wrong parameters get an error that names them', () => {
  const solver = loadSolver(circleAndHyperbola);
  expect(() => solver.solve([1])).toThrow(/takes 2 parameters, and got 1/);
  expect(() => solver.solve([1, Number.NaN])).toThrow(/Parameter b/);
  expect(() => solver.solve(undefined)).toThrow(GeomError);
});
