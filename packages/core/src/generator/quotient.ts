import { GeomError } from '../errors.ts';
import { LIMITS } from '../system/limits.ts';
import { totalDegree } from '../system/polynomial.ts';
import { Budget, tooLarge } from './budget.ts';
import { Echelon } from './echelon.ts';
import { divides, GroebnerBasis, type Sparse } from './groebner.ts';
import type { Instance } from './instance.ts';
import { squarefreePart, trim, type Univariate } from './univariate.ts';

/** The polynomials modulo a system's equations: a vector space with one dimension for each solution. */
export interface Quotient {
  /** The number of solutions, with multiplicity. */
  readonly dimension: number;
  /** The monic polynomial of least degree that an unknown obeys. Its roots are that unknown's values. */
  minimalPolynomialOf(unknown: number): Univariate;
  /** The number of solutions, a multiple one counted once. */
  countDistinct(): number;
}

const MAX_STEPS = 2e8;

/** Throws if the system has no solutions, infinitely many, or too many. */
export function quotientOf(instance: Instance, budget = new Budget('counting its solutions', MAX_STEPS)): Quotient {
  const { field, unknownCount } = instance;
  const basis = new GroebnerBasis(instance, budget);
  const leads = basis.leadingMonomials;
  const origin = new Array<number>(unknownCount).fill(0);
  if (leads.some((lead) => totalDegree(lead) === 0)) {
    throw new GeomError('no-solutions', 'the system has no solutions: its equations contradict each other');
  }
  if (!origin.every((_, unknown) => leads.some((lead) => lead[unknown] === totalDegree(lead)))) {
    throw new GeomError(
      'infinite-solutions',
      'the system has infinitely many solutions: add an equation, or fix the value of an unknown',
    );
  }

  // The monomials that no leading monomial divides span the quotient.
  const standard = [origin];
  const positions = new Map([[0, 0]]);
  for (const monomial of standard) {
    for (let unknown = 0; unknown < unknownCount; unknown++) {
      const next = monomial.with(unknown, monomial[unknown] + 1);
      if (leads.some((lead) => divides(lead, next)) || positions.has(basis.keyOf(next))) continue;
      if (standard.length === LIMITS.solutions) throw tooLarge(`it has more than ${LIMITS.solutions} solutions`);
      positions.set(basis.keyOf(next), standard.push(next) - 1);
    }
  }
  const dimension = standard.length;
  const unknownKeys = origin.map((_, unknown) => basis.keyOf(origin.with(unknown, 1)));

  /** Of the linear form Σ weights[i]·unknown[i]. */
  function minimalPolynomial(weights: readonly number[]): Univariate {
    // Each row carries the combination of powers that it stands for, so the first to vanish gives the polynomial.
    const echelon = new Echelon(field, dimension, budget);
    let power: Sparse = { keys: [0], coefficients: [1] };
    for (let exponent = 0; ; exponent++) {
      const row = new Float64Array(2 * dimension + 1);
      for (const [at, key] of power.keys.entries()) row[positions.get(key) as number] = power.coefficients[at];
      row[dimension + exponent] = 1;
      if (!echelon.add(row)) return trim([...row.subarray(dimension)]);
      let product: Sparse = { keys: [], coefficients: [] };
      for (const [unknown, weight] of weights.entries()) {
        if (weight !== 0) product = basis.addMultiple(product, 0, weight, unknownKeys[unknown], power);
      }
      power = basis.reduce(product);
    }
  }

  return {
    dimension,
    minimalPolynomialOf: (unknown) => minimalPolynomial(origin.with(unknown, 1)),
    // A random form takes a different value at each solution.
    countDistinct: () => squarefreePart(field, minimalPolynomial(field.genericValues(unknownCount))).length - 1,
  };
}
