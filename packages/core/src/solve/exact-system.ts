import { Budget, tooLarge } from '../generator/budget.ts';
import { equationsOf, type Instance, type Term } from '../generator/instance.ts';
import { multiplyMonomials } from '../resultant-layout.ts';
import type { Ring } from '../ring.ts';
import { LIMITS } from '../system/limits.ts';
import type { System } from '../system/parse.ts';
import { monomialKey } from '../system/polynomial.ts';
import { primeFields, splitDecimal } from '../system/prime-field.ts';
import { runProgram } from '../system/program.ts';

export type ExactEquation = readonly Term<bigint>[];

/** A numeric system with its denominators cleared, so that nothing about it has been rounded. */
export interface ExactSystem {
  readonly unknownCount: number;
  readonly equations: readonly ExactEquation[];
}

/** The denominator is positive. */
export interface Fraction {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

const MAX_ARITHMETIC_STEPS = 3e8;
const MAX_PRIMES = 400;

export const magnitudeOf = (value: bigint): bigint => (value < 0n ? -value : value);

/** The length of |value| in bits, rounded up to a multiple of four. */
export const bitLength = (value: bigint): number => 4 * magnitudeOf(value).toString(16).length;

function gcd(a: bigint, b: bigint): bigint {
  let [larger, smaller] = [magnitudeOf(a), magnitudeOf(b)];
  while (smaller !== 0n) [larger, smaller] = [smaller, larger % smaller];
  return larger;
}

function checkedLength(value: bigint): number {
  const bits = bitLength(value);
  if (bits > LIMITS.coefficientBits)
    throw tooLarge(`an exact coefficient has more than ${LIMITS.coefficientBits} bits`);
  return bits;
}

function fractionRing(budget: Budget): Ring<Fraction> {
  function reduced(numerator: bigint, denominator: bigint): Fraction {
    budget.spend((checkedLength(numerator) * checkedLength(denominator)) / 16);
    const divisor = denominator < 0n ? -gcd(numerator, denominator) : gcd(numerator, denominator);
    return { numerator: numerator / divisor, denominator: denominator / divisor };
  }
  return {
    literal(text) {
      const { digits, exponent } = splitDecimal(text);
      const power = 10n ** BigInt(Math.abs(exponent));
      return exponent < 0 ? reduced(digits, power) : reduced(digits * power, 1n);
    },
    add: (a, b) => reduced(a.numerator * b.denominator + b.numerator * a.denominator, a.denominator * b.denominator),
    subtract: (a, b) =>
      reduced(a.numerator * b.denominator - b.numerator * a.denominator, a.denominator * b.denominator),
    multiply: (a, b) => reduced(a.numerator * b.numerator, a.denominator * b.denominator),
    divide: (a, b) => reduced(a.numerator * b.denominator, a.denominator * b.numerator),
    negate: (a) => ({ numerator: -a.numerator, denominator: a.denominator }),
  };
}

function commonDenominator(terms: readonly Term<Fraction>[]): bigint {
  let common = 1n;
  for (const { coefficient } of terms) {
    common *= coefficient.denominator / gcd(common, coefficient.denominator);
    checkedLength(common);
  }
  return common;
}

export function clearDenominators(terms: readonly Term<Fraction>[]): ExactEquation {
  const common = commonDenominator(terms);
  return terms
    .map(({ monomial, coefficient }) => ({
      monomial,
      coefficient: coefficient.numerator * (common / coefficient.denominator),
    }))
    .filter((term) => term.coefficient !== 0n);
}

/** `system` must have no parameters. */
export function exactSystemOf(system: System): ExactSystem {
  const ring = fractionRing(new Budget('computing its coefficients exactly', MAX_ARITHMETIC_STEPS));
  const equations = equationsOf(system.supports, runProgram(system.program, ring, []));
  return { unknownCount: system.unknowns.length, equations: equations.map(clearDenominators) };
}

/** The system modulo one prime after another, leaving out those that divide a coefficient. */
export function* modularImages({ unknownCount, equations }: ExactSystem): Generator<Instance, never> {
  for (const field of primeFields(MAX_PRIMES)) {
    const images = equations.map((terms) =>
      terms.map(({ monomial, coefficient }) => ({ monomial, coefficient: field.fromBigInt(coefficient) })),
    );
    if (images.flat().every((term) => term.coefficient !== 0)) yield { field, unknownCount, equations: images };
  }
  throw tooLarge(`its exact analysis needs more than ${MAX_PRIMES} primes`);
}

/** Puts Σ weights[i]·unknown[i] + constant in the place of an unknown, and clears the denominators again. */
export function substitute(
  system: ExactSystem,
  unknown: number,
  weights: readonly Fraction[],
  constant: Fraction,
): ExactSystem {
  const origin = weights.map(() => 0);
  const form = [
    ...weights.map((coefficient, at) => ({ monomial: origin.with(at, 1), coefficient })),
    { monomial: origin, coefficient: constant },
  ];
  const [numerator, denominator] = [clearDenominators(form), commonDenominator(form)];
  const budget = new Budget('changing its unknowns', LIMITS.expansionSteps);
  const equations = system.equations.map((terms) => {
    const degree = terms.reduce((max, term) => Math.max(max, term.monomial[unknown]), 0);
    let result: ExactEquation = [];
    for (let power = degree; power >= 0; power--) {
      const weight = denominator ** BigInt(degree - power);
      const bits = bitLength(weight) + bitLength(result[0]?.coefficient ?? 0n);
      budget.spend((result.length * numerator.length + 1) * (1 + bits / 512));
      const raised = result.flatMap((a) =>
        numerator.map((b) => ({
          monomial: multiplyMonomials(a.monomial, b.monomial),
          coefficient: a.coefficient * b.coefficient,
        })),
      );
      const added = terms
        .filter((term) => term.monomial[unknown] === power)
        .map((term) => ({ monomial: term.monomial.with(unknown, 0), coefficient: term.coefficient * weight }));
      result = collect([...raised, ...added]);
    }
    return result;
  });
  return { ...system, equations };
}

function collect(terms: ExactEquation): ExactEquation {
  const sums = new Map<string, Term<bigint>>();
  for (const { monomial, coefficient } of terms) {
    const key = monomialKey(monomial);
    sums.set(key, { monomial, coefficient: coefficient + (sums.get(key)?.coefficient ?? 0n) });
  }
  return [...sums.values()].filter((term) => term.coefficient !== 0n);
}
