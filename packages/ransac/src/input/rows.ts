/** Lists of row numbers. */
import { indices, singles } from '@geom/core/pooled-arrays.ts';

/** One for each row, in either precision. */
export type SquaredErrors = Float32Array | Float64Array;

export function allRows(count: number): Uint32Array {
  const rows = indices(count);
  for (let row = 0; row < count; row++) rows[row] = row;
  return rows;
}

/** The rows whose error is at most `limit`, ascending. */
export function rowsWithin(squaredErrors: SquaredErrors, limit: number): Uint32Array {
  const rows = indices(squaredErrors.length);
  const squaredLimit = limit * limit;
  let count = 0;
  for (let row = 0; row < squaredErrors.length; row++) {
    rows[count] = row;
    count += +(squaredErrors[row] <= squaredLimit);
  }
  return rows.subarray(0, count);
}

export function countWithin(squaredErrors: SquaredErrors, limit: number): number {
  const squaredLimit = limit * limit;
  let count = 0;
  for (let row = 0; row < squaredErrors.length; row++) count += +(squaredErrors[row] <= squaredLimit);
  return count;
}

/** `rows`, in their order: those whose error is at most `limit`, and the others. */
export function partitioned(
  rows: Uint32Array,
  squaredErrors: SquaredErrors,
  limit: number,
): [Uint32Array, Uint32Array] {
  const [within, beyond] = [indices(rows.length), indices(rows.length)];
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    within[count] = beyond[i - count] = rows[i];
    count += +(squaredErrors[rows[i]] <= limit * limit);
  }
  return [within.subarray(0, count), beyond.subarray(0, rows.length - count)];
}

/** At most `most` of `rows`, evenly spread. */
export function thinned(rows: Uint32Array, most: number): Uint32Array {
  if (rows.length <= most) return rows;
  const kept = indices(most);
  for (let i = 0; i < most; i++) kept[i] = rows[Math.floor((i * rows.length) / most)];
  return kept;
}

/** `source[i]` for each i in `positions`. */
export function picked(source: Uint32Array, positions: Uint32Array): Uint32Array {
  const rows = indices(positions.length);
  for (let i = 0; i < rows.length; i++) rows[i] = source[positions[i]];
  return rows;
}

/** `rows` by falling `sign`·score, at single precision; ties keep their order. A radix sort, since this runs on every call. */
export function byFallingScore(rows: Uint32Array, scores: ArrayLike<number>, sign = 1): Uint32Array {
  const floats = singles(scores.length);
  floats.set(scores);
  const keys = new Int32Array(floats.buffer, floats.byteOffset, floats.length);
  // The bits of a float rise with a positive value and fall with a negative one.
  const flip = sign < 0 ? -1 : 0;
  for (let i = 0; i < keys.length; i++) keys[i] ^= (~(keys[i] >> 31) & 0x7fffffff) ^ flip;
  let [from, to] = [indices(rows.length), indices(rows.length)];
  from.set(rows);
  const starts = indices(257);
  for (let shift = 0; shift < 32; shift += 8) {
    starts.fill(0);
    for (let i = 0; i < from.length; i++) starts[((keys[from[i]] >>> shift) & 255) + 1]++;
    for (let digit = 1; digit < 256; digit++) starts[digit] += starts[digit - 1];
    for (let i = 0; i < from.length; i++) to[starts[(keys[from[i]] >>> shift) & 255]++] = from[i];
    [from, to] = [to, from];
  }
  return from;
}
