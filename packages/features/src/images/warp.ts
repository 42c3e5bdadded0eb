import { type MatrixInput, toMatrix3 } from '@geom/geometry/arguments.ts';
import { homographyMap, invertHomography } from '@geom/geometry/pixel-map.ts';
import { checkWhole, invalidArgument } from '../arguments.ts';
import { featureLimits } from '../limits.ts';
import { checkPixelCount } from '../photographs/format.ts';
import { checkPixels, type Pixels } from '../pixels.ts';
import { remap } from './remap.ts';

export interface WarpOptions {
  /** The size of the new image. */
  width: number;
  height: number;
  /** Whether `H` takes the new image's pixels to the given one's, as with OpenCV's `WARP_INVERSE_MAP`. */
  inverse?: boolean;
}

/**
 * The image in which `H` puts each of these pixels, as OpenCV's `warpPerspective` gives it, but with the first pixel's
 * centre at (0.5, 0.5). Where `H` reduces the image, it is averaged. What it does not cover is black, or transparent.
 *
 * @example
 * // The H of a result takes image 1 to image 2, so its inverse aligns image 2 to image 1.
 * const aligned = warpImage(image2, result.model.H, { width: image1.width, height: image1.height, inverse: true });
 */
export function warpImage(pixels: Pixels, H: MatrixInput, options: WarpOptions): Pixels {
  checkPixels(pixels);
  const matrix = toMatrix3(H, 'H');
  if (typeof options !== 'object' || options === null) throw invalidArgument('options', '{ width, height }', options);
  const { width, height, inverse = false } = options;
  checkWhole('width', width, 1, featureLimits.side);
  checkWhole('height', height, 1, featureLimits.side);
  if (typeof inverse !== 'boolean') throw invalidArgument('inverse', 'true or false', inverse);
  checkPixelCount('The warped image', width, height);
  return remap(pixels, homographyMap(inverse ? matrix : invertHomography(matrix)), { width, height });
}
