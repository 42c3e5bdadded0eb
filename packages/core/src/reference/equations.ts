import { monomialKey } from '../system/polynomial.ts';
import type { Monomial, Template } from '../template.ts';

/** A system's values and Jacobian at complex points. Complex vectors interleave real and imaginary parts. */
export class Equations {
  readonly count: number;
  readonly unknownCount: number;
  readonly values: Float64Array;
  /** For each equation, the sum of its terms' moduli. */
  readonly sizes: Float64Array;
  /** One column for each unknown. */
  readonly jacobian: Float64Array[];
  /** Where each equation's terms end, and the monomial of each term. */
  private readonly ends: number[] = [];
  private readonly termMonomials: Int32Array;
  /** Monomial m is monomial parents[m] times unknown factors[m]. Monomial 0 is 1. */
  private readonly parents = [0];
  private readonly factors = [0];
  /** For each unknown: equation, term, exponent and lowered monomial, for each term that holds it. */
  private readonly derivatives: Int32Array[];
  private readonly monomialValues: Float64Array;
  private readonly monomialSizes: Float64Array;
  private readonly moduli: Float64Array;

  constructor(supports: Template['supports']) {
    this.count = supports.length;
    this.unknownCount = supports[0][0].length;
    const indices = new Map<string, number>();
    const indexOf = (monomial: Monomial): number => {
      const factor = monomial.findIndex((exponent) => exponent > 0);
      const known = factor < 0 ? 0 : indices.get(monomialKey(monomial));
      if (known !== undefined) return known;
      const parent = indexOf(monomial.with(factor, monomial[factor] - 1));
      indices.set(monomialKey(monomial), this.parents.length);
      this.factors.push(factor);
      return this.parents.push(parent) - 1;
    };
    const terms = supports.flatMap((support, equation) => support.map((monomial) => ({ equation, monomial })));
    for (const support of supports) this.ends.push((this.ends.at(-1) ?? 0) + support.length);
    this.termMonomials = Int32Array.from(terms, (term) => indexOf(term.monomial));
    this.derivatives = supports[0][0].map((_, unknown) =>
      Int32Array.from(
        terms.flatMap(({ equation, monomial }, term) => {
          const exponent = monomial[unknown];
          return exponent === 0 ? [] : [equation, term, exponent, indexOf(monomial.with(unknown, exponent - 1))];
        }),
      ),
    );
    this.values = new Float64Array(2 * this.count);
    this.sizes = new Float64Array(this.count);
    this.jacobian = this.derivatives.map(() => new Float64Array(2 * this.count));
    this.monomialValues = new Float64Array(2 * this.parents.length);
    this.monomialSizes = new Float64Array(this.parents.length);
    this.moduli = new Float64Array(this.unknownCount);
  }

  /**
   * Sets `values` and `sizes`, and returns the relative residual: the largest |value| / size, where 0/0 is 0. In the
   * sizes each unknown counts as at least `floor`. A point that is not finite has an infinite residual.
   */
  evaluate(coefficients: Float64Array, point: Float64Array, floor = 0): number {
    const { parents, factors, monomialValues, monomialSizes, termMonomials, moduli } = this;
    for (let unknown = 0; unknown < moduli.length; unknown++) {
      moduli[unknown] = Math.max(floor, modulus(point[2 * unknown], point[2 * unknown + 1]));
    }
    monomialValues[0] = monomialSizes[0] = 1;
    for (let monomial = 1; monomial < parents.length; monomial++) {
      const parent = 2 * parents[monomial];
      const factor = 2 * factors[monomial];
      monomialValues[2 * monomial] =
        monomialValues[parent] * point[factor] - monomialValues[parent + 1] * point[factor + 1];
      monomialValues[2 * monomial + 1] =
        monomialValues[parent] * point[factor + 1] + monomialValues[parent + 1] * point[factor];
      monomialSizes[monomial] = monomialSizes[parents[monomial]] * moduli[factors[monomial]];
    }
    let worst = 0;
    for (let equation = 0, term = 0; equation < this.count; equation++) {
      let re = 0;
      let im = 0;
      let size = 0;
      for (const end = this.ends[equation]; term < end; term++) {
        const monomial = termMonomials[term];
        re += coefficients[term] * monomialValues[2 * monomial];
        im += coefficients[term] * monomialValues[2 * monomial + 1];
        size += Math.abs(coefficients[term]) * monomialSizes[monomial];
      }
      this.values[2 * equation] = re;
      this.values[2 * equation + 1] = im;
      this.sizes[equation] = size;
      if (!Number.isFinite(size)) worst = Number.POSITIVE_INFINITY;
      else if (size > 0) worst = Math.max(worst, modulus(re / size, im / size));
    }
    return worst;
  }

  /** Sets `jacobian`, at the point last evaluated. */
  differentiate(coefficients: Float64Array): void {
    const { monomialValues } = this;
    for (let unknown = 0; unknown < this.unknownCount; unknown++) {
      const terms = this.derivatives[unknown];
      const column = this.jacobian[unknown].fill(0);
      for (let at = 0; at < terms.length; at += 4) {
        const coefficient = coefficients[terms[at + 1]] * terms[at + 2];
        column[2 * terms[at]] += coefficient * monomialValues[2 * terms[at + 3]];
        column[2 * terms[at] + 1] += coefficient * monomialValues[2 * terms[at + 3] + 1];
      }
    }
  }
}

/** |re + i·im|. `Math.hypot` is slow, so it serves only where the squares would leave the range of a double. */
export function modulus(re: number, im: number): number {
  const squared = re * re + im * im;
  return squared > 1e-290 && squared < 1e290 ? Math.sqrt(squared) : im === 0 ? Math.abs(re) : Math.hypot(re, im);
}

export function largestPart(vector: Float64Array): number {
  let largest = 0;
  for (let at = 0; at < vector.length; at++) largest = Math.max(largest, Math.abs(vector[at]));
  return largest;
}
