/** Symmetric positive definite systems. A matrix is its lower triangle, row by row. */

export const triangleSize = (size: number): number => (size * (size + 1)) >> 1;

/** Overwrites `matrix` with its Cholesky factor. False if it is not positive definite. */
export function factorise(matrix: Float64Array, size: number): boolean {
  for (let i = 0, row = 0; i < size; row += ++i) {
    for (let j = 0, other = 0; j <= i; other += ++j) {
      let sum = matrix[row + j];
      for (let k = 0; k < j; k++) sum -= matrix[row + k] * matrix[other + k];
      if (j === i && !(sum > 0)) return false;
      matrix[row + j] = j === i ? Math.sqrt(sum) : sum / matrix[other + j];
    }
  }
  return true;
}

/** Overwrites `vector` with L⁻ᵀ·vector. */
export function backSolve(factor: Float64Array, size: number, vector: Float64Array): void {
  for (let i = size - 1; i >= 0; i--) {
    const row = triangleSize(i);
    vector[i] /= factor[row + i];
    for (let k = 0; k < i; k++) vector[k] -= factor[row + k] * vector[i];
  }
}
