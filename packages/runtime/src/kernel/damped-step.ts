/** One step of Levenberg-Marquardt as a formula, so that the refiner's loop only compares costs. */
import {
  add,
  div,
  dot,
  formula,
  inputs,
  less,
  lowerIndex,
  type Matrix,
  mul,
  neg,
  type Scalar,
  select,
  sub,
  type Vector,
} from '@geom/core/formula';
import type { Formula } from '@geom/core/formula/routine.ts';
import type { Blocks, ParameterLayout } from '../definition/parameters.ts';
import { triangleSize } from './cholesky.ts';

/** The numbers in the normal equations of so many unknowns: the cost, Jᵀ·W·r, and the lower triangle of Jᵀ·W·J. */
export const normalSize = (freedom: number): number => 1 + freedom + triangleSize(freedom);

/** Solves A·x = b by A = L·D·Lᵀ. Only the lower triangle is read. The result is NaN unless A is positive definite. */
function solveSymmetric(A: Matrix, b: Vector): Scalar[] {
  const L: Scalar[][] = [];
  const inversePivots: Scalar[] = [];
  const forward: Scalar[] = [];
  for (const [i, row] of A.entries()) {
    const timesPivots: Scalar[] = [];
    for (let j = 0; j < i; j++) timesPivots.push(sub(row[j], dot(timesPivots, L[j])));
    L.push(timesPivots.map((value, j) => mul(value, inversePivots[j])));
    const pivot = sub(row[i], dot(timesPivots, L[i]));
    inversePivots.push(select(less(0, pivot), div(1, pivot), Number.NaN));
    forward.push(sub(b[i], dot(L[i], forward)));
  }
  const x = forward.map((value, i) => mul(value, inversePivots[i]));
  for (let i = x.length - 1; i > 0; i--) for (let j = 0; j < i; j++) x[j] = sub(x[j], mul(L[i][j], x[i]));
  return x;
}

/**
 * The second argument holds the normal equations, then the damping, then the place in a step of a parameter to leave as
 * it is, or −1. The results are the moved model, and then the fall in cost that the step promises: NaN if there is none.
 */
export function dampedStepFormula(parameters: ParameterLayout, model: Blocks): Formula {
  const size = parameters.freedom;
  const given = inputs('second', normalSize(size) + 2);
  const [damping, held] = given.slice(-2);
  const downhill = given.slice(1, 1 + size).map(neg);
  const damped = downhill.map((_, i) =>
    downhill.map((_, j) => {
      const entry = given[1 + size + lowerIndex(i, j)];
      if (i !== j) return entry;
      return select(less(formula`abs(${held} - ${i})`, 0.5), 1e200, add(entry, mul(damping, add(entry, 1e-6))));
    }),
  );
  const step = solveSymmetric(damped, downhill);
  return { results: [...parameters.flatten(parameters.moved(model, step)), dot(step, downhill)] };
}
