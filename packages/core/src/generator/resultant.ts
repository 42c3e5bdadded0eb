import { degreeOfEntry, type Entry, layoutOf, type ResultantLayout, type ResultantShape } from '../resultant-layout.ts';
import { totalDegree } from '../system/polynomial.ts';
import type { PrimeField } from '../system/prime-field.ts';
import type { Monomial } from '../template.ts';
import type { Budget } from './budget.ts';
import { Echelon } from './echelon.ts';
import type { Instance } from './instance.ts';
import { areCoprime, interpolate, type Univariate } from './univariate.ts';

/** Sample points count up from here, far from the small integers that are often roots. */
const FIRST_SAMPLE = 27_182_818;
const MAX_COLUMNS_TESTED = 6;

export function evaluateEntry(field: PrimeField, entry: Entry, coefficients: readonly number[], x: number): number {
  return entry.terms.reduce(
    (sum, { power, coefficient }) => field.add(sum, field.multiply(coefficients[coefficient], field.power(x, power))),
    0,
  );
}

/** M(x) over a prime field. */
export class ModularResultant {
  /** The highest power of x in each column. */
  readonly columnDegrees: number[];
  private readonly field: PrimeField;
  private readonly coefficients: readonly number[];
  private readonly basis: readonly Monomial[];
  private readonly layout: ResultantLayout;
  private readonly budget: Budget;
  /** Enough points to fix the determinant and every minor. */
  private readonly samples: number[];

  constructor(instance: Instance, shape: ResultantShape, budget: Budget) {
    this.field = instance.field;
    this.coefficients = instance.equations.flat().map((term) => term.coefficient);
    this.basis = shape.basis;
    this.layout = layoutOf(shape);
    this.budget = budget;
    this.columnDegrees = shape.basis.map(() => 0);
    const rowDegrees = shape.rows.map(() => 0);
    const degrees = this.layout.entries.map(degreeOfEntry);
    for (const { row, column, entry } of this.layout.cells) {
      rowDegrees[row] = Math.max(rowDegrees[row], degrees[entry]);
      this.columnDegrees[column] = Math.max(this.columnDegrees[column], degrees[entry]);
    }
    const bound = Math.min(totalDegree(rowDegrees), totalDegree(this.columnDegrees));
    this.samples = Array.from({ length: bound + 1 }, (_, index) => FIRST_SAMPLE + index);
  }

  determinant(): Univariate {
    return this.interpolate(this.samples.map((x) => this.eliminate(x, -1).determinant()));
  }

  /**
   * The paper's GCD test: a row and a column whose minor shares no root with the determinant or, failing that, with
   * its factor `trueFactor`. Columns that depend on x come first, lowest monomial first.
   */
  findDeletion(determinant: Univariate, trueFactor: Univariate): { row: number; column: number } | undefined {
    const rank = (column: number): number =>
      (this.columnDegrees[column] > 0 ? 0 : 1e3) + totalDegree(this.basis[column]);
    const preferred = this.basis.map((_, column) => column).sort((a, b) => rank(a) - rank(b));
    // The monomial 1 is the only one that vanishes at no solution, so it is always tried.
    const unit = this.basis.findIndex((monomial) => totalDegree(monomial) === 0);
    for (const column of new Set([...preferred.slice(0, MAX_COLUMNS_TESTED), unit])) {
      const minorOf = this.minorsOfColumn(column);
      let fallback: number | undefined;
      for (let row = this.layout.size - 1; row >= 0; row--) {
        const minor = minorOf(row);
        if (areCoprime(this.field, determinant, minor)) return { row, column };
        if (fallback === undefined && areCoprime(this.field, trueFactor, minor)) fallback = row;
      }
      if (fallback !== undefined) return { row: fallback, column };
    }
    return undefined;
  }

  /** By Cramer's rule the minors of a column are det M times the solution y of Mᵀ·y = ±e[column]. */
  minorsOfColumn(column: number): (row: number) => Univariate {
    const cofactors = this.samples.map((x) => {
      const echelon = this.eliminate(x, column);
      return echelon.kernelVector(this.layout.size + 1, () => echelon.determinant());
    });
    return (row) => this.interpolate(cofactors.map((values) => values[row]));
  }

  private interpolate(values: readonly number[]): Univariate {
    this.budget.spend(4 * values.length ** 2);
    return interpolate(this.field, FIRST_SAMPLE, values);
  }

  /** The echelon form of M(x)ᵀ, beside a unit vector unless `unitAt` is −1. */
  private eliminate(x: number, unitAt: number): Echelon {
    const { size, entries, cells } = this.layout;
    const values = entries.map((entry) => evaluateEntry(this.field, entry, this.coefficients, x));
    const columns = Array.from({ length: size }, () => new Float64Array(size + 1));
    for (const { row, column, entry } of cells) columns[column][row] = values[entry];
    if (unitAt >= 0) columns[unitAt][size] = 1;
    this.budget.spend(size * size + 10 * this.coefficients.length);
    const echelon = new Echelon(this.field, size, this.budget);
    for (const column of columns) echelon.add(column);
    return echelon;
  }
}
