import { add, and, div, less, mul, type Scalar, sqrt, square, squaredNorm, sub, type Vector } from '@geom/core/formula';
import { type ImagePoint, isBeforeFold } from '../geometry/row.ts';
import type { Measurement } from './family.ts';

/**
 * The pixel offset of a point from where a camera images `ray`. Under the division model, an undistorted radius r is
 * seen at 2r / (1 + √(1 − 4λr²)); past the fold the root is NaN, and the row is no inlier.
 */
export function reprojection(ray: Vector, point: ImagePoint, focal: Scalar, lambda: Scalar): Measurement {
  const scale = div(focal, ray[2]);
  const [x, y] = [mul(ray[0], scale), mul(ray[1], scale)];
  const distortion = div(2, add(1, sqrt(sub(1, mul(mul(4, lambda), add(square(x), square(y)))))));
  const across = mul(sub(mul(x, distortion), point.x), div(1, point.a));
  const down = mul(sub(sub(mul(y, distortion), point.y), mul(point.b, across)), div(1, point.c));
  return {
    residuals: [across, down],
    squaredError: squaredNorm([across, down]),
    isVisible: and(less(0, ray[2]), isBeforeFold(point, lambda)),
  };
}
