import { type Camera, hasDistortion, intrinsicsOf } from './camera.ts';
import { createDistortion } from './distortion.ts';

/**
 * Writes to `out` the ray (x, y, 1) that the pixel sees, and its Jacobian: x, y, ∂x/∂u, ∂x/∂v, ∂y/∂u, ∂y/∂v.
 * False for a pixel that no such ray reaches: past the fold of the distortion, or at 90° and more. Allocates nothing.
 */
export type Unprojector = (u: number, v: number, out: Float64Array) => boolean;

export function createUnprojector(camera: Camera): Unprojector {
  const { fx, fy, cx, cy } = intrinsicsOf(camera);
  const perU = 1 / fx;
  const perV = 1 / fy;
  if (!hasDistortion(camera)) {
    return (u, v, out) => {
      out[0] = (u - cx) * perU;
      out[1] = (v - cy) * perV;
      out[2] = perU;
      out[3] = 0;
      out[4] = 0;
      out[5] = perV;
      return true;
    };
  }
  const { undistort } = createDistortion(camera);
  return (u, v, out) => {
    if (!undistort((u - cx) * perU, (v - cy) * perV, out)) return false;
    out[2] *= perU;
    out[3] *= perV;
    out[4] *= perU;
    out[5] *= perV;
    return true;
  };
}

/** The pixel that sees the ray (x, y, 1). NaN for a ray that a pincushion division model does not image. */
export function projectToPixel(camera: Camera, x: number, y: number): [u: number, v: number] {
  const { fx, fy, cx, cy } = intrinsicsOf(camera);
  const [distortedX, distortedY] = hasDistortion(camera) ? createDistortion(camera).distort(x, y) : [x, y];
  return [fx * distortedX + cx, fy * distortedY + cy];
}
