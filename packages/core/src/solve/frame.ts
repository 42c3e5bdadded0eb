import { randomWeight } from '../generator/plan.ts';
import type { HiddenForm } from '../system/parse.ts';
import * as big from './big-complex.ts';
import { type ExactSystem, type Fraction, substitute } from './exact-system.ts';
import type { Point } from './precise-equations.ts';

/**
 * Coordinates to solve in: unknown[i] = centre[i] + 2^log2Scales[i]·v[i], and then the hidden form in v takes the
 * place of v[hidden]. The change is made exactly, before the coefficients are rounded.
 */
export interface Frame extends HiddenForm {
  readonly log2Scales: readonly number[];
  readonly centre: readonly number[];
}

const RANDOM_FRAMES = 18;
const BALANCING_SWEEPS = 100;

/** Scales for the unknowns that bring each equation's coefficients closest together, by least squares on logarithms. */
export function balancedScales({ equations, unknownCount }: ExactSystem): number[] {
  const scales = new Array<number>(unknownCount).fill(0);
  // Each equation has a free factor of its own, which centring takes out.
  const rows = equations.flatMap((terms) => {
    const raw = terms.map(({ monomial, coefficient }) => [...monomial, big.log2Of(big.fromInteger(coefficient))]);
    const means = raw[0].map((_, at) => raw.reduce((sum, row) => sum + row[at], 0) / raw.length);
    return raw.map((row) => row.map((value, at) => value - means[at]));
  });
  const product = (a: number, b: number): number => rows.reduce((sum, row) => sum + row[a] * row[b], 0);
  const normal = scales.map((_, a) => [...scales, 0].map((_, b) => product(a, b)));
  for (let sweep = 0; sweep < BALANCING_SWEEPS; sweep++) {
    for (const [unknown, row] of normal.entries()) {
      const slope = scales.reduce((sum, scale, at) => sum + scale * row[at], row[unknownCount]);
      if (row[unknown] > 0) scales[unknown] -= slope / row[unknown];
    }
  }
  return scales.map(Math.round);
}

export function systemInFrame(system: ExactSystem, { log2Scales, centre, hidden, shear }: Frame): ExactSystem {
  const zeros = centre.map(() => 0);
  let changed = system;
  for (const [unknown, scale] of log2Scales.entries()) {
    const weights = zeros.with(unknown, 1).map((weight) => exactly(weight, scale));
    changed = substitute(changed, unknown, weights, exactly(centre[unknown]));
  }
  const unsheared = shear.map((weight, at) => exactly(at === hidden ? 1 : -weight));
  return substitute(changed, hidden, unsheared, exactly(0));
}

/** value·2^log2Factor as a fraction. */
function exactly(value: number, log2Factor = 0): Fraction {
  let [mantissa, exponent] = [value, log2Factor];
  for (; !Number.isInteger(mantissa); exponent--) mantissa *= 2;
  return {
    numerator: BigInt(mantissa) << BigInt(Math.max(exponent, 0)),
    denominator: 1n << BigInt(Math.max(-exponent, 0)),
  };
}

export function pointFromFrame(point: Point, { log2Scales, centre, hidden, shear }: Frame): Point {
  const offset = big.dot(
    shear.map((weight) => big.fromParts(weight, 0)),
    point,
  );
  return point
    .with(hidden, big.subtract(point[hidden], offset))
    .map((coordinate, at) => big.add(big.scale(coordinate, log2Scales[at]), big.fromParts(centre[at], 0)));
}

/**
 * First each plain unknown, which keeps the equations sparse. Then random forms, in turn: as they are, with the origin
 * moved off any special point, zoomed in on one of the `anchors`, and at a random scale.
 */
export function* framesToTry(
  system: ExactSystem,
  first: number,
  anchors: () => readonly Point[],
  random: () => number,
): Generator<Frame> {
  const balanced = balancedScales(system);
  const zeros = balanced.map(() => 0);
  const plain: Frame = { log2Scales: balanced, centre: zeros, hidden: first, shear: zeros };
  for (const attempt of zeros.keys()) yield { ...plain, hidden: (first + attempt) % zeros.length };
  for (let attempt = 0; attempt < RANDOM_FRAMES; attempt++) {
    let { centre, log2Scales } = plain;
    const anchor: Point | undefined = anchors()[Math.floor(random() * anchors().length)];
    if (attempt === 1) centre = balanced.map((scale) => finiteOrZero(randomWeight(random) * 2 ** scale));
    else if (attempt % 3 !== 0 && anchor) {
      centre = anchor.map((coordinate) => finiteOrZero(big.realPart(coordinate)));
      log2Scales = balancedScales(systemInFrame(system, { ...plain, centre, log2Scales: zeros }));
    } else if (attempt > 0) log2Scales = balanced.map((scale) => scale + Math.round(8 * attempt * (random() - 0.5)));
    const hidden = (first + attempt) % zeros.length;
    yield { log2Scales, centre, hidden, shear: zeros.map(() => randomWeight(random)).with(hidden, 0) };
  }
}

const finiteOrZero = (value: number): number => (Number.isFinite(value) ? value : 0);

/** The coefficients as doubles, each equation scaled so that its largest is about 1. */
export function roundedCoefficients({ equations }: ExactSystem): number[] {
  return equations.flatMap((terms) => {
    const values = terms.map((term) => big.fromInteger(term.coefficient));
    const largest = Math.round(values.reduce((max, value) => Math.max(max, big.log2Of(value)), 0));
    return values.map((value) => big.realPart(big.scale(value, -largest)));
  });
}
