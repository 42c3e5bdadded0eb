import { GeomError } from '../errors.ts';
import type { Monomial } from '../template.ts';
import { LIMITS } from './limits.ts';
import type { ProgramBuilder, Value } from './program.ts';

/** The non-zero coefficients by monomial. A key's character codes are the exponents. */
export type Polynomial = ReadonlyMap<string, Value>;

export const monomialKey = (monomial: Monomial): string => String.fromCharCode(...monomial);
export const totalDegree = (monomial: Monomial): number => monomial.reduce((sum, exponent) => sum + exponent, 0);

function monomialOf(key: string): number[] {
  return key.split('').map((character) => character.charCodeAt(0));
}

function termsOf(polynomial: Polynomial): { monomial: number[]; value: Value }[] {
  return [...polynomial].map(([key, value]) => ({ monomial: monomialOf(key), value }));
}

/** The terms by rising degree, then in the order of the unknowns. */
export function sortedTerms(polynomial: Polynomial): { monomial: Monomial; value: Value }[] {
  return termsOf(polynomial).sort(
    (a, b) =>
      totalDegree(a.monomial) - totalDegree(b.monomial) || (monomialKey(a.monomial) < monomialKey(b.monomial) ? 1 : -1),
  );
}

/** Sparse polynomials in the unknowns, whose coefficients are steps of a program. All work counts against the limits. */
export class PolynomialAlgebra {
  readonly scalars: ProgramBuilder;
  private readonly origin: readonly number[];
  private steps = 0;

  constructor(scalars: ProgramBuilder, unknownCount: number) {
    this.scalars = scalars;
    this.origin = new Array<number>(unknownCount).fill(0);
  }

  constant(value: Value): Polynomial {
    return new Map(value === 0 ? [] : [[monomialKey(this.origin), value]]);
  }

  integer(integer: number): Polynomial {
    return this.constant(this.scalars.integer(integer));
  }

  unknown(index: number): Polynomial {
    return new Map([[monomialKey(this.origin.with(index, 1)), this.scalars.integer(1)]]);
  }

  /** The value of a polynomial that is free of unknowns. */
  constantOf(polynomial: Polynomial): Value | undefined {
    return polynomial.size > 1 ? undefined : polynomial.size === 0 ? 0 : polynomial.get(monomialKey(this.origin));
  }

  sum(addends: readonly Polynomial[]): Polynomial {
    const sum = new Map<string, Value>();
    for (const addend of addends) {
      this.spend(addend.size);
      for (const [key, value] of addend) this.accumulate(sum, key, value);
    }
    return sum;
  }

  negate(polynomial: Polynomial): Polynomial {
    return this.mapCoefficients(polynomial, (value) => -value);
  }

  subtract(a: Polynomial, b: Polynomial): Polynomial {
    return this.sum([a, this.negate(b)]);
  }

  multiply(a: Polynomial, b: Polynomial): Polynomial {
    this.spend(a.size * b.size);
    const product = new Map<string, Value>();
    if (a.size === 0 || b.size === 0) return product;
    const [termsA, termsB] = [termsOf(a), termsOf(b)];
    const degree = [termsA, termsB]
      .map((terms) => terms.reduce((max, term) => Math.max(max, totalDegree(term.monomial)), 0))
      .reduce((first, second) => first + second);
    if (degree > LIMITS.degree)
      throw new GeomError('limit-exceeded', `the degree passes the limit of ${LIMITS.degree}`);
    for (const left of termsA) {
      for (const right of termsB) {
        const key = monomialKey(left.monomial.map((exponent, index) => exponent + right.monomial[index]));
        this.accumulate(product, key, this.scalars.multiply(left.value, right.value));
      }
    }
    return product;
  }

  divide(dividend: Polynomial, divisor: Polynomial): Polynomial {
    const constant = this.constantOf(divisor);
    if (constant === undefined) throw new GeomError('syntax', 'cannot divide by an unknown: multiply through instead');
    if (constant === 0) throw new GeomError('syntax', 'division by zero');
    return this.mapCoefficients(dividend, (value) => this.scalars.divide(value, constant));
  }

  power(base: Polynomial, exponent: number): Polynomial {
    if (exponent < 0) return this.divide(this.integer(1), this.power(base, -exponent));
    let power = this.integer(1);
    for (let factors = 0; factors < exponent; factors++) power = this.multiply(power, base);
    return power;
  }

  differentiate(polynomial: Polynomial, unknown: number): Polynomial {
    this.spend(polynomial.size);
    const derivative = new Map<string, Value>();
    for (const { monomial, value } of termsOf(polynomial)) {
      const exponent = monomial[unknown];
      if (exponent === 0) continue;
      const coefficient = this.scalars.multiply(this.scalars.integer(exponent), value);
      derivative.set(monomialKey(monomial.with(unknown, exponent - 1)), coefficient);
    }
    return derivative;
  }

  /** `polynomial` with `replacement` in the place of an unknown, by Horner's rule. */
  substitute(polynomial: Polynomial, unknown: number, replacement: Polynomial): Polynomial {
    const byPower = Array.from({ length: LIMITS.degree + 1 }, () => new Map<string, Value>());
    for (const { monomial, value } of termsOf(polynomial)) {
      byPower[monomial[unknown]].set(monomialKey(monomial.with(unknown, 0)), value);
    }
    return byPower.reduceRight<Polynomial>((high, low) => this.sum([this.multiply(high, replacement), low]), new Map());
  }

  /** Counts one operation on `terms` terms, before it is done. */
  spend(terms: number): void {
    this.steps += terms + 1;
    if (this.steps > LIMITS.expansionSteps) {
      throw new GeomError('limit-exceeded', `multiplying out takes more than ${LIMITS.expansionSteps} steps`);
    }
  }

  private mapCoefficients(polynomial: Polynomial, change: (value: Value) => Value): Polynomial {
    this.spend(polynomial.size);
    return new Map([...polynomial].map(([key, value]) => [key, change(value)]));
  }

  private accumulate(target: Map<string, Value>, key: string, value: Value): void {
    const sum = this.scalars.add(target.get(key) ?? 0, value);
    if (sum === 0) target.delete(key);
    else target.set(key, sum);
  }
}
