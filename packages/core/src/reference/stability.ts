import seedrandom from 'seedrandom';
import { GeomError } from '../errors.ts';
import { coefficientsOf } from '../system/coefficients.ts';
import { realRing } from '../system/real-ring.ts';
import type { Template } from '../template.ts';
import { Equations, modulus } from './equations.ts';
import { createReferenceSolver } from './solve.ts';

export interface StabilityOptions {
  readonly instances: number;
  readonly seed: number;
  readonly polish: boolean;
}

export interface Stability {
  /** Of log₁₀ of the normalised residual, over every solution of every instance. */
  readonly meanLog10: number;
  readonly medianLog10: number;
  /** Instances in which no solution has a normalised residual within 10⁻³. */
  readonly failurePercent: number;
  /** Solutions kept, on average. */
  readonly roots: number;
  /** Mean time from the parameters to the solutions. */
  readonly microseconds: number;
}

const FAILURE_RESIDUAL = 1e-3;
/** An exact zero has no logarithm, so no residual counts as less than the unit roundoff. */
const SMALLEST_RESIDUAL = Number.EPSILON / 2;
const MAX_INSTANCES = 1_000_000;

/**
 * The paper's experiment, on the reference path. The parameters are standard normal, the r best candidates are kept
 * however bad, and the residual of a solution x is max |fᵢ(x)| / ‖x‖ on the equations as the system file has them.
 */
export function measureStability(template: Template, { instances, seed, polish }: StabilityOptions): Stability {
  if (!Number.isInteger(instances) || instances < 1 || instances > MAX_INSTANCES) {
    throw new GeomError(
      'invalid-argument',
      `instances must be a whole number from 1 to ${MAX_INSTANCES}, found ${instances}`,
    );
  }
  const random = seedrandom(`stability ${seed}`);
  const normal = (): number => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const solve = createReferenceSolver(template);
  const equations = new Equations(template.supports);
  const logs: number[] = [];
  let failures = 0;
  let milliseconds = 0;
  for (let instance = 0; instance < instances; instance++) {
    const parameters = template.parameters.map(normal);
    const started = performance.now();
    const coefficients = Float64Array.from(coefficientsOf(template, realRing, parameters));
    const solutions = solve(coefficients, { polish, maxResidual: Number.POSITIVE_INFINITY });
    milliseconds += performance.now() - started;

    const residuals = solutions.map(({ re, im }) => {
      const point = Float64Array.from(re.flatMap((part, unknown) => [part, im[unknown]]));
      equations.evaluate(coefficients, point);
      const { values, sizes } = equations;
      const worst = Math.max(...sizes.map((_, equation) => modulus(values[2 * equation], values[2 * equation + 1])));
      return worst === 0 ? 0 : worst / Math.hypot(...point);
    });
    if (residuals.every((residual) => residual > FAILURE_RESIDUAL)) failures++;
    logs.push(...residuals.map((residual) => Math.log10(Math.max(residual, SMALLEST_RESIDUAL))));
  }
  const sorted = Float64Array.from(logs).sort();
  return {
    meanLog10: sorted.reduce((sum, log) => sum + log, 0) / sorted.length,
    medianLog10: (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2,
    failurePercent: (100 * failures) / instances,
    roots: sorted.length / instances,
    microseconds: (1000 * milliseconds) / instances,
  };
}
