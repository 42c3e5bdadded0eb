import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { GeomError } from '../errors.ts';
import { parseShearedSystem, parseSystem, type System } from './parse.ts';
import { runProgram } from './program.ts';
import { realRing } from './real-ring.ts';

function valuesOf(system: System, point: number[], parameters: number[] = []): number[] {
  const coefficients = runProgram(system.program, realRing, parameters);
  let next = 0;
  return system.supports.map((support) =>
    support.reduce(
      (sum, monomial) => sum + monomial.reduce((term, power, at) => term * point[at] ** power, coefficients[next++]),
      0,
    ),
  );
}

describe('expressions at x = 2, y = 3, A = [1, 2; 3, 5]', () => {
  test.each([
    ['x + y*x - 1', [7]],
    ['-x^2', [-4]],
    ['x**y0^2', [16]],
    ['x - y - 2', [-3]],
    ['x/4/2 + 2^-1', [0.75]],
    ['.5*x + 1.e1 + 25E-2', [11.25]],
    ['x/A[2,2]', [0.4]],
    ['A * [x, y]', [8, 21]],
    ["[x, y]' * A", [11, 19]],
    ['A^2', [7, 12, 18, 31]],
    ["A[:,2] + A[1,:]'", [3, 7]],
    ['vec(A)[2]', [2]],
    ['reshape([1, 2, 3, 4, 5, 6], 2, 3)[2,1]', [4]],
    ['det([x, 1, 0; 4, y, 1; 1, 0, 2])', [5]],
    ['trace(A - x*identity(2))', [2]],
    ['diag(x, y) * [1, 1] + diag([x, y]) * [1, 0]', [4, 3]],
    ['dot([x, y], A[2,:])', [21]],
    ['cross([x, y, 1], [1, 2, 4])', [10, -7, 1]],
    ['cayley(x, y, 1)', [-5, 10, 10, 14, 5, 2, -2, 10, -11]],
    ['diff(x^3*y + y, x)', [36]],
  ])('%s', (expression, expected) => {
    const system = parseSystem(`unknowns: x, y\nparameters: A[2,2]\ny0 = 2\n${expression}`);
    expect(valuesOf(system, [2, 3], [1, 2, 3, 5])).toEqual(expected);
  });
});

test('reads headings, comments, a byte order mark and Windows line ends', () => {
  const system = parseSystem(
    '\uFEFF# note\r\nunknowns: x, λ\r\nparameters: a, r[2], A[1,2]\r\nhide: λ\r\nseed: 7\r\nx - a # why\r\n',
  );
  expect(system).toMatchObject({
    unknowns: ['x', 'λ'],
    parameters: ['a', 'r[1]', 'r[2]', 'A[1,1]', 'A[1,2]'],
    hide: 1,
    seed: 7,
  });
});

test('drops terms and equations that cancel, also where doubles would not', () => {
  const system = parseSystem(
    'unknowns: x\nparameters: a, b\n((a + b)^2 - a^2 - 2*a*b - b^2)*x^2 + x\n(0.1 + 0.2 - 0.3)*x',
  );
  expect(system.supports).toEqual([[[1]]]);
});

test('computes a repeated product once and an unused one never', () => {
  const { program } = parseSystem('unknowns: x\nparameters: a, b\nunused = a^5\na*b*x^2 - b*a');
  expect(program.steps.map((step) => step.op)).toEqual(['parameter', 'parameter', 'multiply']);
});

test('a sheared system takes the same values at the sheared point', () => {
  const text = 'unknowns: x, y\nx^3*y - 2*x + y^2';
  const sheared = parseShearedSystem(text, { hidden: 0, shear: [0, -0.5] });
  expect(valuesOf(sheared, [2 - 0.5 * 3, 3])).toEqual([29]);
});

describe('errors name the place and the cause', () => {
  test.each([
    ['x +', 'syntax', /line 2, column 4: expected a number, a name or a bracket, found the end/],
    ['2x', 'syntax', /column 2: an operator is missing/],
    ['(x + 1', 'syntax', /column 7: expected "\)"/],
    ['x + z', 'syntax', /column 5: "z" is not an unknown/],
    ['x − 1', 'syntax', /column 3: unexpected character "−"/],
    ['sin(x)', 'syntax', /column 1: there is no function "sin"/],
    ['constructor(x)', 'syntax', /no function "constructor"/],
    ['x^2 = 1', 'syntax', /column 5: a line is already set equal to zero/],
    ['x = 1', 'syntax', /"x" is already taken/],
    ['1/x', 'syntax', /column 2: cannot divide by an unknown/],
    ['x^-1', 'syntax', /cannot divide by an unknown/],
    ['x/(0.5 - 1/2)', 'syntax', /division by zero/],
    ['x^0.5', 'syntax', /exponent must be a whole number/],
    ['[x, y] + 1', 'syntax', /column 8: cannot add a 2×1 matrix and a scalar/],
    ['[x, y] * [x, y]', 'syntax', /cannot multiply a 2×1 matrix by a 2×1 matrix/],
    ['[x, y][3]', 'syntax', /column 8: expected a whole number from 1 to 2/],
    ['[x, y; 1]', 'syntax', /rows differ in length/],
    ['det([x, y])', 'syntax', /expected a square matrix/],
    ['hide: z', 'syntax', /expected an unknown/],
    ['# nothing', 'syntax', /no equation/],
    ['x^65', 'limit-exceeded', /column 2: the degree passes the limit of 64/],
    ['x^999999999', 'limit-exceeded', /exponent/],
    ['x - 1e999', 'limit-exceeded', /outside the range of double precision/],
    ['identity(100000)', 'limit-exceeded', /more than 2500 entries/],
    ['det(identity(9))', 'limit-exceeded', /at most 8 rows/],
    ['parameters: A[2000,2000]', 'limit-exceeded', /more than 2000 scalar parameters/],
    ['x*identity(15)', 'limit-exceeded', /more than 200 equations/],
    ['identity(50)^1000', 'limit-exceeded', /multiplying out/],
  ])('%s', (line, code, message) => {
    expect(() => parseSystem(`unknowns: x, y\n${line}`)).toThrow(
      expect.objectContaining({ code, message: expect.stringMatching(message) }),
    );
  });

  test.each(['(', '-', '[', 'x^', 'det('])('deep nesting of %s is refused before the stack runs out', (opening) => {
    expect(() => parseSystem(`unknowns: x\n${opening.repeat(40_000)}x`)).toThrow(/nested more than 64 deep/);
  });

  test('the unknowns must come first', () => {
    expect(() => parseSystem('\nx^2 - 1')).toThrow(/line 2, column 1: expected a first line such as "unknowns: x, y"/);
  });
});

test('a long sum is not nesting', () => {
  expect(valuesOf(parseSystem(`unknowns: x\n${'x + '.repeat(20_000)}1`), [1])).toEqual([20_001]);
});

test('cut-off or corrupted text parses, or fails with a line and a column', () => {
  const text =
    "unknowns: x, y\nparameters: A[3,3], r[3]\nhide: y\nF = x*A + cayley(y, 1, 2.5e-1)'\ndet(F) - r[2]^2/3\ncross(F[:,1], [x, y, 1])\ndiff(trace(F*F), x)";
  const place = fc.nat(text.length);
  const junk = fc.oneof(fc.string({ maxLength: 3 }), fc.constantFrom('\n', '[', ':', '^9', "'", '/0', '\0', '\ud800'));
  const property = fc.property(place, fc.oneof(fc.nat(3), place), junk, (at, removed, inserted) => {
    try {
      parseSystem(text.slice(0, at) + inserted + text.slice(at + removed));
    } catch (error) {
      expect(error).toBeInstanceOf(GeomError);
      expect((error as GeomError).message).toMatch(/^line \d+, column \d+: /);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
}, 30_000);
