import type { Machine } from '@geom/core/kernel/machine.ts';
import { type PlacedField, type Row, type RowLayout, WEIGHT } from '../definition/row-layout.ts';

/** Normalised rows in a machine's memory, two to a block. Column `c` of row `r` is `f64[indexOf(r) + 2·c]`. */
export class RowTable {
  readonly machine: Machine;
  readonly columns: number;
  readonly address: number;
  readonly isSingle = false;
  count = 0;

  constructor(machine: Machine, columns: number, capacity: number) {
    this.machine = machine;
    this.columns = columns;
    this.address = machine.allocate(columns * (capacity + 1));
  }

  get blocks(): number {
    return (this.count + 1) >> 1;
  }

  indexOf(row: number): number {
    return (this.address >> 3) + (row & ~1) * this.columns + (row & 1);
  }

  copyRow(row: number, source: RowTable, sourceRow: number): void {
    const { f64 } = this.machine;
    const to = this.indexOf(row);
    const from = source.indexOf(sourceRow);
    for (let at = 0, end = 2 * this.columns; at < end; at += 2) f64[to + at] = f64[from + at];
  }

  cellAt(row: number, column: number): number {
    return this.machine.f64[this.indexOf(row) + 2 * column];
  }

  /** `count` cells of one row, from the column `first` on. */
  cellsOf(row: number, first: number, count: number): number[] {
    const { f64 } = this.machine;
    const at = this.indexOf(row) + 2 * first;
    // A list that grows takes room for 17 numbers, so the commonest one is made whole.
    if (count === 3) return [f64[at], f64[at + 2], f64[at + 4]];
    const cells: number[] = [];
    for (let i = 0; i < count; i++) cells.push(f64[at + 2 * i]);
    return cells;
  }

  /** One field of one row, as a problem's checks read it. */
  fieldOf(row: number, { field, at, width }: PlacedField, { forms }: RowLayout): unknown {
    return field.read(this.cellsOf(row, at, width), forms);
  }

  /** All the fields of one row. */
  read(row: number, layout: RowLayout): Row {
    const fields: Row = {};
    for (const placed of layout.fields) fields[placed.name] = this.fieldOf(row, placed, layout);
    return fields;
  }

  setWeight(row: number, weight: number): void {
    this.machine.f64[this.indexOf(row) + 2 * WEIGHT] = weight;
  }

  /** Ends the table after `count` rows. A last half block is filled with a row of no weight. */
  close(count: number): void {
    this.count = count;
    if (count % 2 === 0) return;
    this.copyRow(count, this, count - 1);
    this.setWeight(count, 0);
  }

  /** Becomes the given rows of `source`, each with weight 1. */
  gather(source: RowTable, rows: ArrayLike<number>): this {
    const { f64 } = this.machine;
    const end = 2 * this.columns;
    for (let i = 0; i < rows.length; i++) {
      const to = this.indexOf(i);
      const from = source.indexOf(rows[i]);
      for (let at = 0; at < end; at += 2) f64[to + at] = f64[from + at];
      f64[to + 2 * WEIGHT] = 1;
    }
    this.close(rows.length);
    return this;
  }

  /** A new table of the given rows, each with weight 1. */
  subset(rows: ArrayLike<number>): RowTable {
    return new RowTable(this.machine, this.columns, rows.length).gather(this, rows);
  }

  /** Replaces one cell of every row by a function of it. */
  changeColumn(column: number, change: (cell: number) => number): void {
    const { f64 } = this.machine;
    for (let row = 0; row < 2 * this.blocks; row++) {
      const at = this.indexOf(row) + 2 * column;
      f64[at] = change(f64[at]);
    }
  }

  /** A new table of `count` wrong matches. Each is a row of this table with the `partnerCells` of another. */
  mismatched(partnerCells: readonly number[], count: number): RowTable {
    const pairs = new RowTable(this.machine, this.columns, count);
    const { f64 } = this.machine;
    for (let i = 0, own = 0, shift = 1; i < count; i++) {
      pairs.copyRow(i, this, own);
      const to = pairs.indexOf(i);
      const from = this.indexOf(own + shift < this.count ? own + shift : own + shift - this.count);
      for (let j = 0; j < partnerCells.length; j++) f64[to + 2 * partnerCells[j]] = f64[from + 2 * partnerCells[j]];
      if (++own < this.count) continue;
      own = 0;
      shift++;
    }
    pairs.close(count);
    return pairs;
  }
}
