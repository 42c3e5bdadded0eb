import type { AnyModel, Vector3 } from '@geom/geometry/models.ts';
import { homographyMap, invertHomography, type PixelMap, type Placement } from '@geom/geometry/pixel-map.ts';
import { apply, applyTransposed } from '@geom/geometry/vectors.ts';
import type { Lens, Pixel } from './lenses.ts';

/** How the two images of a plane or of a panorama lie on each other. */
export interface Alignment {
  /** From image 1's pixels to image 2's. */
  transfer: PixelMap;
  /** Of both images, on the plane of image 1. For a panorama, the plane has no distortion. */
  placements: Placement[];
}

const unmoved: PixelMap = (x, y) => [x, y];

/** Whether a model with these fields takes pixels to pixels: a homography does, and so does a turn with no move. */
export function isAlignment(fields: readonly string[]): boolean {
  return fields.includes('H') || (fields.includes('R') && !fields.includes('t'));
}

/** `null` for a model that does not take pixels to pixels. `inlier` is in image 1. */
export function alignmentOf({ H, R, t }: AnyModel, lenses: Lens[], inlier: Pixel): Alignment | null {
  if (H) {
    // The plane is on the side of its horizon where the inliers are.
    const side = Math.sign(apply(H, [...inlier, 1])[2]);
    const transfer = homographyMap(H, side);
    // Only a mosaic needs the inverse, which a degenerate H does not have.
    let back: PixelMap | undefined;
    const toPlane: PixelMap = (x, y) => {
      back ??= homographyMap(invertHomography(H), side);
      return back(x, y);
    };
    return {
      transfer,
      placements: [
        { toImage: unmoved, toPlane: unmoved },
        { toImage: transfer, toPlane },
      ],
    };
  }
  if (!R || t) return null;
  const [first, second] = lenses;
  const rayAt = (x: number, y: number): Vector3 => apply(first.inverseK, [x, y, 1]);
  const onPlane = (ray: Vector3 | null): Pixel | null => {
    if (!(ray && ray[2] > 0)) return null;
    const [x, y, w] = apply(first.K, ray);
    return [x / w, y / w];
  };
  return {
    transfer(x, y) {
      const ray = first.rayOf([x, y]);
      return ray && second.pixelOf(apply(R, ray));
    },
    placements: [
      { toImage: (x, y) => first.pixelOf(rayAt(x, y)), toPlane: (x, y) => onPlane(first.rayOf([x, y])) },
      {
        toImage: (x, y) => second.pixelOf(apply(R, rayAt(x, y))),
        toPlane(x, y) {
          const ray = second.rayOf([x, y]);
          return onPlane(ray && applyTransposed(R, ray));
        },
      },
    ],
  };
}
