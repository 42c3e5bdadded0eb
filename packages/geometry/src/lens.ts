/** Pixels to rays and back, for any camera. */
import { type Camera, distortionOf, hasDistortion, intrinsicsOf, lensKindOf } from './camera.ts';
import { brownLens, divisionLens, type PerspectiveLens } from './lenses/perspective.ts';
import { writeScaled } from './lenses/plane-map.ts';
import { eucmLens, fisheyeLens, fovLens, sphereLens, type WideLens } from './lenses/wide.ts';

/**
 * Writes to `out` the ray (x, y, 1) that the pixel sees, and its Jacobian: x, y, ∂x/∂u, ∂x/∂v, ∂y/∂u, ∂y/∂v.
 * False for a pixel that no such ray reaches: past the fold of the distortion, or at 90° and more. Allocates nothing.
 */
export type Unprojector = (u: number, v: number, out: Float64Array) => boolean;

/**
 * Writes to `out` the unit ray that the pixel sees, then ∂ray/∂u and ∂ray/∂v: nine numbers. False for a pixel that no
 * ray reaches. Allocates nothing.
 */
export type RayCaster = (u: number, v: number, out: Float64Array) => boolean;

/** The pixel that sees a point of the camera's frame. Null behind a perspective camera, and past a lens's fold. */
export type Projector = (x: number, y: number, z: number) => [u: number, v: number] | null;

/** Whether the camera's model can image rays at 90° and more from its axis, which have no form (x, y, 1). */
export const isWideAngle = (camera: Camera): boolean => !['brown', 'division'].includes(lensKindOf(camera));

const unchanged = (x: number, y: number, out: Float64Array): boolean => writeScaled(x, y, 1, 0, out);

/** Finding a lens's fold takes a scan of its angles, which is done once for each camera. */
const brownLenses = new WeakMap<Camera, PerspectiveLens>();

function perspectiveLensOf(camera: Camera): PerspectiveLens {
  if (!hasDistortion(camera)) return { distort: unchanged, undistort: unchanged };
  const terms = distortionOf(camera);
  if (lensKindOf(camera) === 'division') return divisionLens(terms[0]);
  const lens = brownLenses.get(camera) ?? brownLens(terms);
  brownLenses.set(camera, lens);
  return lens;
}

function wideLensOf(camera: Camera): WideLens {
  const terms = distortionOf(camera);
  switch (camera.model) {
    case 'EQUIRECTANGULAR':
      return sphereLens;
    case 'FOV':
      return fovLens(terms[0]);
    case 'EUCM':
      return eucmLens(terms[0], terms[1]);
    case 'THIN_PRISM_FISHEYE': {
      const [k1, k2, p1, p2, k3, k4, sx, sy] = terms;
      return fisheyeLens({ radial: [k1, k2, k3, k4], tangential: [p1, p2], prism: [sx, 0, sy, 0] });
    }
    case 'RAD_TAN_THIN_PRISM_FISHEYE': {
      // Its tangential pair is in the opposite order to OpenCV's.
      const tangential = [terms[7], terms[6]];
      return fisheyeLens({ radial: terms.slice(0, 6), tangential, prism: terms.slice(8), isChained: true });
    }
    default:
      return fisheyeLens({ radial: terms });
  }
}

/** Any camera's lens, as a map of directions. */
function lensOf(camera: Camera): WideLens {
  if (isWideAngle(camera)) return wideLensOf(camera);
  const { distort, undistort } = perspectiveLensOf(camera);
  const plane = new Float64Array(6);
  return {
    image: (x, y, z, out) => z > 0 && distort(x / z, y / z, out),
    cast(x, y, out) {
      if (!undistort(x, y, plane)) return false;
      for (let axis = 0; axis < 2; axis++) {
        out[axis] = plane[axis];
        out[3 + axis] = plane[2 + 2 * axis];
        out[6 + axis] = plane[3 + 2 * axis];
      }
      out[2] = 1;
      out[5] = 0;
      out[8] = 0;
      return true;
    },
  };
}

export function createRayCaster(camera: Camera): RayCaster {
  const { fx, fy, cx, cy } = intrinsicsOf(camera);
  const { cast } = lensOf(camera);
  return (u, v, out) => {
    if (!cast((u - cx) / fx, (v - cy) / fy, out)) return false;
    const perLength = 1 / Math.sqrt(out[0] * out[0] + out[1] * out[1] + out[2] * out[2]);
    for (let i = 0; i < 3; i++) out[i] *= perLength;
    for (let at = 3; at < 9; at += 3) {
      const along = out[0] * out[at] + out[1] * out[at + 1] + out[2] * out[at + 2];
      const scale = perLength / (at === 3 ? fx : fy);
      for (let i = 0; i < 3; i++) out[at + i] = scale * (out[at + i] - along * out[i]);
    }
    return perLength > 0;
  };
}

export function createUnprojector(camera: Camera): Unprojector {
  if (isWideAngle(camera)) {
    const cast = createRayCaster(camera);
    const ray = new Float64Array(9);
    return (u, v, out) => {
      if (!(cast(u, v, ray) && ray[2] > 1e-9)) return false;
      for (let axis = 0; axis < 2; axis++) {
        out[axis] = ray[axis] / ray[2];
        out[2 + 2 * axis] = (ray[3 + axis] - out[axis] * ray[5]) / ray[2];
        out[3 + 2 * axis] = (ray[6 + axis] - out[axis] * ray[8]) / ray[2];
      }
      return true;
    };
  }
  const { fx, fy, cx, cy } = intrinsicsOf(camera);
  const perU = 1 / fx;
  const perV = 1 / fy;
  const { undistort } = perspectiveLensOf(camera);
  return (u, v, out) => {
    if (!undistort((u - cx) * perU, (v - cy) * perV, out)) return false;
    out[2] *= perU;
    out[3] *= perV;
    out[4] *= perU;
    out[5] *= perV;
    return true;
  };
}

export function createProjector(camera: Camera): Projector {
  const { fx, fy, cx, cy } = intrinsicsOf(camera);
  const { image } = lensOf(camera);
  const point = new Float64Array(6);
  return (x, y, z) =>
    image(x, y, z, point) && Number.isFinite(point[0] + point[1]) ? [fx * point[0] + cx, fy * point[1] + cy] : null;
}

const projectors = new WeakMap<Camera, Projector>();

/** The pixel that sees the ray (x, y, 1). NaN for a ray past the lens's fold. */
export function projectToPixel(camera: Camera, x: number, y: number): [u: number, v: number] {
  const project = projectors.get(camera) ?? createProjector(camera);
  projectors.set(camera, project);
  return project(x, y, 1) ?? [Number.NaN, Number.NaN];
}
