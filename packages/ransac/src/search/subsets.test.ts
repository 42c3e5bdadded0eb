import { expect, test } from 'vitest';
import { Subsets } from './subsets.ts';

test.each([
  [4, 4, 1],
  [5, 1, 5],
  [7, 3, 35],
  [12, 7, 792],
])('the subsets of %i rows, %i at a time, are each visited once', (rows, size, count) => {
  const subsets = new Subsets(rows, size, 3);
  const seen = new Set();
  for (let i = 0; i < count; i++) {
    const sample = new Uint32Array(size);
    subsets.next(sample, i);
    expect(new Set(sample).size).toBe(size);
    expect(Math.max(...sample)).toBeLessThan(rows);
    seen.add(sample.sort().join());
  }
  expect([subsets.count, seen.size]).toEqual([count, count]);
});
