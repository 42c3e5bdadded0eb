import { expect, test } from 'vitest';
import { doubles, indices, singles, withScratch } from './pooled-arrays.ts';

const LENGTHS = [1, 7, 7, 128, 129, 5000, 3_000_000, ...new Array(100).fill(3)];

/** Makes arrays of each kind, expects them to be zeros, and marks each with its own number. */
const marked = (first) =>
  [doubles, singles, indices]
    .flatMap((make) => LENGTHS.map((length) => make(length)))
    .map((array, i) => {
      expect(array.some((value) => value !== 0)).toBe(false);
      return array.fill(first + i);
    });

const areIntact = (arrays, first) => arrays.every((array, i) => array[0] === first + i && array.at(-1) === first + i);

test('arrays start as zeros and never overlap, in one call after another, and in a call within a call', () => {
  const lasting = marked(1);
  for (let call = 0; call < 2; call++) {
    withScratch(() => {
      const outer = marked(1000);
      withScratch(() => marked(2000));
      const later = marked(3000);
      expect([areIntact(outer, 1000), areIntact(later, 3000)]).toEqual([true, true]);
    });
  }
  expect(areIntact(lasting, 1)).toBe(true);
});

test('a call that throws gives its memory back too', () => {
  let first = new Float64Array(0);
  const failing = () => {
    first = doubles(1000).fill(1);
    throw new Error('stopped');
  };
  expect(() => withScratch(failing)).toThrow('stopped');
  withScratch(() => expect([doubles(1000).byteOffset, first[0]]).toEqual([first.byteOffset, 0]));
});
