/** A square complex matrix, row by row, that is factorised in place. */
export class ComplexLu {
  readonly re: Float64Array;
  readonly im: Float64Array;
  /** The determinant is (determinantRe + i·determinantIm)·2^determinantExponent, so that it cannot overflow. */
  determinantRe = 0;
  determinantIm = 0;
  determinantExponent = 0;
  private readonly size: number;

  constructor(size: number) {
    this.size = size;
    this.re = new Float64Array(size * size);
    this.im = new Float64Array(size * size);
  }

  /** Gaussian elimination with row pivoting. Leaves the upper triangle and the determinant. */
  factorise(): void {
    const { size, re, im } = this;
    let productRe = 1;
    let productIm = 0;
    let exponent = 0;
    for (let column = 0; column < size; column++) {
      const top = column * size;
      const sign = this.bringPivotUp(column);
      const pivotRe = re[top + column];
      const pivotIm = im[top + column];
      const nextRe = sign * (productRe * pivotRe - productIm * pivotIm);
      productIm = sign * (productRe * pivotIm + productIm * pivotRe);
      productRe = nextRe;
      const magnitude = Math.abs(productRe) + Math.abs(productIm);
      if (magnitude > 1e50 || (magnitude < 1e-50 && magnitude > 1e-300)) {
        const shift = Math.round(Math.log2(magnitude));
        productRe *= 2 ** -shift;
        productIm *= 2 ** -shift;
        exponent += shift;
      }

      const squaredPivot = pivotRe * pivotRe + pivotIm * pivotIm;
      if (squaredPivot === 0) continue;
      const inverseRe = pivotRe / squaredPivot;
      const inverseIm = -pivotIm / squaredPivot;
      let end = size;
      while (re[top + end - 1] === 0 && im[top + end - 1] === 0) end--;
      for (let row = top + size; row < size * size; row += size) {
        const factorRe = re[row + column] * inverseRe - im[row + column] * inverseIm;
        const factorIm = re[row + column] * inverseIm + im[row + column] * inverseRe;
        if (factorRe === 0 && factorIm === 0) continue;
        for (let at = column + 1; at < end; at++) {
          const sourceRe = re[top + at];
          const sourceIm = im[top + at];
          re[row + at] -= factorRe * sourceRe - factorIm * sourceIm;
          im[row + at] -= factorRe * sourceIm + factorIm * sourceRe;
        }
      }
    }
    this.determinantRe = productRe;
    this.determinantIm = productIm;
    this.determinantExponent = exponent;
  }

  /**
   * All of Cramer's ratios b[j] / b[last] for M·b = 0, by back-substitution. The row that is deleted is the one that
   * pivoting left last. Where the last monomial vanishes an earlier pivot is zero, and that column takes its place.
   */
  nullVector(outRe: Float64Array, outIm: Float64Array): void {
    const { size, re, im } = this;
    let unit = 0;
    while (unit < size - 1 && (re[unit * size + unit] !== 0 || im[unit * size + unit] !== 0)) unit++;
    outRe.fill(0);
    outIm.fill(0);
    outRe[unit] = 1;
    for (let column = unit - 1; column >= 0; column--) {
      const row = column * size;
      let sumRe = 0;
      let sumIm = 0;
      for (let at = column + 1; at <= unit; at++) {
        sumRe -= re[row + at] * outRe[at] - im[row + at] * outIm[at];
        sumIm -= re[row + at] * outIm[at] + im[row + at] * outRe[at];
      }
      const squaredPivot = re[row + column] ** 2 + im[row + column] ** 2;
      outRe[column] = (sumRe * re[row + column] + sumIm * im[row + column]) / squaredPivot;
      outIm[column] = (sumIm * re[row + column] - sumRe * im[row + column]) / squaredPivot;
    }
  }

  /** Returns the sign that the exchange gives the determinant. */
  private bringPivotUp(column: number): number {
    const { size, re, im } = this;
    const top = column * size;
    let best = top;
    let largest = 0;
    for (let row = top; row < size * size; row += size) {
      const magnitude = Math.abs(re[row + column]) + Math.abs(im[row + column]);
      if (magnitude > largest) {
        largest = magnitude;
        best = row;
      }
    }
    if (best === top) return 1;
    for (let at = column; at < size; at++) {
      const savedRe = re[top + at];
      const savedIm = im[top + at];
      re[top + at] = re[best + at];
      im[top + at] = im[best + at];
      re[best + at] = savedRe;
      im[best + at] = savedIm;
    }
    return -1;
  }
}
