import { GeomError } from '../errors.ts';
import { LIMITS } from './limits.ts';
import type { Polynomial, PolynomialAlgebra } from './polynomial.ts';

/** The value of every expression, row by row. A scalar is 1×1, and a vector is one column. */
export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  readonly entries: readonly Polynomial[];
}

export const scalar = (entry: Polynomial): Matrix => ({ rows: 1, columns: 1, entries: [entry] });
export const isScalar = (matrix: Matrix): boolean => matrix.entries.length === 1;
export const entryAt = (matrix: Matrix, row: number, column: number): Polynomial =>
  matrix.entries[row * matrix.columns + column];

export function shapeOf(matrix: Matrix): string {
  return isScalar(matrix) ? 'a scalar' : `a ${matrix.rows}×${matrix.columns} matrix`;
}

export function buildMatrix(
  algebra: PolynomialAlgebra,
  rows: number,
  columns: number,
  entry: (row: number, column: number) => Polynomial,
): Matrix {
  if (rows * columns > LIMITS.matrixEntries) {
    throw new GeomError('limit-exceeded', `a ${rows}×${columns} matrix has more than ${LIMITS.matrixEntries} entries`);
  }
  algebra.spend(rows * columns - 1);
  const entries = Array.from({ length: rows * columns }, (_, at) => entry(Math.floor(at / columns), at % columns));
  return { rows, columns, entries };
}

export function mapEntries(matrix: Matrix, change: (entry: Polynomial) => Polynomial): Matrix {
  return { ...matrix, entries: matrix.entries.map((entry) => change(entry)) };
}

export function transpose(algebra: PolynomialAlgebra, matrix: Matrix): Matrix {
  return buildMatrix(algebra, matrix.columns, matrix.rows, (row, column) => entryAt(matrix, column, row));
}

export function multiply(algebra: PolynomialAlgebra, a: Matrix, b: Matrix): Matrix {
  if (isScalar(a)) return mapEntries(b, (entry) => algebra.multiply(a.entries[0], entry));
  if (isScalar(b)) return multiply(algebra, b, a);
  if (a.columns !== b.rows) throw new GeomError('syntax', `cannot multiply ${shapeOf(a)} by ${shapeOf(b)}`);
  return buildMatrix(algebra, a.rows, b.columns, (row, column) =>
    algebra.sum(
      Array.from({ length: b.rows }, (_, at) => algebra.multiply(entryAt(a, row, at), entryAt(b, at, column))),
    ),
  );
}

export function divide(algebra: PolynomialAlgebra, a: Matrix, b: Matrix): Matrix {
  if (!isScalar(b)) throw new GeomError('syntax', `cannot divide by ${shapeOf(b)}`);
  return mapEntries(a, (entry) => algebra.divide(entry, b.entries[0]));
}

/** The integer that `matrix` is, or NaN. */
export function integerOf(algebra: PolynomialAlgebra, matrix: Matrix): number {
  const constant = isScalar(matrix) ? algebra.constantOf(matrix.entries[0]) : undefined;
  return constant === undefined ? Number.NaN : algebra.scalars.integerOf(constant);
}

export function power(algebra: PolynomialAlgebra, base: Matrix, exponentValue: Matrix): Matrix {
  const exponent = integerOf(algebra, exponentValue);
  if (Number.isNaN(exponent)) throw new GeomError('syntax', 'an exponent must be a whole number, of at most 15 digits');
  if (Math.abs(exponent) > LIMITS.exponent) {
    throw new GeomError('limit-exceeded', `the exponent ${exponent} passes the limit of ${LIMITS.exponent}`);
  }
  if (isScalar(base)) return scalar(algebra.power(base.entries[0], exponent));
  if (base.rows !== base.columns || exponent < 1) {
    throw new GeomError('syntax', `cannot raise ${shapeOf(base)} to the power ${exponent}`);
  }
  let result = base;
  for (let factors = 1; factors < exponent; factors++) result = multiply(algebra, result, base);
  return result;
}
