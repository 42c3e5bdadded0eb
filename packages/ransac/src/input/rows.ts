/** Lists of row numbers. */
import { firstIndices, indices } from '@geom/core/pooled-arrays.ts';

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
  return firstIndices(rows, count);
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
  const within = indices(rows.length);
  const beyond = indices(rows.length);
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    within[count] = beyond[i - count] = rows[i];
    count += +(squaredErrors[rows[i]] <= limit * limit);
  }
  return [firstIndices(within, count), firstIndices(beyond, rows.length - count)];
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
