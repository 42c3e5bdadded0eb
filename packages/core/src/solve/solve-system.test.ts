import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { ComplexSolution } from '../reference/solve.ts';
import { solveSystem } from './solve-system.ts';

const TIMEOUT = { timeout: 60_000 };

function solve(unknowns: string, ...equations: string[]): ComplexSolution[] {
  return solveSystem(`unknowns: ${unknowns}\n${equations.join('\n')}`).solutions;
}

describe('benchmark systems', TIMEOUT, () => {
  test.each([
    [
      'Katsura-3',
      8,
      'a, b, c, d',
      [
        'a + 2*b + 2*c + 2*d - 1',
        'a^2 + 2*b^2 + 2*c^2 + 2*d^2 - a',
        '2*a*b + 2*b*c + 2*c*d - b',
        'b^2 + 2*a*c + 2*b*d - c',
      ],
    ],
    ['Noon-3', 21, 'x, y, z', ['x*(y^2 + z^2 - 1.1) + 1', 'y*(x^2 + z^2 - 1.1) + 1', 'z*(x^2 + y^2 - 1.1) + 1']],
    ['Reimer-3', 12, 'x, y, z', [2, 3, 4].map((power) => `2*x^${power} - 2*y^${power} + 2*z^${power} - 1`)],
    ['Cyclic-3', 6, 'x, y, z', ['x + y + z', 'x*y + y*z + z*x', 'x*y*z - 1']],
    [
      'Cyclic-5, whose matrix is too large',
      70,
      'a, b, c, d, e',
      [
        'a + b + c + d + e',
        'a*b + b*c + c*d + d*e + e*a',
        'a*b*c + b*c*d + c*d*e + d*e*a + e*a*b',
        'a*b*c*d + b*c*d*e + c*d*e*a + d*e*a*b + e*a*b*c',
        'a*b*c*d*e - 1',
      ],
    ],
    ['a grid', 27, 'x, y, z', ['x^3 - x', 'y^3 - y', 'z^3 - z']],
    ['an 11-fold solution among simple ones', 17, 'x, y, z', ['x^3 - y*z', 'y^3 - x*z', 'z^3 - x*y']],
    ['the roots of unity', 64, 'x', ['x^64 - 1']],
    ['curves far from the origin', 6, 'x, y', ['(x - 1e6)^2 + (y - 1e6)^2 - 1', '(x - 1e6)^3 - (y - 1e6)']],
  ])('%s has %i distinct solutions', (_, count, unknowns, equations) => {
    const solutions = solve(unknowns, ...equations);
    expect(solutions).toHaveLength(count);
    expect(new Set(solutions.map(({ re, im }) => String([...re, ...im].map((part) => part.toFixed(6))))).size).toBe(
      count,
    );
    for (const { residual } of solutions) expect(residual).toBeLessThan(1e-14);
  });
});

describe('known solutions come back correctly rounded', TIMEOUT, () => {
  test.each([
    [
      'zero coordinates',
      'x, y',
      ['x*y', 'x + y - 1'],
      [
        [0, 1],
        [1, 0],
      ],
    ],
    ['roots far apart', 'x', ['(x - 1e-6)*(x - 1)*(x - 1e6)*(x - 1e100)'], [[1e-6], [1], [1e6], [1e100]]],
    [
      'shared coordinates far apart',
      'x, y',
      ['(x - 1e-3)*(x - 1e3)', '(y - 1e6)*(y - x)'],
      [
        [1e-3, 1e-3],
        [1e-3, 1e6],
        [1e3, 1e3],
        [1e3, 1e6],
      ],
    ],
    [
      'a cluster',
      'x, y',
      ['(x - 1)*(x - 1 - 1e-12)', '(y - 2)*(y - 2 - 1e-10)'],
      [
        [1, 2],
        [1, 2.0000000001],
        [1.000000000001, 2],
        [1.000000000001, 2.0000000001],
      ],
    ],
    [
      'a tiny root beside zero',
      'x, y',
      ['x - 1', 'y*(y - 1e-60)'],
      [
        [1, 0],
        [1, 1e-60],
      ],
    ],
    ['a tangent', 'x, y', ['x^2 + y^2 - 1', 'y - 1'], [[0, 1]]],
    [
      'multiple roots',
      'x, y',
      ['(x - 0.1)^3*(x + 2)', '(y - x)^2'],
      [
        [-2, -2],
        [0.1, 0.1],
      ],
    ],
    ['a linear system', 'x, y, z', ['x + y + z - 6', 'x - y', 'z - 2*x'], [[1.5, 1.5, 3]]],
    [
      'more equations than unknowns',
      'x, y',
      ['x^2 + y^2 - 5', 'x*y - 2', 'x - y - 1'],
      [
        [-1, -2],
        [2, 1],
      ],
    ],
    [
      'badly scaled coefficients',
      'x, y',
      ['1e-20*x^2 - 4e20', '1e30*x*y - 1e10'],
      [
        [-2e20, -5e-41],
        [2e20, 5e-41],
      ],
    ],
    ['a determinant that is the first prime', 'x, y', ['x + y - 1', 'x + 67108860*y - 67108860'], [[0, 1]]],
  ])('%s', (_, unknowns, equations, expected) => {
    expect(solve(unknowns, ...equations).map(({ re, im }) => ({ re, im }))).toEqual(
      expected.map((re) => ({ re, im: re.map(() => 0) })),
    );
  });

  test("Wilkinson's polynomial", () => {
    const roots = Array.from({ length: 20 }, (_, at) => at + 1);
    expect(solve('x', roots.map((root) => `(x - ${root})`).join('*')).map(({ re }) => re[0])).toEqual(roots);
  });

  test('real solutions come before complex ones', () => {
    expect(solve('x', '(x^2 + 4)*(x - 3)').map(({ re, im }) => [re[0], im[0]])).toEqual([
      [3, 0],
      [0, -2],
      [0, 2],
    ]);
  });

  test('products of lines meet where the lines do', () => {
    const roots = fc.array(fc.integer({ min: -4, max: 4 }), { minLength: 1, maxLength: 3 });
    const property = fc.property(roots, roots, (sums, differences) => {
      const product = (form: string, values: number[]): string =>
        values.map((value) => `(${form} - ${value})`).join('*');
      const expected = sums.flatMap((sum) => differences.map((gap) => String([(sum + gap) / 2, (sum - gap) / 2])));
      const solutions = solve('x, y', product('x + y', sums), product('x - y', differences));
      expect(solutions.map(({ re }) => String(re)).sort()).toEqual([...new Set(expected)].sort());
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });
});

test.each([
  [
    'Cyclic-4',
    'infinite-solutions',
    'a, b, c, d',
    ['a + b + c + d', 'a*b + b*c + c*d + d*a', 'a*b*c + b*c*d + c*d*a + d*a*b', 'a*b*c*d - 1'],
  ],
  ['an unknown in no equation', 'infinite-solutions', 'x, y', ['x - 1']],
  ['an identity', 'infinite-solutions', 'x', ['x - x']],
  ['parallel lines', 'no-solutions', 'x, y', ['x + y', 'x + y - 1']],
  ['equations that only nearly agree', 'no-solutions', 'x', ['3*x - 1', 'x - 0.333333333333333333333']],
  ['729 solutions', 'limit-exceeded', 'x, y, z', ['x^9 - 1', 'y^9 - 1', 'z^9 - 1']],
  ['a tower of powers', 'limit-exceeded', 'x', ['x - ((9^999)^999)^999']],
  ['a root past the range of doubles', 'ill-conditioned', 'x', ['1e-300*x - 1e300']],
  ['parameters', 'invalid-input', 'x', ['parameters: a', 'x - a']],
])('refuses %s as %s', (_, code, unknowns, equations) => {
  expect(() => solve(unknowns, ...equations)).toThrow(expect.objectContaining({ code }));
});
