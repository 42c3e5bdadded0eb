/** Maps from one image's pixels to another's, which a warp calls for each pixel. */
import { refuse } from './arguments.ts';
import type { Matrix3 } from './models.ts';
import { cross, determinant, mapRows, scaled, transposed, unitMatrix } from './vectors.ts';

/** `null` for a pixel that has no counterpart. */
export type PixelMap = (x: number, y: number) => [x: number, y: number] | null;

/** Where an image lies on a plane that it shares with others. */
export interface Placement {
  toImage: PixelMap;
  toPlane: PixelMap;
}

/** A determinant this far below the terms that it sums is lost in their rounding. Units do not change that ratio. */
const SINGULAR = 1e-15;

/** Up to a positive scale, so a pixel in front of the horizon stays in front. */
export function invertHomography(H: Matrix3): Matrix3 {
  const matrix = unitMatrix(H);
  const [a, b, c] = matrix;
  const terms = [0, 1, 2].map((i) => {
    const [j, k] = [(i + 1) % 3, (i + 2) % 3];
    return Math.abs(a[i]) * (Math.abs(b[j] * c[k]) + Math.abs(b[k] * c[j]));
  });
  if (!(Math.abs(determinant(matrix)) > SINGULAR * Math.max(...terms))) {
    refuse('H', 'has no inverse: it maps the plane onto a line or a point.');
  }
  const sign = Math.sign(determinant(matrix));
  return mapRows(transposed([cross(b, c), cross(c, a), cross(a, b)]), (row) => scaled(row, sign));
}

/**
 * Past its horizon, a homography gives a mirror image. With a `side` of 1 or −1, only the pixels whose third coordinate
 * takes that sign are mapped.
 */
export function homographyMap([[a, b, c], [d, e, f], [g, h, i]]: Matrix3, side?: number): PixelMap {
  return (x, y) => {
    const w = g * x + h * y + i;
    return w * (side ?? w) > 0 ? [(a * x + b * y + c) / w, (d * x + e * y + f) / w] : null;
  };
}
