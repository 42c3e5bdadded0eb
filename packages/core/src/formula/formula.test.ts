import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Machine } from '../kernel/machine.ts';
import { compileProgram } from './compile.ts';
import { jacobianAtZero } from './derivatives.ts';
import {
  abs,
  add,
  and,
  apply,
  div,
  dot,
  eliminate,
  inputs,
  less,
  max,
  min,
  mul,
  neg,
  nullSpace,
  or,
  product,
  select,
  sqrt,
  sub,
} from './index.ts';

const moderate = fc.integer({ min: -4000, max: 4000 }).map((value) => value / 1000 + 0.0003);
const vector = (length) => fc.array(moderate, { minLength: length, maxLength: length });

const everyOperation = ([a, b], [x, y]) =>
  select(
    or(and(less(a, x), less(y, b)), less(a, b)),
    div(sub(mul(a, x), neg(y)), add(1, abs(b))),
    max(sqrt(abs(x)), min(mul(a, b), y)),
  );
const byHand = ([a, b], [x, y]) =>
  (a < x && y < b) || a < b ? (a * x + y) / (1 + Math.abs(b)) : Math.max(Math.sqrt(Math.abs(x)), Math.min(a * b, y));

describe.each(['wasm-simd', 'reference'])('a formula on %s', (kernel) => {
  test.each([
    [false, 12],
    [true, 4],
  ])('gives what plain arithmetic gives (single precision: %s)', (single, digits) => {
    const trace = () => {
      const shared = inputs('first', 2);
      const value = everyOperation(shared, inputs('row', 2));
      return { single, columns: 2, results: [mul(...shared)], sums: [value], rowResults: [value] };
    };
    const machine = new Machine({ trace }, () => compileProgram({ trace }), kernel);
    expect(machine.kernel).toBe(kernel);
    const [first, rows, out, rowsOut] = [2, 16, 2, 8].map((count) => machine.allocate(count));
    const table = single ? machine.f32 : machine.f64;
    const lanes = single ? 4 : 2;

    const check = (shared, xs, ys) => {
      machine.f64.set(shared, first / 8);
      for (let block = 0; block < 8; block += lanes) {
        table.set(
          [...xs.slice(block, block + lanes), ...ys.slice(block, block + lanes)],
          rows / table.BYTES_PER_ELEMENT + 2 * block,
        );
      }
      machine.routine('trace')(first, 0, out, rows, 8 / lanes, rowsOut);
      const expected = xs.map((x, i) => byHand(shared, [x, ys[i]]));
      for (const [i, value] of expected.entries())
        expect(table[rowsOut / table.BYTES_PER_ELEMENT + i]).toBeCloseTo(value, digits);
      expect(machine.f64[out / 8]).toBe(shared[0] * shared[1]);
      expect(machine.f64[out / 8 + 1]).toBeCloseTo(
        expected.reduce((a, b) => a + b),
        digits - 1,
      );
    };
    fc.assert(fc.property(vector(2), vector(8), vector(8), check), { seed: 1, numRuns: 50 });
  });

  test.each([false, true])('sums more products than fit in one tile (single precision: %s)', (single) => {
    const valuesOf = ([x, y]) => [x, y, mul(x, y), add(x, 1), sub(y, 2), mul(x, x), neg(y), add(x, y)];
    const products = [...Array(64).keys()].map((i) => [i >> 3, i & 7]);
    const trace = () => {
      const row = inputs('row', 2);
      return { single, columns: 2, sums: [row[0]], rowResults: valuesOf(row), products };
    };
    const machine = new Machine({ trace }, () => compileProgram({ trace }), kernel);
    const [rows, out, rowsOut] = [16, 65, 64].map((count) => machine.allocate(count));
    const [table, lanes] = single ? [machine.f32, 4] : [machine.f64, 2];
    const check = (xs, ys) => {
      for (let block = 0; block < 8; block += lanes)
        table.set(
          [...xs.slice(block, block + lanes), ...ys.slice(block, block + lanes)],
          rows / table.BYTES_PER_ELEMENT + 2 * block,
        );
      machine.routine('trace')(0, 0, out, rows, 8 / lanes, rowsOut);
      const values = xs.map((x, i) => valuesOf([x, ys[i]]));
      for (const [i, [a, b]] of products.entries())
        expect(machine.f64[out / 8 + 1 + i]).toBeCloseTo(
          values.reduce((sum, row) => sum + row[a] * row[b], 0),
          single ? 2 : 10,
        );
    };
    fc.assert(fc.property(vector(8), vector(8), check), { seed: 1, numRuns: 20 });
  });

  test('runs on two samples of picked rows at once', () => {
    const trace = () => {
      const cells = inputs('picked', 4);
      return { pickedColumns: 2, results: [everyOperation(cells.slice(0, 2), cells.slice(2)), cells[3]] };
    };
    const machine = new Machine({ trace }, () => compileProgram({ trace }), kernel);
    const rows = [
      [0.3, 1.7],
      [-0.4, 0.9],
      [1.5, 0.8],
      [0.1, 2],
    ];
    const table = machine.storeDoubles([0.3, -0.4, 1.7, 0.9, 1.5, 0.1, 0.8, 2]);
    const picked = machine.storeIntegers([3, 1, 0, 2].map((row) => table + 32 * (row >> 1) + 8 * (row & 1)));
    const [first, second] = [machine.allocate(2), machine.allocate(2)];
    machine.routine('trace')(0, 0, first, picked, 0, second);
    expect(machine.f64[first / 8]).toBeCloseTo(byHand(rows[3], rows[0]), 12);
    expect(machine.f64[second / 8]).toBeCloseTo(byHand(rows[1], rows[2]), 12);
    expect([machine.f64[first / 8 + 1], machine.f64[second / 8 + 1]]).toEqual([1.7, 0.8]);
  });
});

test('the Jacobian agrees with finite differences', () => {
  const program = {
    slopes() {
      const [shared, row] = [inputs('first', 2), inputs('row', 2)];
      const { byShared, sharedByStep } = jacobianAtZero(2, ([s, t]) => [
        everyOperation([add(shared[0], s, t), mul(shared[1], add(1, t))], row),
      ]);
      return { columns: 2, rowResults: product(byShared, sharedByStep)[0] };
    },
  };
  const machine = new Machine(program, () => compileProgram(program));
  for (const [a, b, x, y] of [
    [0.3, 1.7, -0.4, 0.9],
    [1.5, 0.8, 0.1, 2],
  ]) {
    const [first, rows] = [machine.storeDoubles([a, b]), machine.storeDoubles([x, x, y, y])];
    machine.routine('slopes')(first, 0, 0, rows, 1, rows);
    const at = (s, t) => byHand([a + s + t, b * (1 + t)], [x, y]);
    expect(machine.f64[rows / 8]).toBeCloseTo((at(1e-6, 0) - at(-1e-6, 0)) / 2e-6, 7);
    expect(machine.f64[rows / 8 + 2]).toBeCloseTo((at(0, 1e-6) - at(0, -1e-6)) / 2e-6, 7);
  }
});

describe('linear algebra', () => {
  const rows = [
    [0, 2, -1, 3, 1],
    [4, 0, 1, -2, 5],
    [1, 1, 0, 7, -3],
  ];

  test('a null space is orthonormal, and orthogonal to its rows', () => {
    const [u, v] = nullSpace(rows);
    for (const value of [...apply(rows, u), ...apply(rows, v), dot(u, v), dot(u, u) - 1, dot(v, v) - 1])
      expect(value).toBeCloseTo(0, 13);
  });

  test('eliminated unknowns satisfy the equations, though the first pivot is zero', () => {
    const free = [0.7, -1.2];
    for (const value of apply(rows, [...apply(eliminate(rows, 3).solution, free), ...free]))
      expect(value).toBeCloseTo(0, 13);
  });
});
