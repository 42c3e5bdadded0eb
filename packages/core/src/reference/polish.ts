import { type Equations, largestPart, modulus } from './equations.ts';

const MAX_STEPS = 24;
/** Newton's method may climb before it converges, so a few steps that bring no gain are allowed. */
const MAX_SETBACKS = 3;
/** Below this relative residual a step without gain is rounding error, and ends the iteration. */
const CONVERGED = 1e-14;
/** An equation whose terms all vanish at the solution is weighted as if each unknown were this share of the largest. */
const WEIGHT_FLOOR = 1e-6;
/** A coordinate below this share of the largest may be a zero. */
const NEGLIGIBLE = 1e-7;

/** Gauss-Newton on the original equations, each weighted by the size of its terms. */
export class Polisher {
  private readonly equations: Equations;
  private readonly trial: Float64Array;
  /** The weighted Jacobian's columns and then the values, and the rows of R in their QR factorisation. */
  private readonly columns: Float64Array[];
  private readonly triangle: Float64Array[];
  private readonly step: Float64Array;

  constructor(equations: Equations) {
    this.equations = equations;
    this.trial = new Float64Array(2 * equations.unknownCount);
    this.step = new Float64Array(2 * equations.unknownCount);
    this.columns = [...equations.jacobian, equations.values];
    this.triangle = equations.jacobian.map(() => new Float64Array(2 * this.columns.length));
  }

  /** Moves `point` to the best iterate. */
  polish(coefficients: Float64Array, point: Float64Array): void {
    const { equations, trial, step } = this;
    trial.set(point);
    let best = Number.POSITIVE_INFINITY;
    for (let steps = 0, setbacks = 0; steps <= MAX_STEPS; steps++) {
      const residual = equations.evaluate(coefficients, trial, WEIGHT_FLOOR * largestPart(trial));
      if (residual < best) {
        best = residual;
        point.set(trial);
        if (residual < Number.EPSILON / 4) return;
      } else if (best < CONVERGED || ++setbacks > MAX_SETBACKS) return;
      equations.differentiate(coefficients);
      this.solveStep();
      for (let at = 0; at < trial.length; at++) trial[at] -= step[at];
    }
  }

  /**
   * The relative residual of `point`. An equation such as x·y = 0 has a residual of 1 unless x is exactly zero, so
   * negligible coordinates are set to zero, smallest first, where that lowers it.
   */
  settle(coefficients: Float64Array, point: Float64Array): number {
    const { equations, trial } = this;
    let best = equations.evaluate(coefficients, point);
    if (best < CONVERGED) return best;
    const negligible = NEGLIGIBLE * Math.max(1, largestPart(point));
    const sizeOf = (unknown: number): number => modulus(point[2 * unknown], point[2 * unknown + 1]);
    const small = equations.jacobian.map((_, unknown) => unknown).filter((unknown) => sizeOf(unknown) < negligible);
    trial.set(point);
    for (const unknown of small.sort((a, b) => sizeOf(a) - sizeOf(b))) {
      const residual = equations.evaluate(coefficients, trial.fill(0, 2 * unknown, 2 * unknown + 2));
      if (residual >= best) continue;
      best = residual;
      point.set(trial);
    }
    return best;
  }

  /**
   * Sets `step` to the weighted least-squares solution of J·step = f, by modified Gram-Schmidt, which overwrites both.
   * Where J is singular the step is not finite.
   */
  private solveStep(): void {
    const { columns, triangle, step } = this;
    const { sizes, unknownCount } = this.equations;
    for (const column of columns) {
      for (let at = 0; at < column.length; at++) if (sizes[at >> 1] > 0) column[at] /= sizes[at >> 1];
    }
    for (let pivot = 0; pivot < unknownCount; pivot++) {
      const axis = columns[pivot];
      let squaredLength = 0;
      for (let at = 0; at < axis.length; at++) squaredLength += axis[at] * axis[at];
      for (let later = pivot + 1; later <= unknownCount; later++) {
        const column = columns[later];
        let re = 0;
        let im = 0;
        for (let at = 0; at < axis.length; at += 2) {
          re += axis[at] * column[at] + axis[at + 1] * column[at + 1];
          im += axis[at] * column[at + 1] - axis[at + 1] * column[at];
        }
        re /= squaredLength;
        im /= squaredLength;
        for (let at = 0; at < axis.length; at += 2) {
          column[at] -= re * axis[at] - im * axis[at + 1];
          column[at + 1] -= re * axis[at + 1] + im * axis[at];
        }
        triangle[pivot][2 * later] = re;
        triangle[pivot][2 * later + 1] = im;
      }
    }
    for (let pivot = unknownCount - 1; pivot >= 0; pivot--) {
      const row = triangle[pivot];
      let re = row[step.length];
      let im = row[step.length + 1];
      for (let at = 2 * pivot + 2; at < step.length; at += 2) {
        re -= row[at] * step[at] - row[at + 1] * step[at + 1];
        im -= row[at] * step[at + 1] + row[at + 1] * step[at];
      }
      step[2 * pivot] = re;
      step[2 * pivot + 1] = im;
    }
  }
}
