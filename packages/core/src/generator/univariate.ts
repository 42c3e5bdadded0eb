import type { PrimeField } from '../system/prime-field.ts';

/** Coefficients over a prime field, lowest power first, with no zero at the end. The zero polynomial is empty. */
export type Univariate = readonly number[];

export function trim(coefficients: readonly number[]): Univariate {
  return coefficients.slice(0, coefficients.findLastIndex((coefficient) => coefficient !== 0) + 1);
}

export function evaluate(field: PrimeField, polynomial: Univariate, x: number): number {
  return polynomial.reduceRight((value, coefficient) => field.add(field.multiply(value, x), coefficient), 0);
}

function divide(field: PrimeField, a: Univariate, b: Univariate): { quotient: Univariate; remainder: Univariate } {
  const remainder = [...a];
  const quotient: number[] = [];
  const inverseLead = field.invert(b[b.length - 1]);
  for (let shift = a.length - b.length; shift >= 0; shift--) {
    const factor = field.multiply(remainder[shift + b.length - 1], inverseLead);
    quotient.unshift(factor);
    for (let power = 0; power < b.length; power++) {
      remainder[shift + power] = field.subtract(remainder[shift + power], field.multiply(factor, b[power]));
    }
  }
  return { quotient, remainder: trim(remainder) };
}

function gcd(field: PrimeField, a: Univariate, b: Univariate): Univariate {
  if (b.length > 0) return gcd(field, b, divide(field, a, b).remainder);
  return a.map((coefficient) => field.divide(coefficient, a[a.length - 1]));
}

export function areCoprime(field: PrimeField, a: Univariate, b: Univariate): boolean {
  return gcd(field, a, b).length === 1;
}

/** The polynomial with the same roots and leading coefficient, each root simple. */
export function squarefreePart(field: PrimeField, polynomial: Univariate): Univariate {
  const derivative = polynomial.slice(1).map((coefficient, power) => field.multiply(coefficient, power + 1));
  return divide(field, polynomial, gcd(field, polynomial, derivative)).quotient;
}

/** The polynomial that takes `values[i]` at `start + i`, by Newton's divided differences. */
export function interpolate(field: PrimeField, start: number, values: readonly number[]): Univariate {
  const differences = [...values];
  for (let order = 1; order < values.length; order++) {
    const inverseGap = field.invert(order);
    for (let at = values.length - 1; at >= order; at--) {
      differences[at] = field.multiply(field.subtract(differences[at], differences[at - 1]), inverseGap);
    }
  }
  const result = values.map(() => 0);
  for (let at = values.length - 1; at >= 0; at--) {
    const node = field.add(start, at);
    for (let power = values.length - 1 - at; power >= 0; power--) {
      result[power] = field.subtract(
        power > 0 ? result[power - 1] : differences[at],
        field.multiply(result[power], node),
      );
    }
  }
  return trim(result);
}
