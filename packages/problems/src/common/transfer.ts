/** Two views that a 3×3 matrix maps onto each other, measured by the transfer error in the second image. */
import { and, apply, type Matrix, product as matrixProduct, plus, toRows } from '@geom/core/formula';
import type { AnyModel, Matrix3 } from '@geom/geometry/models.ts';
import { mapRows, product, scaled, unitMatrix } from '@geom/geometry/vectors.ts';
import { type Manifold, rotation } from '@geom/runtime/definition/manifolds.ts';
import type { Measurement, ModelDefinition } from '@geom/runtime/definition/problem.ts';
import type { Normalisation } from '@geom/runtime/normalisation/normalisation.ts';
import { isBeforeFold, type Lenses, type LensParameters, lensOf, throughLens } from './lens.ts';
import { fromPixels, normalisedLenses, normalisedMap, pixelIntrinsics, toPixels } from './pixel-forms.ts';
import { reprojectionThrough } from './reprojection.ts';
import type { TwoViewRow } from './rows.ts';

export function transfer(matrix: Matrix, lenses: Lenses, { first, second }: TwoViewRow): Measurement {
  const lens = lensOf(lenses, 0);
  const moved = apply(matrix, throughLens(first, lens).ray);
  const { residuals, isVisible } = reprojectionThrough(lensOf(lenses, 1), moved, second);
  return { residuals, isVisible: and(isVisible, isBeforeFold(first, lens)) };
}

/** In pixels, with H33 = 1 as OpenCV has it, unless the first image's corner maps to infinity. */
export function pixelHomography(matrix: Matrix3, { images }: Normalisation): Matrix3 {
  const H = unitMatrix(product(toPixels(images[1]), product(matrix, fromPixels(images[0]))));
  const corner = H[2][2];
  return Math.abs(corner) > 1e-12 ? mapRows(H, (row) => [row[0] / corner, row[1] / corner, row[2] / corner]) : H;
}

/**
 * An invertible 3×3 matrix up to scale. A step Δ, whose last entry is zero, takes H to H·(I + Δ). Each of its numbers moves
 * only three entries, which makes the normal equations far cheaper than those of a step along the unit sphere.
 */
const projectivity: Manifold<Matrix, Matrix3> = {
  shape: [3, 3],
  freedom: 8,
  move: (H, step) => matrixProduct(H, toRows([...step, 0], 3)).map((row, i) => plus(H[i], row)),
};

/** The model's H has the sign that gives its inliers positive depth. */
export function homography(
  lambdas: LensParameters = {},
): ModelDefinition<TwoViewRow, { H: typeof projectivity } & LensParameters> {
  return {
    parameters: { H: projectivity, ...lambdas },
    measure: (model, row) => transfer(model.H, model, row),
    report: ({ H }, normalisation) => ({ H: pixelHomography(H, normalisation) }),
    readModel(model, normalisation) {
      const H = unitMatrix(normalisedMap(model, normalisation));
      return [H, mapRows(H, (row) => scaled(row, -1))].map((signed) => ({ H: signed }));
    },
  };
}

/** A camera that only turned. */
export function pureRotation(
  lenses: LensParameters = {},
): ModelDefinition<TwoViewRow, { R: typeof rotation } & LensParameters> {
  return {
    parameters: { R: rotation, ...lenses },
    measure: (model, row) => transfer(model.R, model, row),
    report: (model, normalisation) => ({ R: model.R, ...pixelIntrinsics(model, normalisation) }),
    readModel: (model: AnyModel, normalisation) => [
      { R: model.R as Matrix3, ...normalisedLenses(model, normalisation) },
    ],
  };
}
