/** The lens that bundle adjustment refines: COLMAP's `OPENCV` model, of which its simpler ones are special cases. */
import { type Camera, type CameraModel, distortionOf, intrinsicsOf } from '@geom/geometry/camera.ts';

/** In the order in which views come to fix them. `aspect` is fy / fx. */
export const TERMS = ['focal', 'k1', 'k2', 'aspect', 'cx', 'cy', 'p1', 'p2'] as const;

export type Term = (typeof TERMS)[number];
export type Terms = Record<Term, number>;

export interface Lens {
  readonly width: number;
  readonly height: number;
  terms: Terms;
  /** What is expected of each term before any view is read. */
  prior: Terms;
  /** The standard deviation of that. `Infinity` leaves a term free, and one that is left out is held. */
  deviations: Partial<Terms>;
}

/** The terms that each of these models has. */
export const termsOfModels: Partial<Record<Camera['model'], readonly Term[]>> = {
  SIMPLE_PINHOLE: ['focal', 'cx', 'cy'],
  PINHOLE: ['focal', 'aspect', 'cx', 'cy'],
  SIMPLE_RADIAL: ['focal', 'cx', 'cy', 'k1'],
  RADIAL: ['focal', 'cx', 'cy', 'k1', 'k2'],
  OPENCV: TERMS,
};

export function pinholeTerms(focal: number, cx: number, cy: number): Terms {
  return { focal, k1: 0, k2: 0, aspect: 1, cx, cy, p1: 0, p2: 0 };
}

export const hasOwnTerms = ({ model }: Camera): boolean => model in termsOfModels;

/** A lens with every term held. For a model that has other terms, it is the pinhole with the same focal lengths. */
export function lensOf(camera: Camera): Lens {
  const { fx, fy, cx, cy } = intrinsicsOf(camera);
  const [k1 = 0, k2 = 0, p1 = 0, p2 = 0] = hasOwnTerms(camera) ? distortionOf(camera) : [];
  const terms = { focal: fx, k1, k2, aspect: fy / fx, cx, cy, p1, p2 };
  return { width: camera.width, height: camera.height, terms, prior: terms, deviations: {} };
}

/** The simplest that every splatting trainer reads, which `RADIAL` is not. */
function simplestModel({ k1, k2, aspect, p1, p2 }: Terms): CameraModel {
  if (k2 !== 0 || p1 !== 0 || p2 !== 0 || (k1 !== 0 && aspect !== 1)) return 'OPENCV';
  return k1 !== 0 ? 'SIMPLE_RADIAL' : aspect !== 1 ? 'PINHOLE' : 'SIMPLE_PINHOLE';
}

export function cameraOf({ width, height, terms }: Lens, model: Camera['model'] = simplestModel(terms)): Camera {
  const { focal, k1, k2, aspect, cx, cy, p1, p2 } = terms;
  const own = termsOfModels[model] as readonly Term[];
  const focals = own.includes('aspect') ? [focal, aspect * focal] : [focal];
  return { model, width, height, params: [...focals, cx, cy, k1, k2, p1, p2].slice(0, own.length) };
}
