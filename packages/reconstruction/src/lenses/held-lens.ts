/** A lens that bundle adjustment has no terms for, such as a fisheye, is held. Its pixels are moved to a pinhole's. */
import { type Camera, intrinsicsOf } from '@geom/geometry/camera.ts';
import { createUnprojector } from '@geom/geometry/lens.ts';

/** Rays further from the axis than this are left out, since a pinhole stretches them without bound. It is tan 80°. */
const WIDEST_RAY = 5.67;

/** A pixel of the pinhole, and the factor that takes an error there back to the camera's own pixels. */
export type Straightener = (u: number, v: number) => [u: number, v: number, weight: number] | undefined;

export function straightenerOf(camera: Camera): Straightener {
  const { fx, fy, cx, cy } = intrinsicsOf(camera);
  const unproject = createUnprojector(camera);
  const ray = new Float64Array(6);
  return (u, v) => {
    if (!unproject(u, v, ray) || Math.hypot(ray[0], ray[1]) > WIDEST_RAY) return undefined;
    const area = fx * fy * Math.abs(ray[2] * ray[5] - ray[3] * ray[4]);
    return [cx + fx * ray[0], cy + fy * ray[1], 1 / Math.sqrt(area)];
  };
}
