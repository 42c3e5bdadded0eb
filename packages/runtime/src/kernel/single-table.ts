import type { Machine } from '@geom/core/kernel/machine.ts';
import { WEIGHT } from '../definition/row-layout.ts';
import type { RowTable } from './row-table.ts';

/** Normalised rows in single precision, four to a block: twice as fast, and exact enough for the search. */
export class SingleTable {
  readonly columns: number;
  readonly address: number;
  readonly isSingle = true;
  blocks = 0;
  private readonly machine: Machine;
  private readonly source: RowTable;

  /** A table for up to `capacity` rows of `source`. */
  constructor(source: RowTable, capacity = source.count) {
    this.machine = source.machine;
    this.columns = source.columns;
    this.source = source;
    this.address = source.machine.allocate((source.columns * (capacity + 3)) / 2);
  }

  /** Becomes the first `count` of the given rows of its source. A last block is filled with rows of no weight. */
  gather(rows: Uint32Array, count = rows.length): this {
    const { columns, source } = this;
    const { f32, f64 } = this.machine;
    const last = count - 1;
    this.blocks = (count + 3) >> 2;
    for (let i = 0, to = this.address >> 2; i <= last; i += 4) {
      const a = source.indexOf(rows[i]);
      const b = source.indexOf(rows[Math.min(i + 1, last)]);
      const c = source.indexOf(rows[Math.min(i + 2, last)]);
      const d = source.indexOf(rows[Math.min(i + 3, last)]);
      for (let at = 0; at < 2 * columns; at += 2, to += 4) {
        f32[to] = f64[a + at];
        f32[to + 1] = f64[b + at];
        f32[to + 2] = f64[c + at];
        f32[to + 3] = f64[d + at];
      }
    }
    for (let i = count; i % 4 !== 0; i++) f32[(this.address >> 2) + (i & ~3) * columns + 4 * WEIGHT + (i & 3)] = 0;
    return this;
  }
}
