/** From a model in normalised coordinates to the user's pixels, and back. */
import type { AnyModel, Matrix3 } from '@geom/geometry/models.ts';
import { product, transposed, unitMatrix } from '@geom/geometry/vectors.ts';
import type { ImageNormalisation } from '@geom/runtime/normalisation/images.ts';
import type { Normalisation } from '@geom/runtime/normalisation/normalisation.ts';
import { type Lenses, lensOf } from './lens.ts';

/** From undistorted pixels to the rays (x, y, focal). */
export function fromPixels({ cx, cy, fx, fy }: ImageNormalisation, focal = 1): Matrix3 {
  return [
    [1 / fx, 0, -cx / fx],
    [0, 1 / fy, -cy / fy],
    [0, 0, focal],
  ];
}

export function toPixels({ cx, cy, fx, fy }: ImageNormalisation): Matrix3 {
  return [
    [fx, 0, cx],
    [0, fy, cy],
    [0, 0, 1],
  ];
}

/** The fundamental matrix in pixels, at unit norm, of a matrix that relates the rays (x, y, focal). */
export function pixelFundamental(matrix: Matrix3, lenses: Lenses<number>, { images }: Normalisation): Matrix3 {
  const [first, second] = images.map((image, i) => fromPixels(image, lensOf(lenses, i).focal));
  return unitMatrix(product(transposed(second), product(matrix, first)));
}

export function pixelIntrinsics(lenses: Lenses<number>, { images }: Normalisation): AnyModel {
  const first = lensOf(lenses, 0);
  const second = lensOf(lenses, 1);
  const scale1 = images[0]?.fx;
  const scale2 = images[1]?.fx;
  const focal1 = first.focal * scale1;
  const focal2 = second.focal * scale2;
  const lambda1 = first.lambda / scale1 ** 2;
  const lambda2 = second.lambda / scale2 ** 2;
  return { focal: focal1, lambda: lambda1, focal1, focal2, lambda1, lambda2 };
}

/** The inverse of `pixelIntrinsics`. It is NaN for what the model lacks. */
export function normalisedLenses(model: AnyModel, { images }: Normalisation): Required<Lenses<number>> {
  const [scale1, scale2] = [images[0]?.fx, images[1]?.fx];
  const focal1 = Number(model.focal1 ?? model.focal) / scale1;
  const lambda1 = Number(model.lambda1 ?? model.lambda) * scale1 ** 2;
  const [focal2, lambda2] = [Number(model.focal2) / scale2, Number(model.lambda2) * scale2 ** 2];
  return { focal: focal1, lambda: lambda1, focal1, focal2, lambda1, lambda2 };
}

/** A map between pixels as one between the normalised images. */
export function normalisedMap({ H }: AnyModel, { images }: Normalisation): Matrix3 {
  return product(fromPixels(images[1]), product(H as Matrix3, toPixels(images[0])));
}
