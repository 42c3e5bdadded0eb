/** A calibrated camera above the plane Z = 0, which refracts the rays to the points below it. */
import {
  add,
  and,
  apply,
  combine,
  div,
  less,
  max,
  mul,
  neg,
  type Scalar,
  select,
  sqrt,
  square,
  sub,
} from '@geom/core/formula';
import { imagePoint, worldPoint } from '../geometry/row.ts';
import { calibratedPose } from './absolute.ts';
import type { Family } from './family.ts';
import { reprojection } from './reprojection.ts';

const NEWTON_STEPS = 5;

/**
 * A ray covers the squared horizontal distance `reach` while it falls `thin` in the thinner medium and `dense` in the
 * denser, their index ratio being n ≥ 1. Returns its run for each unit of fall, over that distance, in both media.
 *
 * With σ that share in the thinner medium, Snell's law makes it σ / √(n² + (n² − 1)·σ²·reach) in the denser. The sum
 * of both runs is concave in σ, so Newton's method rises to the root from the paraxial value without overshooting.
 */
function slopesOf(thin: Scalar, dense: Scalar, reach: Scalar, n: Scalar): [Scalar, Scalar] {
  const bend = mul(sub(square(n), 1), reach);
  const ratioAt = (slope: Scalar): Scalar => div(1, sqrt(add(square(n), mul(bend, square(slope)))));
  let slope = div(1, add(thin, mul(dense, div(1, n))));
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const ratio = ratioAt(slope);
    const excess = sub(mul(slope, add(thin, mul(dense, ratio))), 1);
    slope = sub(slope, div(excess, add(thin, mul(dense, ratio, square(mul(n, ratio))))));
  }
  return [slope, mul(slope, ratioAt(slope))];
}

export function refractivePose(): Family {
  return {
    ...calibratedPose(),
    measure({ matrix: R, t }, row, { indexRatio }) {
      const [cx, cy, height] = combine(R, t).map(neg);
      const [X, Y, Z] = worldPoint(row);
      const [dx, dy] = [sub(X, cx), sub(Y, cy)];
      // A point on the camera's side of the plane is seen directly.
      const depth = max(0, neg(Z));
      const fall = sub(sub(height, Z), depth);
      const isCameraDenser = less(indexRatio, 1);
      const [thinSlope, denseSlope] = slopesOf(
        select(isCameraDenser, depth, fall),
        select(isCameraDenser, fall, depth),
        add(square(dx), square(dy)),
        max(indexRatio, div(1, indexRatio)),
      );
      const slope = select(isCameraDenser, denseSlope, thinSlope);
      const measured = reprojection(apply(R, [mul(dx, slope), mul(dy, slope), -1]), imagePoint(row), 1, 0);
      return { ...measured, isVisible: and(measured.isVisible, less(0, height), less(0, fall)) };
    },
  };
}
