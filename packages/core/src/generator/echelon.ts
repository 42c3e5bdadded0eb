import { modulo, type PrimeField } from '../system/prime-field.ts';
import type { Budget } from './budget.ts';

/**
 * Gaussian elimination over a prime field, a row at a time. Pivots are taken from the first `width` entries of a row;
 * any further entries are carried along.
 */
export class Echelon {
  private readonly field: PrimeField;
  private readonly width: number;
  private readonly budget: Budget;
  /** By column: the row whose first non-zero entry is there, scaled to make it 1, and where its non-zeros end. */
  private readonly pivots: ({ row: Float64Array; end: number } | undefined)[];
  private readonly order: number[] = [];
  private pivotProduct = 1;

  constructor(field: PrimeField, width: number, budget: Budget) {
    this.field = field;
    this.width = width;
    this.budget = budget;
    this.pivots = new Array(width).fill(undefined);
  }

  get rank(): number {
    return this.order.length;
  }

  /** Reduces `row` in place, and keeps it if it is independent of those before. */
  add(row: Float64Array): boolean {
    const { prime } = this.field;
    let steps = this.width;
    let column = 0;
    for (; column < this.width; column++) {
      const factor = row[column];
      if (factor === 0) continue;
      const pivot = this.pivots[column];
      if (!pivot) break;
      const { row: source, end } = pivot;
      for (let at = column; at < end; at++) row[at] = modulo(row[at] - factor * source[at], prime);
      steps += end - column;
    }
    this.budget.spend(steps);
    if (column === this.width) return false;

    this.pivotProduct = this.field.multiply(this.pivotProduct, row[column]);
    const inverse = this.field.invert(row[column]);
    let end = row.length;
    while (row[end - 1] === 0) end--;
    for (let at = column; at < end; at++) row[at] = modulo(row[at] * inverse, prime);
    this.pivots[column] = { row, end };
    this.order.push(column);
    return true;
  }

  /** The determinant, once `width` rows have been added. */
  determinant(): number {
    if (this.rank < this.width) return 0;
    let inversions = 0;
    for (let later = 1; later < this.width; later++) {
      for (let earlier = 0; earlier < later; earlier++) if (this.order[earlier] > this.order[later]) inversions++;
    }
    return inversions % 2 === 0 ? this.pivotProduct : this.field.negate(this.pivotProduct);
  }

  /** A vector of `length` entries that every row annihilates. `free` gives the entries that have no pivot. */
  kernelVector(length: number, free: () => number): Float64Array {
    const { prime } = this.field;
    const vector = new Float64Array(length);
    for (let column = length - 1; column >= 0; column--) {
      const pivot = this.pivots[column];
      let entry = pivot ? 0 : free();
      if (pivot)
        for (let at = column + 1; at < pivot.end; at++) entry = modulo(entry - pivot.row[at] * vector[at], prime);
      vector[column] = entry;
    }
    return vector;
  }
}
