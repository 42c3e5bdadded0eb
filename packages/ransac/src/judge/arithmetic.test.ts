/** The judge's quick routines, against plain ones. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { allRows } from '../input/rows.ts';
import { histogramOf } from './error-histogram.ts';
import { NEIGHBOURS, NeighbourFinder } from './neighbours.ts';
import { decay, logarithm } from './quick-math.ts';

const hundredths = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((value) => value / 100);
const sum = (values) => values.reduce((a, b) => a + b, 0);

test('the logarithm and the exponential have seven digits', () => {
  const check = (power, x) => {
    expect(logarithm(Math.exp(power))).toBeCloseTo(power, 7);
    expect(decay(x) * Math.exp(x)).toBeCloseTo(1, 7);
  };
  fc.assert(fc.property(hundredths(-200, 200), hundredths(0, 49), check), { seed: 1, numRuns: 1000 });
  expect([logarithm(0), decay(50), decay(Number.NaN)]).toEqual([-Infinity, 0, 0]);
});

test('a histogram holds each finite error once, in bins that rise', () => {
  const errors = fc.array(fc.oneof(hundredths(-12, 20).map(Math.exp), fc.constantFrom(0, Infinity)), {
    size: 'medium',
  });
  const check = (values) => {
    const weights = Float64Array.from(values, (_, i) => 1 + (i % 3));
    const { bins, length } = histogramOf(Float64Array.from(values), weights, 0.1);
    const finite = [...values.keys()].filter((i) => values[i] < Infinity).sort((a, b) => values[a] - values[b]);
    for (let bin = 0; bin < length; bin++) {
      const own = finite.splice(0, bins[4 * bin]);
      const [weight, largest] = [sum(own.map((i) => weights[i])), values[own.at(-1)]];
      expect(bins[4 * bin + 1]).toBe(weight);
      expect(bins[4 * bin + 2] - sum(own.map((i) => weights[i] * values[i])) / weight).toBeCloseTo(0, 5);
      expect(bins[4 * bin + 3]).toBeGreaterThanOrEqual(largest);
      expect(bins[4 * bin + 3]).toBeLessThan(1.00001 * largest + 1e-300);
      expect(largest).toBeLessThan(1.5 * Math.max(values[own[0]], 0.01));
    }
    expect(finite).toEqual([]);
  };
  fc.assert(fc.property(errors, check), { seed: 1 });
});

test('the nearest neighbours are those that comparing all points finds', () => {
  const point = fc.tuple(fc.integer({ min: -60, max: 60 }), fc.integer({ min: -60, max: 60 }));
  const check = (points, [x, y]) => {
    const finder = new NeighbourFinder(Float32Array.from(points.flat()), allRows(points.length));
    finder.find(x, y, 3);
    const distanceOf = ([u, v]) => (u - x) ** 2 + (v - y) ** 2;
    const expected = points
      .map(distanceOf)
      .filter((distance) => distance >= 9)
      .sort((a, b) => a - b)
      .slice(0, NEIGHBOURS);
    expect([...finder.squaredDistances].filter(Number.isFinite)).toEqual(expected);
    expect(expected.map((_, i) => distanceOf(points[finder.rows[i]]))).toEqual(expected);
  };
  fc.assert(fc.property(fc.array(point, { minLength: 1, maxLength: 300, size: 'max' }), point, check), { seed: 1 });
});
