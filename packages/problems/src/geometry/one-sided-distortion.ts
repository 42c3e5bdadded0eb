/** What the solvers for distortion in the second image alone share. */
import {
  apply,
  eliminate,
  type Matrix,
  mul,
  product,
  type Scalar,
  scaled,
  toRows,
  type Vector,
} from '@geom/core/formula';
import type { Instance, Sample } from '../problem.ts';
import { poseState } from './epipolar.ts';
import { worldTurn } from './rotation.ts';
import { imagePoint, rayOf, squaredRadius } from './row.ts';

/**
 * The coefficients of one epipolar equation: of F's first two rows, of its last row, and of λ times its last row.
 * The first image's ray is turned, because the systems set F33 = 1, and F33 is 0 whenever the optical axes meet.
 */
export function equationParts(row: Vector, turn: Matrix): { upper: Vector; last: Vector; distorted: Vector } {
  const ray = apply(turn, rayOf(imagePoint(row, 0)));
  const second = imagePoint(row, 1);
  return {
    upper: [...scaled(ray, second.x), ...scaled(ray, second.y)],
    last: ray,
    distorted: scaled(ray, squaredRadius(second)),
  };
}

/** F for the first image's own rays, from the nine entries found for the turned ones. */
export const turnedBack = (entries: Vector, turn: Matrix): Matrix => product(toRows(entries, 3), turn);

/** For `e+fl7` and `e+fl7-elim`, whose unknowns start a, b, λ, and which differ in where the focal length comes from. */
export function sevenPointInstance(
  { rows, constants }: Sample,
  focalOf: (F: Matrix, solution: Vector) => Scalar,
): Instance {
  const turn = worldTurn(constants.chart);
  const equations = rows.map((row) => {
    const { upper, last, distorted } = equationParts(row, turn);
    return [...upper, distorted[0], distorted[1], last[0], last[1], distorted[2], last[2]];
  });
  const L = eliminate(equations, 7).solution;
  return {
    parameters: L.flat(),
    modelAt(solution) {
      const [a, b, lambda] = solution;
      const F = turnedBack([...apply(L.slice(0, 6), [mul(lambda, b), a, b, lambda, 1]), a, b, 1], turn);
      return { state: poseState(F, rows, [1, focalOf(F, solution)], [0, lambda]) };
    },
  };
}
