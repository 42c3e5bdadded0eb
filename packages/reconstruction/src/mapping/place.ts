/** The pose of one more view, from its matches to points of the scene. */
import type { Pose } from '@geom/geometry/models.ts';
import { p3p, p4pf } from '@geom/problems';
import { estimateWith } from '@geom/ransac/estimate.ts';
import { unknownLens } from '../lenses/first-guess.ts';
import type { CameraGroup } from '../lenses/groups.ts';
import { cameraOf } from '../lenses/lens.ts';
import { TUNING } from '../tuning.ts';
import type { CheckedView } from '../views.ts';
import type { Scene, ScenePoint } from './scene.ts';

export type Placing = 'placed' | 'no-pose' | 'ambiguous';

const MOST_SAMPLES = 3000;
/** A view that fits under this share of its points through a guessed camera is tried with a focal length of its own. */
const DOUBTFUL_SHARE = 0.7;
/** It keeps that if it then has this many times the inliers. */
const OWN_LENS_GAIN = 1.25;

/** Each keypoint of the view with each point that a partner of it sees. */
function sightingsOf(scene: Scene, view: number): { keypoint: number; point: ScenePoint }[] {
  const { firstOf, starts, partners } = scene.matches;
  const sightings: { keypoint: number; point: ScenePoint }[] = [];
  for (let keypoint = firstOf[view]; keypoint < firstOf[view + 1]; keypoint++) {
    const own = sightings.length;
    for (let at = starts[keypoint]; at < starts[keypoint + 1]; at++) {
      const point = scene.pointOf[partners[at]];
      let earlier = own;
      while (earlier < sightings.length && sightings[earlier].point !== point) earlier++;
      if (point && earlier === sightings.length) sightings.push({ keypoint, point });
    }
  }
  return sightings;
}

export function placeView(scene: Scene, index: number, view: CheckedView, group: CameraGroup, seed: number): Placing {
  const { placingThreshold, leastInliers, leastShare } = TUNING.mapping;
  const { pixels } = scene.matches;
  const sightings = sightingsOf(scene, index);
  const rows = new Float64Array(5 * sightings.length);
  for (const [i, { keypoint, point }] of sightings.entries()) {
    rows[5 * i] = pixels[2 * keypoint];
    rows[5 * i + 1] = pixels[2 * keypoint + 1];
    rows.set(point.position, 5 * i + 2);
  }
  const options = {
    threshold: placingThreshold * view.pixel,
    seed,
    maxIterations: MOST_SAMPLES,
    requireVerified: true,
  };
  let lens = scene.lenses[index];
  let found: { model: Pose | null; inliers: number[]; alternatives: unknown[] } = estimateWith(p3p, rows, {
    ...options,
    camera: cameraOf(lens),
  });
  const isUnseen =
    !view.camera && !view.focal && !group.views.some((other) => scene.poses[other] && scene.lenses[other] === lens);
  if (isUnseen || (group.isGuess && found.inliers.length < DOUBTFUL_SHARE * scene.support[index])) {
    const own = estimateWith(p4pf, rows, { ...options, camera: `${view.width}x${view.height}` });
    const isSound = own.success && !own.warnings.some(({ code }) => code === 'focal-unobservable');
    if (isSound && own.inliers.length >= (isUnseen ? 1 : OWN_LENS_GAIN) * found.inliers.length) {
      const fitted = unknownLens(view, own.model.focal, isUnseen && group.views.length > 1);
      lens = isUnseen ? Object.assign(lens, fitted) : fitted;
      found = own;
    }
  }
  const { model, inliers, alternatives } = found;
  if (!model || inliers.length < Math.max(leastInliers, leastShare * scene.support[index])) return 'no-pose';
  if (alternatives.length > 0) return 'ambiguous';
  scene.lenses[index] = lens;
  scene.place(index, { R: model.R, t: model.t });
  for (const inlier of inliers) scene.attach(sightings[inlier].keypoint, sightings[inlier].point);
  return 'placed';
}
