import { and, apply, cofactors, div, formula, less, mul, sub, type Vector } from '@geom/core/formula';
import type { Pixel } from '@geom/runtime/definition/pixel-field.ts';
import type { Measurement } from '@geom/runtime/definition/problem.ts';
import { isBeforeFold, type Lens } from './lens.ts';

/** The offset (Δu, Δv) for which X is a positive multiple of ray + Δu·du + Δv·dv, by Cramer's rule. */
export function reprojection(
  X: Vector,
  { ray, du, dv }: Pixel,
): Required<Pick<Measurement, 'residuals' | 'isVisible'>> {
  // Where the rays end on the plane z = 1, the offset within that plane takes half the arithmetic.
  const isPlanar = ray[2] === 1 && du[2] === 0 && dv[2] === 0;
  const [across, down, depth] = isPlanar
    ? apply(cofactors([du, dv, [0, 0, 1]]), [sub(X[0], mul(X[2], ray[0])), sub(X[1], mul(X[2], ray[1])), X[2]])
    : apply(cofactors([du, dv, ray]), X);
  return { residuals: [div(across, depth), div(down, depth)], isVisible: less(0, depth) };
}

/**
 * The same through an unknown lens. Under the division model, an undistorted radius r is seen at
 * 2r / (1 + √(1 − 4λr²)); past the fold the root is NaN, and the row is no inlier.
 */
export function reprojectionThrough(lens: Lens, X: Vector, pixel: Pixel): ReturnType<typeof reprojection> {
  const { focal, lambda } = lens;
  if (focal === 1 && lambda === 0) return reprojection(X, pixel);
  const [x, y] = [0, 1].map((axis) => mul(X[axis], div(focal, X[2])));
  const distortion = formula`2 / (1 + sqrt(1 - 4*${lambda}*(${x}^2 + ${y}^2)))`;
  return {
    residuals: [x, y].map((value, axis) => formula`(${value}*${distortion} - ${pixel.ray[axis]}) / ${pixel.du[0]}`),
    isVisible: and(less(0, X[2]), isBeforeFold(pixel, lens)),
  };
}
