import { WEIGHT } from '../definition/row-layout.ts';
import type { RowTable } from './row-table.ts';

/** Normalised rows in single precision, four to a block: twice as fast, and exact enough for the search. */
export interface SingleTable {
  readonly isSingle: true;
  readonly columns: number;
  readonly address: number;
  readonly count: number;
  readonly blocks: number;
}

/** The rows that fill the last block get no weight. */
export function closed(f32: Float32Array, columns: number, address: number, count: number): SingleTable {
  for (let i = count; i % 4 !== 0; i++) f32[(address >> 2) + (i & ~3) * columns + 4 * WEIGHT + (i & 3)] = 0;
  return { isSingle: true, columns, address, count, blocks: (count + 3) >> 2 };
}

/** A copy of `source`. */
export function singleTableOf(source: RowTable): SingleTable {
  const { machine, columns, count } = source;
  const address = machine.allocate((columns * (count + 3)) / 2);
  const { f32, f64 } = machine;
  for (let i = 0, to = address >> 2; i < count; i += 4) {
    const first = source.indexOf(i);
    const second = i + 2 < count ? first + 2 * columns : first;
    for (let at = 0; at < 2 * columns; at += 2, to += 4) {
      f32[to] = f64[first + at];
      f32[to + 1] = f64[first + at + 1];
      f32[to + 2] = f64[second + at];
      f32[to + 3] = f64[second + at + 1];
    }
  }
  return closed(f32, columns, address, count);
}
