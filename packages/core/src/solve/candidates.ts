import type { Budget } from '../generator/budget.ts';
import { findPlan } from '../generator/plan.ts';
import { Equations, largestPart } from '../reference/equations.ts';
import { Polisher } from '../reference/polish.ts';
import { createReferenceSolver } from '../reference/solve.ts';
import * as big from './big-complex.ts';
import { agreedVerdict } from './census.ts';
import type { ExactSystem } from './exact-system.ts';
import { balancedScales, type Frame, pointFromFrame, roundedCoefficients, systemInFrame } from './frame.ts';
import type { Point } from './precise-equations.ts';

const RESTARTS = 2;
const PATIENCE = 1e8;
const MAX_RANDOM_STARTS = 40_000;
/** Random starts times the system's terms. */
const MAX_RANDOM_WORK = 5e6;

/** The reference path's answers, one of each conjugate pair, or `undefined` if the frame has no resultant matrix. */
export function resultantCandidates(
  original: ExactSystem,
  frame: Frame,
  random: () => number,
  budget: Budget,
): Point[] | undefined {
  const { hidden } = frame;
  const system = systemInFrame(original, frame);
  const { instance, quotient } = agreedVerdict(system, budget);
  const trueFactor = quotient.minimalPolynomialOf(hidden);
  if (trueFactor.length - 1 < quotient.dimension) return undefined;
  const found = findPlan({ instance, hidden, trueFactor, restarts: RESTARTS, patience: PATIENCE, random, budget });
  if (!found) return undefined;
  return createReferenceSolver(found.plan)(roundedCoefficients(system), { maxResidual: Number.POSITIVE_INFINITY })
    .filter(({ im }) => (im.find((part) => part !== 0) ?? 0) >= 0)
    .map(({ re, im }) =>
      pointFromFrame(
        re.map((part, at) => big.fromParts(part, im[at])),
        frame,
      ),
    );
}

/**
 * The distinct limits of Newton's method from random complex starts. The resultant matrix grows quickly with the number
 * of unknowns, and this reaches many systems for which it is too large.
 */
export function* newtonCandidates(original: ExactSystem, random: () => number): Generator<Point> {
  const log2Scales = balancedScales(original);
  const zeros = log2Scales.map(() => 0);
  const frame: Frame = { log2Scales, centre: zeros, hidden: 0, shear: zeros };
  const system = systemInFrame(original, frame);
  const coefficients = Float64Array.from(roundedCoefficients(system));
  const polisher = new Polisher(new Equations(system.equations.map((terms) => terms.map((term) => term.monomial))));
  const seen = new Set<string>();
  for (let start = 0; start < Math.min(MAX_RANDOM_STARTS, MAX_RANDOM_WORK / coefficients.length); start++) {
    const spread = 2 ** (4 * random() - 1);
    const point = Float64Array.from({ length: 2 * zeros.length }, () => spread * (random() - 0.5));
    polisher.polish(coefficients, point);
    if (polisher.settle(coefficients, point) > 1e-12) continue;
    const largest = largestPart(point);
    const key = `${largest.toPrecision(6)} ${point.map((part) => Math.round((1e6 * part) / largest))}`;
    if (seen.has(key)) continue;
    seen.add(key);
    yield pointFromFrame(
      zeros.map((_, at) => big.fromParts(point[2 * at], point[2 * at + 1])),
      frame,
    );
  }
}
