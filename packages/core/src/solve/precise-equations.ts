import type { Term } from '../generator/instance.ts';
import { monomialKey } from '../system/polynomial.ts';
import type { Monomial } from '../template.ts';
import type { BigComplex } from './big-complex.ts';
import * as big from './big-complex.ts';
import type { ExactSystem } from './exact-system.ts';

export type Point = readonly BigComplex[];

type Terms = readonly Term<BigComplex>[];

/** Gives the value of any monomial at `point`, computing each once. */
function monomialsAt(point: Point): (monomial: Monomial) => BigComplex {
  const known = new Map<string, BigComplex>();
  return function valueAt(monomial: Monomial): BigComplex {
    const factor = monomial.findIndex((exponent) => exponent > 0);
    if (factor < 0) return big.ONE;
    const key = monomialKey(monomial);
    const value = known.get(key) ?? big.multiply(point[factor], valueAt(monomial.with(factor, monomial[factor] - 1)));
    known.set(key, value);
    return value;
  };
}

/** A system evaluated with 400 bits, so that its conditioning in double precision does not matter. */
export class PreciseEquations {
  /** Multiplications in one Newton step, roughly. */
  readonly stepCost: number;
  private readonly equations: readonly Terms[];
  /** By equation, then by unknown. */
  private readonly derivatives: readonly (readonly Terms[])[];

  constructor({ equations, unknownCount }: ExactSystem) {
    this.equations = equations.map((terms) =>
      terms.map(({ monomial, coefficient }) => ({ monomial, coefficient: big.fromInteger(coefficient) })),
    );
    this.derivatives = equations.map((terms) =>
      Array.from({ length: unknownCount }, (_, unknown) =>
        terms
          .filter((term) => term.monomial[unknown] > 0)
          .map(({ monomial, coefficient }) => ({
            monomial: monomial.with(unknown, monomial[unknown] - 1),
            coefficient: big.fromInteger(coefficient * BigInt(monomial[unknown])),
          })),
      ),
    );
    const degree = equations.flat().reduce((max, term) => Math.max(max, ...term.monomial), 0);
    const terms = this.equations.flat().length + this.derivatives.flat(2).length;
    this.stepCost = terms + unknownCount * (degree + 2 * unknownCount * equations.length);
  }

  /** log₂ of the relative residual: |f| over the sum of the moduli of f's terms, for the worst equation. */
  log2Residual(point: Point): number {
    const valueAt = monomialsAt(point);
    const residuals = this.equations.map((terms) => {
      const values = terms.map((term) => big.multiply(term.coefficient, valueAt(term.monomial)));
      const sum = values.reduce(big.add);
      if (big.isZero(sum)) return Number.NEGATIVE_INFINITY;
      return -Math.log2(values.reduce((total, value) => total + 2 ** (big.log2Of(value) - big.log2Of(sum)), 0));
    });
    return Math.max(...residuals);
  }

  /** The least-squares solution of J·step = f, or `undefined` where J is singular. */
  newtonStep(point: Point): BigComplex[] | undefined {
    const valueAt = monomialsAt(point);
    const sumOf = (terms: Terms): BigComplex =>
      terms.reduce((sum, term) => big.add(sum, big.multiply(term.coefficient, valueAt(term.monomial))), big.ZERO);
    // Each row is scaled by its largest term, with no unknown counting as far smaller than the others.
    const log2Sizes = point.map((coordinate) => (big.isZero(coordinate) ? 0 : big.log2Of(coordinate)));
    const floor = Math.max(...log2Sizes) - 64;
    const rows = this.equations.map((terms, equation) => {
      const gradient = this.derivatives[equation].map(sumOf);
      const termSizes = terms.map(({ monomial, coefficient }) =>
        monomial.reduce(
          (sum, exponent, at) => sum + exponent * Math.max(floor, log2Sizes[at]),
          big.log2Of(coefficient),
        ),
      );
      const weight = -Math.round(termSizes.reduce((max, size) => Math.max(max, size)));
      return [...gradient, sumOf(terms)].map((entry) => big.scale(entry, weight));
    });
    return solveLeastSquares(rows[0].map((_, column) => rows.map((row) => row[column])));
  }
}

/** Modified Gram-Schmidt. The last column is the right-hand side. */
function solveLeastSquares(columns: BigComplex[][]): BigComplex[] | undefined {
  const count = columns.length - 1;
  const triangle: BigComplex[][] = [];
  for (let pivot = 0; pivot < count; pivot++) {
    const axis = columns[pivot];
    const conjugated = axis.map(big.conjugate);
    const squaredLength = big.dot(conjugated, axis);
    if (big.isZero(squaredLength)) return undefined;
    triangle.push([]);
    for (let later = pivot + 1; later <= count; later++) {
      const share = big.divide(big.dot(conjugated, columns[later]), squaredLength);
      columns[later] = columns[later].map((entry, row) => big.subtract(entry, big.multiply(share, axis[row])));
      triangle[pivot].push(share);
    }
  }
  const solution: BigComplex[] = [];
  for (const row of triangle.reverse()) solution.unshift(big.subtract(row[solution.length], big.dot(solution, row)));
  return solution;
}
