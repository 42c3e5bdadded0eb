import FFT from 'fft.js';
import { layoutOf, monomialFinder, type ResultantLayout } from '../resultant-layout.ts';
import type { Template } from '../template.ts';
import { ComplexLu } from './complex-lu.ts';

/** What the reference path reads from a template. */
export type SolverShape = Pick<
  Template,
  'hidden' | 'supports' | 'basis' | 'rows' | 'degree' | 'lowestDegree' | 'solutionCount' | 'deletedColumn'
>;

/** det M(ρ·z) = 2^exponent·Σ coefficients[j]·zʲ, each coefficient good to about ±noise. */
export interface CircleFit {
  readonly log2Radius: number;
  readonly exponent: number;
  readonly coefficients: Float64Array;
  readonly noise: number;
}

/** M(x) in double precision, for one set of coefficients at a time. */
export class ResultantMatrix {
  private readonly shape: SolverShape;
  private readonly layout: ResultantLayout;
  private readonly lu: ComplexLu;
  private readonly fft: FFT;
  /** Row, place in the factorised matrix, and entry, for each cell. The deleted column is moved to the end. */
  private readonly cells: Int32Array;
  /** For each unknown, the pairs of columns whose ratio it is: denominator, numerator. */
  private readonly ratios: Int32Array[];
  /** For each entry, its value at each sample point, real and imaginary parts interleaved. */
  private readonly spectra: Float64Array[];
  private readonly fibre: Float64Array;
  private readonly samples: Float64Array;
  private readonly entrySizes: Float64Array;
  private readonly rowScales: Float64Array;
  private readonly nullRe: Float64Array;
  private readonly nullIm: Float64Array;

  constructor(shape: SolverShape) {
    this.shape = shape;
    this.layout = layoutOf(shape);
    const { size, entries, cells } = this.layout;
    const placeOf = (column: number): number =>
      column === shape.deletedColumn ? size - 1 : column - Number(column > shape.deletedColumn);
    this.cells = Int32Array.from(cells.flatMap(({ row, column, entry }) => [row, row * size + placeOf(column), entry]));
    const columnOf = monomialFinder(shape.basis);
    this.ratios = shape.basis[0].map((_, unknown) =>
      Int32Array.from(
        shape.basis.flatMap((monomial, column) => {
          const multiple = columnOf(monomial.with(unknown, monomial[unknown] + 1));
          return multiple < 0 ? [] : [placeOf(column), placeOf(multiple)];
        }),
      ),
    );
    // fft.js needs a power of two. The coefficients past the degree should be zero, so they measure the noise.
    const sampleCount = 2 ** Math.ceil(Math.log2(shape.degree + 3));
    this.fft = new FFT(sampleCount);
    this.lu = new ComplexLu(size);
    this.spectra = entries.map(() => new Float64Array(2 * sampleCount));
    this.fibre = new Float64Array(2 * sampleCount);
    this.samples = new Float64Array(2 * sampleCount);
    this.entrySizes = new Float64Array(entries.length);
    this.rowScales = new Float64Array(size);
    this.nullRe = new Float64Array(size);
    this.nullIm = new Float64Array(size);
  }

  /** Samples det M on the circle of radius 2^log2Radius by a tensor-wise FFT, and inverts the transform. */
  fitCircle(coefficients: Float64Array, log2Radius: number): CircleFit {
    const { fft, fibre, samples, lu } = this;
    const count = fft.size;
    const radius = 2 ** log2Radius;
    this.layout.entries.forEach((entry, index) => {
      fibre.fill(0);
      this.entrySizes[index] = 0;
      for (const { power, coefficient } of entry.terms) {
        const term = coefficients[coefficient] * radius ** power;
        fibre[2 * (power % count)] += term;
        this.entrySizes[index] += Math.abs(term);
      }
      fft.transform(this.spectra[index], fibre);
    });
    const rowExponent = this.equilibrateRows();

    // Real coefficients make the samples conjugate in pairs, so half of them suffice.
    const exponents: number[] = [];
    for (let sample = 0; 2 * sample <= count; sample++) {
      this.factorise(sample);
      samples[2 * sample] = lu.determinantRe;
      samples[2 * sample + 1] = lu.determinantIm;
      exponents.push(lu.determinantExponent);
    }
    const exponent = Math.max(...exponents);
    let largest = 0;
    for (let at = 0; at < count + 2; at++) {
      if (exponents[at >> 1] !== exponent) samples[at] *= 2 ** (exponents[at >> 1] - exponent);
      largest = Math.max(largest, Math.abs(samples[at]));
    }
    fft.completeSpectrum(samples);
    fft.inverseTransform(fibre, samples);

    const fitted = new Float64Array(this.shape.degree + 1);
    let noise = Number.EPSILON * largest;
    for (let power = 0; power < count; power++) {
      if (power < fitted.length && power >= this.shape.lowestDegree) fitted[power] = fibre[2 * power];
      else noise = Math.max(noise, 2 * Math.abs(fibre[2 * power]));
    }
    return { log2Radius, exponent: exponent + rowExponent, coefficients: fitted, noise };
  }

  /** Fills in the other unknowns of `point` (real and imaginary parts interleaved) from its hidden one. */
  completePoint(coefficients: Float64Array, point: Float64Array): void {
    const { hidden } = this.shape;
    const { nullRe, nullIm } = this;
    if (point.length === 2) return;
    this.evaluateEntries(coefficients, point[2 * hidden], point[2 * hidden + 1]);
    this.equilibrateRows();
    this.factorise(0);
    this.lu.nullVector(nullRe, nullIm);
    this.ratios.forEach((pairs, unknown) => {
      if (pairs.length === 0) return;
      // The least-squares ratio over all pairs, in which the largest monomials, which have lost the fewest digits, count most.
      let [sumRe, sumIm, squares] = [0, 0, 0];
      for (let at = 0; at < pairs.length; at += 2) {
        const below = pairs[at];
        const above = pairs[at + 1];
        sumRe += nullRe[above] * nullRe[below] + nullIm[above] * nullIm[below];
        sumIm += nullIm[above] * nullRe[below] - nullRe[above] * nullIm[below];
        squares += nullRe[below] ** 2 + nullIm[below] ** 2;
      }
      point[2 * unknown] = sumRe / squares;
      point[2 * unknown + 1] = sumIm / squares;
    });
  }

  /** Puts each entry's value at x in the place of its first sample. */
  private evaluateEntries(coefficients: Float64Array, xRe: number, xIm: number): void {
    const powersRe = [1];
    const powersIm = [0];
    this.layout.entries.forEach((entry, index) => {
      let sumRe = 0;
      let sumIm = 0;
      let size = 0;
      for (const { power, coefficient } of entry.terms) {
        for (let last = powersRe.length - 1; last < power; last++) {
          powersRe.push(powersRe[last] * xRe - powersIm[last] * xIm);
          powersIm.push(powersRe[last] * xIm + powersIm[last] * xRe);
        }
        const termRe = coefficients[coefficient] * powersRe[power];
        const termIm = coefficients[coefficient] * powersIm[power];
        sumRe += termRe;
        sumIm += termIm;
        size += Math.abs(termRe) + Math.abs(termIm);
      }
      this.spectra[index][0] = sumRe;
      this.spectra[index][1] = sumIm;
      this.entrySizes[index] = size;
    });
  }

  /** Scales each row to about 1, so that pivoting compares like with like. Returns log₂ of what that takes out of det M. */
  private equilibrateRows(): number {
    const { cells, rowScales, entrySizes } = this;
    rowScales.fill(0);
    for (let at = 0; at < cells.length; at += 3) rowScales[cells[at]] += entrySizes[cells[at + 2]];
    let total = 0;
    for (let row = 0; row < rowScales.length; row++) {
      const exponent = rowScales[row] > 0 ? Math.round(Math.log2(rowScales[row])) : 0;
      rowScales[row] = 2 ** -exponent;
      total += exponent;
    }
    return total;
  }

  private factorise(sample: number): void {
    const { cells, rowScales, spectra, lu } = this;
    lu.re.fill(0);
    lu.im.fill(0);
    for (let at = 0; at < cells.length; at += 3) {
      const spectrum = spectra[cells[at + 2]];
      lu.re[cells[at + 1]] = rowScales[cells[at]] * spectrum[2 * sample];
      lu.im[cells[at + 1]] = rowScales[cells[at]] * spectrum[2 * sample + 1];
    }
    lu.factorise();
  }
}
