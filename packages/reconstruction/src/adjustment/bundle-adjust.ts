/** Bundle adjustment of a COLMAP model. */
import { describeValue, refuse, toVector3 } from '@geom/geometry/arguments.ts';
import { type Camera, formatCamera } from '@geom/geometry/camera.ts';
import { toCalibratedCamera, toPose } from '@geom/geometry/inputs.ts';
import type { Vector3 } from '@geom/geometry/models.ts';
import type { ColmapModel } from '@geom/io';
import { checkModel } from '@geom/io/datasets/colmap-errors.ts';
import { type Straightener, straightenerOf } from '../lenses/held-lens.ts';
import { cameraOf, hasOwnTerms, type Lens, lensOf, type Term, termsOfModels } from '../lenses/lens.ts';
import { adjust } from './adjust.ts';
import type { Bundle } from './bundle.ts';
import { Kernel } from './kernel.ts';

export interface BundleAdjustOptions {
  /** The scale of Cauchy's loss, in px. Without it, the loss is least squares, as in COLMAP's `bundle_adjuster`. */
  lossScale?: number;
  /** These three are COLMAP's too, with its defaults: true, true and false. */
  refineFocal?: boolean;
  refineDistortion?: boolean;
  refinePrincipalPoint?: boolean;
  /** Default 100. */
  maxIterations?: number;
}

export interface AdjustedModel extends ColmapModel {
  /** The costs are the loss summed over all observations, in px². */
  stats: { initialCost: number; cost: number; observations: number; iterations: number; isConverged: boolean };
}

interface SharedCamera {
  readonly camera: Camera;
  readonly lens: Lens;
  readonly straighten?: Straightener;
}

const TOLERANCE = 1e-7;

function sharedCamera(text: string, name: string, options: BundleAdjustOptions): SharedCamera {
  const { refineFocal = true, refineDistortion = true, refinePrincipalPoint = false } = options;
  const camera = toCalibratedCamera(text, name);
  const lens = lensOf(camera);
  const isFree = (term: Term): boolean =>
    term === 'focal' || term === 'aspect'
      ? refineFocal
      : term === 'cx' || term === 'cy'
        ? refinePrincipalPoint
        : refineDistortion;
  for (const term of termsOfModels[camera.model] ?? []) if (isFree(term)) lens.deviations[term] = Infinity;
  return { camera, lens, straighten: hasOwnTerms(camera) ? undefined : straightenerOf(camera) };
}

/** The bundle of the points that two images or more see, and their ids. */
function bundleOf(model: ColmapModel, cameras: readonly SharedCamera[]): Bundle & { ids: number[] } {
  const tracks = new Map<number, number[]>();
  for (const [image, { observations }] of model.images.entries())
    for (const [id, [u, v]] of observations) {
      if (!Number.isFinite(u + v)) refuse(`model.images[${image}]`, `sees point ${id} at a pixel that is not finite.`);
      const { straighten } = cameras[image];
      const pixel = straighten ? straighten(u, v) : [u, v, 1];
      if (!pixel || !model.points.has(id)) continue;
      if (!tracks.has(id)) tracks.set(id, []);
      tracks.get(id)?.push(image, pixel[0], pixel[1], pixel[2]);
    }
  const kept = [...tracks].filter(([, track]) => track.length > 4);
  const starts = new Int32Array(kept.length + 1);
  for (const [i, [, track]] of kept.entries()) starts[i + 1] = starts[i] + track.length / 4;
  const [seenBy, pixels] = [new Int32Array(starts[kept.length]), new Float64Array(3 * starts[kept.length])];
  const points = new Float64Array(3 * kept.length);
  for (const [i, [id, track]] of kept.entries()) {
    points.set(toVector3(model.points.get(id), 'model.points'), 3 * i);
    for (let from = 0, at = starts[i]; from < track.length; from += 4, at++) {
      seenBy[at] = track[from];
      for (let k = 0; k < 3; k++) pixels[3 * at + k] = track[from + 1 + k];
    }
  }
  const images = model.images.map((image, i) => ({
    pose: toPose(image, `model.images[${i}]`),
    isHeld: false,
    lens: cameras[i].lens,
  }));
  return { images, points, starts, seenBy, pixels, ids: kept.map(([id]) => id) };
}

/**
 * A copy of the model with its poses, cameras and points refined. Images with the same camera string share that camera.
 * The models `SIMPLE_PINHOLE`, `PINHOLE`, `SIMPLE_RADIAL`, `RADIAL` and `OPENCV` are refined, and any other is held.
 */
export function bundleAdjust(model: ColmapModel, options: BundleAdjustOptions = {}): AdjustedModel {
  checkModel(model);
  if (typeof options !== 'object' || options === null)
    refuse('options', `must be an object, and is ${describeValue(options)}.`);
  const { lossScale: scale = Infinity, maxIterations = 100 } = options;
  if (typeof scale !== 'number' || !(scale > 0))
    refuse('lossScale', `must be positive, and is ${describeValue(scale)}.`);
  if (!(Number.isInteger(maxIterations) && maxIterations >= 0))
    refuse('maxIterations', `must be a whole number, and is ${describeValue(maxIterations)}.`);
  const byText = new Map<string, SharedCamera>();
  const cameras = model.images.map(({ camera }, i) => {
    if (!byText.has(camera)) byText.set(camera, sharedCamera(camera, `model.images[${i}].camera`, options));
    return byText.get(camera) as SharedCamera;
  });
  const bundle = bundleOf(model, cameras);
  const stats = adjust(new Kernel(), bundle, { scale, maxIterations, tolerance: TOLERANCE });
  if (!Number.isFinite(stats.initialCost))
    refuse('model', 'has a point in the plane of a camera that sees it, where it has no pixel.');
  const points = new Map(model.points);
  for (const [i, id] of bundle.ids.entries()) points.set(id, [...bundle.points.subarray(3 * i, 3 * i + 3)] as Vector3);
  const images = model.images.map((image, i) => {
    const { camera, lens, straighten } = cameras[i];
    return {
      ...image,
      ...bundle.images[i].pose,
      camera: straighten ? image.camera : formatCamera(cameraOf(lens, camera.model)),
    };
  });
  return { ...model, images, points, stats: { ...stats, observations: bundle.seenBy.length } };
}
