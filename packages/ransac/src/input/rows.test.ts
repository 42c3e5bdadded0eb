import { median } from '@geom/geometry/median.ts';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { allRows } from './rows.ts';
import { byFallingScore } from './sorting.ts';

const values = fc.array(
  fc.oneof(
    fc.integer({ min: -3, max: 3 }),
    fc.float({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0),
  ),
  { minLength: 1, maxLength: 80, size: 'max' },
);

test('the radix sort orders rows as a stable comparison sort does', () => {
  const check = (scores, sign) => {
    const expected = [...scores.keys()].sort((a, b) => sign * (scores[b] - scores[a]));
    expect([...byFallingScore(allRows(scores.length), Float64Array.from(scores), sign)]).toEqual(expected);
  };
  fc.assert(fc.property(values, fc.constantFrom(1, -1), check), { seed: 1 });
});

test('the median is the middle of the sorted values', () => {
  const check = (numbers) => {
    const sorted = numbers.toSorted((a, b) => a - b);
    expect(median(numbers)).toBe((sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2);
  };
  fc.assert(fc.property(values, check), { seed: 1 });
});
