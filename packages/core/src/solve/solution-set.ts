import type { BigComplex } from './big-complex.ts';
import * as big from './big-complex.ts';
import type { ExactSystem } from './exact-system.ts';
import { type Point, PreciseEquations } from './precise-equations.ts';

/** A coordinate has settled when a Newton step moves it by less than 2^−SETTLED_BITS of itself. */
const SETTLED_BITS = 150;
const RESIDUAL_BITS = 270;
const PLAIN_STEPS = 12;
/** Towards a cluster of solutions Newton's method gains about a bit a step, until it can tell them apart. */
const DEFLATED_STEPS = 150;
/** Multiplications, after which no more candidates are tried. */
const MAX_WORK = 4e6;

/**
 * The solutions confirmed so far. A candidate counts only once Newton's method has converged on it to some 80 digits,
 * so each member is a true solution and no two are the same. The system's solutions must be simple.
 */
export class SolutionSet {
  readonly points: Point[] = [];
  private readonly equations: PreciseEquations;
  private readonly random: () => number;
  private work = 0;

  constructor(system: ExactSystem, random: () => number) {
    this.equations = new PreciseEquations(system);
    this.random = random;
  }

  get isExhausted(): boolean {
    return this.work > MAX_WORK;
  }

  /** Adds the solution that `candidate` approximates, and its conjugate. False if that gives nothing new. */
  confirm(candidate: Point): boolean {
    return this.add(this.converge(candidate, PLAIN_STEPS, (_, step) => step));
  }

  /**
   * Searches from near `start` for a solution not yet known. This is Newton's method on f(x) / Π ℓ(x − known), for a
   * random linear form ℓ, which is the plain step divided by 1 − Σ ℓ(step) / ℓ(x − known).
   */
  searchFrom(start: Point): boolean {
    const noise = (size: number): BigComplex =>
      big.fromParts(size * (this.random() - 0.5), size * (this.random() - 0.5));
    // Off the real axis, since from a real point every step is real.
    const moved = start.map((coordinate) =>
      big.isZero(coordinate) ? noise(1e-3) : big.add(coordinate, big.multiply(coordinate, noise(1e-3))),
    );
    const form = moved.map((coordinate) => big.divide(noise(1), coordinate));
    const knownValues = this.points.map((point) => big.dot(form, point));
    const deflate = (point: Point, step: Point): Point | undefined => {
      this.work += 2 * knownValues.length;
      const [value, change] = [big.dot(form, point), big.dot(form, step)];
      const gaps = knownValues.map((known) => big.subtract(value, known));
      if (gaps.some(big.isZero)) return undefined;
      const divisor = gaps.reduce((rest, gap) => big.subtract(rest, big.divide(change, gap)), big.ONE);
      return big.isZero(divisor) ? undefined : step.map((entry) => big.divide(entry, divisor));
    };
    return this.add(this.converge(moved, DEFLATED_STEPS, deflate));
  }

  private converge(
    start: Point,
    maxSteps: number,
    adjust: (point: Point, step: Point) => Point | undefined,
  ): Point | undefined {
    let point = start;
    for (let steps = 0; steps < maxSteps && !this.isExhausted; steps++) {
      this.work += this.equations.stepCost;
      const plain = this.equations.newtonStep(point);
      const step = plain && adjust(point, plain);
      if (!step) return undefined;
      point = point.map((coordinate, at) => big.subtract(coordinate, step[at]));
      if (point.some((coordinate) => big.log2Of(coordinate) > 2000)) return undefined;
      const solution = this.asSolution(point, plain);
      if (solution) return solution;
    }
    return undefined;
  }

  /** A coordinate that is truly zero never settles on its own scale: it only becomes negligible, and is then set to 0. */
  private asSolution(point: Point, step: Point): Point | undefined {
    const sizes = point.map(big.log2Of);
    const negligible = Math.max(0, ...sizes) - RESIDUAL_BITS;
    const unsettled = sizes.map((size, at) => big.log2Of(step[at]) > size - SETTLED_BITS);
    if (unsettled.some((isMoving, at) => isMoving && Math.max(sizes[at], big.log2Of(step[at])) > negligible))
      return undefined;
    const cuts = [...sizes.filter((size) => size <= negligible).sort((a, b) => b - a), Number.NEGATIVE_INFINITY];
    for (const cut of cuts) {
      const snapped = point.map((coordinate, at) =>
        unsettled[at] || sizes[at] <= cut ? big.ZERO : big.dropNegligiblePart(coordinate, RESIDUAL_BITS - 20),
      );
      this.work += this.equations.stepCost / point.length;
      if (this.equations.log2Residual(snapped) < -RESIDUAL_BITS) return snapped;
    }
    return undefined;
  }

  private add(solution: Point | undefined): boolean {
    if (!solution || this.has(solution)) return false;
    this.points.push(solution);
    const conjugate = solution.map(big.conjugate);
    if (!this.has(conjugate)) this.points.push(conjugate);
    return true;
  }

  private has(solution: Point): boolean {
    return this.points.some((known) =>
      known.every(
        (coordinate, at) => big.log2Of(big.subtract(coordinate, solution[at])) <= big.log2Of(coordinate) - SETTLED_BITS,
      ),
    );
  }
}
