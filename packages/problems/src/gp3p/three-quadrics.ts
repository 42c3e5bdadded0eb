import {
  add,
  apply,
  cayleyRotation,
  eliminate,
  formula,
  type Matrix,
  product,
  type Scalar,
  toRows,
} from '@geom/core/formula';
import type { Template } from '@geom/core/template.ts';
import type { Instance } from '@geom/runtime/definition/problem.ts';
import type { TracedPose } from '../common/absolute-pose.ts';
import { withoutTranslation } from '../common/incidences.ts';
import { worldTurn } from '../common/world-turn.ts';
import template from './template.json' with { type: 'json' };

export const threeQuadrics = { system: template as Template, charts: 3 };

/** Σ Aᵢⱼ·Rᵢⱼ + b = 0 in Cayley's parameters: the coefficients of y², yz, z², xy, xz, y, z, x², x and 1. */
function quadricOf(A: Matrix, b: Scalar): Scalar[] {
  const trace = add(A[0][0], A[1][1], A[2][2]);
  const [xx, yy, zz] = [0, 1, 2].map((i) => formula`2*${A[i][i]} - ${trace} + ${b}`);
  const mixed = (i: number, j: number): Scalar => formula`2 * (${A[i][j]} + ${A[j][i]})`;
  const linear = (i: number, j: number): Scalar => formula`2 * (${A[i][j]} - ${A[j][i]})`;
  return [yy, mixed(1, 2), zz, mixed(0, 1), mixed(0, 2), linear(0, 2), linear(1, 0), xx, linear(2, 1), add(trace, b)];
}

/**
 * The rotations that meet three equations on the entries of R and 1. `modelOf` adds the unknowns that were eliminated to
 * get those equations.
 */
export function rotationFromConstraints<Model>(
  constraints: Matrix,
  chart: Scalar,
  modelOf: (R: Matrix) => Model,
): Instance<Model> {
  const turn = worldTurn(chart);
  // With R = S·turn, the sum of A's entries times R's is that of A·turnᵀ's times S's.
  const quadrics = constraints.map((row) =>
    quadricOf(
      toRows(row.slice(0, 9), 3).map((third) => apply(turn, third)),
      row[9],
    ),
  );
  return {
    parameters: eliminate(quadrics, 3).solution.flat(),
    modelAt: (solution) => modelOf(product(cayleyRotation(solution), turn)) as Model & object,
  };
}

/** The poses that meet six equations on t, the entries of R, and 1. */
export function poseFromIncidences(equations: Matrix, chart: Scalar): Instance<TracedPose> {
  const { constraints, translationOf } = withoutTranslation(equations);
  return rotationFromConstraints(constraints, chart, (R) => ({ R, t: translationOf(R) }));
}
