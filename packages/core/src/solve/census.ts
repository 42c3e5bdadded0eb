import { GeomError } from '../errors.ts';
import { Budget } from '../generator/budget.ts';
import type { Instance } from '../generator/instance.ts';
import { type Quotient, quotientOf } from '../generator/quotient.ts';
import { squarefreePart, type Univariate } from '../generator/univariate.ts';
import type { PrimeField } from '../system/prime-field.ts';
import {
  clearDenominators,
  type ExactEquation,
  type ExactSystem,
  type Fraction,
  modularImages,
} from './exact-system.ts';

/** What exact arithmetic says of a system, before any solution is looked for. */
export interface Census {
  /** The number of distinct solutions. */
  readonly count: number;
  /** A system with the same solutions, all of them simple. */
  readonly simple: ExactSystem;
}

interface Verdict {
  readonly instance: Instance;
  readonly quotient: Quotient;
  readonly count: number;
}

const MAX_RADICAL_STEPS = 1e9;

/** Throws if the system has no solutions, infinitely many, or too many. */
export function takeCensus(system: ExactSystem): Census {
  const { instance, quotient, count } = agreedVerdict(system);
  if (count === quotient.dimension) return { count, simple: system };

  // Seidenberg's lemma: with a squarefree equation in each single unknown, no solution is multiple.
  const budget = new Budget('separating its multiple solutions', MAX_RADICAL_STEPS);
  const added: ExactEquation[] = [];
  for (let unknown = 0; unknown < system.unknownCount; unknown++) {
    const minimal = quotient.minimalPolynomialOf(unknown);
    const { length } = squarefreePart(instance.field, minimal);
    if (length < minimal.length) added.push(squarefreeEliminant(system, unknown, length, budget));
  }
  return { count, simple: { ...system, equations: [...system.equations, ...added] } };
}

/** A prime can be unlucky for a system, so a verdict stands only when a second prime gives it too. */
export function agreedVerdict(system: ExactSystem, budget?: Budget): Verdict {
  const seen = new Set<string>();
  for (const images = modularImages(system); ; ) {
    const verdict = verdictOf(images.next().value, budget);
    const key = verdict instanceof GeomError ? verdict.code : `${verdict.count} ${verdict.quotient.dimension}`;
    if (!seen.has(key)) seen.add(key);
    else if (verdict instanceof GeomError) throw verdict;
    else return verdict;
  }
}

function verdictOf(instance: Instance, budget?: Budget): Verdict | GeomError {
  try {
    const quotient = quotientOf(instance, budget);
    return { instance, quotient, count: quotient.countDistinct() };
  } catch (error) {
    if (error instanceof GeomError && error.code !== 'limit-exceeded') return error;
    throw error;
  }
}

/**
 * The rational polynomial, of `length` coefficients, whose simple roots are the values of one unknown. Its images
 * modulo primes are joined by Chinese remaindering until the fractions they suggest also fit the next prime.
 */
function squarefreeEliminant(system: ExactSystem, unknown: number, length: number, budget: Budget): ExactEquation {
  const origin = new Array<number>(system.unknownCount).fill(0);
  let residues = new Array<bigint>(length).fill(0n);
  let modulus = 1n;
  for (const images = modularImages(system); ; ) {
    const instance = images.next().value;
    const { field } = instance;
    const image = squarefreePart(field, quotientOf(instance, budget).minimalPolynomialOf(unknown));
    if (image.length !== length) continue;
    const fractions = fractionsThatFit(residues, modulus, field, image);
    if (fractions) {
      return clearDenominators(
        fractions.map((coefficient, power) => ({ monomial: origin.with(unknown, power), coefficient })),
      );
    }
    const inverse = field.invert(field.fromBigInt(modulus));
    residues = residues.map((residue, power) => {
      const lift = field.multiply(field.subtract(image[power], field.fromBigInt(residue)), inverse);
      return residue + modulus * BigInt(lift);
    });
    modulus *= BigInt(field.prime);
  }
}

function fractionsThatFit(
  residues: bigint[],
  modulus: bigint,
  field: PrimeField,
  image: Univariate,
): Fraction[] | undefined {
  const fractions: Fraction[] = [];
  for (const [power, residue] of residues.entries()) {
    const fraction = smallestFraction(residue, modulus);
    if (field.divide(field.fromBigInt(fraction.numerator), field.fromBigInt(fraction.denominator)) !== image[power])
      return undefined;
    fractions.push(fraction);
  }
  return fractions;
}

/** Rational reconstruction: Euclid's algorithm, stopped where the remainder falls below √(modulus / 2). */
function smallestFraction(residue: bigint, modulus: bigint): Fraction {
  let [previous, numerator, previousFactor, denominator] = [modulus, residue, 0n, 1n];
  while (2n * numerator * numerator > modulus) {
    const quotient = previous / numerator;
    [previous, numerator] = [numerator, previous - quotient * numerator];
    [previousFactor, denominator] = [denominator, previousFactor - quotient * denominator];
  }
  return denominator < 0n ? { numerator: -numerator, denominator: -denominator } : { numerator, denominator };
}
