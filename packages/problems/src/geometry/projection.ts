/** What the absolute-pose solvers share: linear equations on a camera matrix, and its pose and focal length. */
import {
  add,
  apply,
  combine,
  cross,
  div,
  dot,
  eliminate,
  type Matrix,
  mul,
  neg,
  nullSpace,
  outer,
  type Scalar,
  scaled,
  sign,
  sqrt,
  squaredNorm,
  toRows,
  transpose,
  type Vector,
} from '@geom/core/formula';
import type { Instance } from '../problem.ts';
import { frameOf } from './rotation.ts';
import { imagePoint, worldPoint } from './row.ts';
import { type State, stateOf } from './state.ts';

/** The vertical and the horizontal line through a row's image point. */
export function linesThrough(row: Vector): Scalar[][] {
  const { x, y } = imagePoint(row);
  return [
    [1, 0, neg(x)],
    [0, 1, neg(y)],
  ];
}

/** lineᵀ·(P·X + p) = 0, as an equation on p and then the entries of P. */
export const incidence = (line: Vector, row: Vector): Scalar[] => [...line, ...outer(line, worldPoint(row))];

/** The camera whose matrix [P p] is a multiple of diag(f, f, 1)·[R t]. */
export function cameraState(P: Matrix, p: Vector, lambda: Scalar = 0): State {
  const handedness = sign(dot(cross(P[0], P[1]), P[2]));
  const across = div(handedness, sqrt(mul(0.5, add(squaredNorm(P[0]), squaredNorm(P[1])))));
  const along = div(handedness, sqrt(squaredNorm(P[2])));
  return stateOf({
    matrix: frameOf(scaled(P[0], handedness), scaled(P[1], handedness)),
    t: [mul(p[0], across), mul(p[1], across), mul(p[2], along)],
    focals: [div(along, across), 1],
    lambdas: [lambda, 0],
  });
}

/** Seven equations on [p, P] leave P in a space of five dimensions, which is the parameter of `p4pf` and `quiver3`. */
export function focalCameraInstance(equations: Matrix): Instance {
  const { solution: translation, constraints } = eliminate(equations, 3);
  const basis = nullSpace(constraints);
  return {
    parameters: transpose(basis).flat(),
    modelAt(solution) {
      const P = combine(basis, [...solution, 1]);
      return { state: cameraState(toRows(P, 3), apply(translation, P)) };
    },
  };
}
