import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

/** A QR sweep on n rows writes about 5·n² entries, and two or three sweeps find an eigenvalue. This allows 40. */
const WRITES_PER_CUBED_SIZE = 200;

class StalledError extends Error {}

const { set } = Matrix.prototype;
let writesLeft = 0;

function countedSet(this: Matrix, row: number, column: number, value: number): Matrix {
  if (--writesLeft < 0) throw new StalledError();
  return set.call(this, row, column, value);
}

/**
 * The eigenvalues of a square matrix, or `undefined` if the QR iteration does not converge.
 *
 * ml-matrix's loop has no iteration limit and no hook, and it never ends on some matrices. Each of its passes writes
 * through `Matrix.prototype.set`, so for the length of this one synchronous call that method counts, and gives up.
 */
export function eigenvalues(matrix: Matrix): { re: number[]; im: number[] } | undefined {
  // The symmetric branch stalls on NaN without writing.
  if (!Number.isFinite(matrix.sum())) return undefined;
  writesLeft = WRITES_PER_CUBED_SIZE * (matrix.rows + 2) ** 3;
  Reflect.set(Matrix.prototype, 'set', countedSet);
  try {
    const decomposition = new EigenvalueDecomposition(matrix);
    return { re: decomposition.realEigenvalues, im: decomposition.imaginaryEigenvalues };
  } catch (error) {
    if (error instanceof StalledError) return undefined;
    throw error;
  } finally {
    Reflect.set(Matrix.prototype, 'set', set);
  }
}
