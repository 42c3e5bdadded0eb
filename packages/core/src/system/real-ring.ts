import type { Ring } from '../ring.ts';

/** Double-precision arithmetic. */
export const realRing: Ring<number> = {
  literal: (text) => Number(text),
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  negate: (a) => -a,
};
