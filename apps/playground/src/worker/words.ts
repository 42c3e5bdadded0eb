import type { AnyModel, Vector3 } from '@geom/geometry/models.ts';
import { length, unit } from '@geom/geometry/vectors.ts';
import { problems } from '@geom/problems';
import type { EstimateResult, Success } from '@geom/ransac/result.ts';
import type { Frame } from '@geom/report/figures/frames.ts';

const list = new Intl.ListFormat('en-GB');
const ways = [
  ['left', 'right'],
  ['up', 'down'],
  ['back', 'forward'],
];

/** The larger components of a direction in a camera's frame, largest first. */
function wayOf(direction: Vector3): string {
  const parts = unit(direction).map((part, axis) => ({ size: Math.abs(part), word: ways[axis][part > 0 ? 1 : 0] }));
  const large = parts.filter(({ size }) => size > 0.3).sort((a, b) => b.size - a.size);
  return list.format(large.map(({ word }) => word));
}

function motionOf({ model, pose }: Success, frames: Frame[]): string {
  const { t, H, F }: AnyModel = model;
  if (frames.length === 2 && pose) {
    const turn = `${((length(pose.rotationVector) * 180) / Math.PI).toFixed(1)}°`;
    if (t && pose.centre) return `The camera moved ${wayOf(pose.centre)}, and turned by ${turn}.`;
    return `The camera stayed in place and turned by ${turn}, as for a panorama.`;
  }
  if (frames.length === 2 && H) return 'One image maps onto the other, as for a flat or a distant scene.';
  if (frames.length === 2 && F) return 'Two views of one scene. A pose and points in 3D need the focal lengths too.';
  if (frames.length === 1 && pose?.centre) {
    return `The camera is at (${pose.centre.map((part) => Number(part.toPrecision(6))).join(', ')}).`;
  }
  return 'A model fits the matches.';
}

function lensOf({ focal, focal1, focal2 }: AnyModel, frames: Frame[]): string | undefined {
  const named = (pixels: number, { width, height, isImage }: Frame): string => {
    const fullFrame = (pixels * Math.hypot(36, 24)) / Math.hypot(width, height);
    return `${pixels.toFixed(0)} px${isImage ? ` (${fullFrame.toFixed(0)} mm on a full frame)` : ''}`;
  };
  const shared = focal ?? (focal1 === focal2 ? focal1 : undefined);
  if (shared) return `The focal length is ${named(shared, frames[0])}.`;
  const each = [focal1, focal2].flatMap((own, image) =>
    own ? [`${named(own, frames[image])} in image ${image + 1}`] : [],
  );
  return each.length > 0 ? `The focal length is ${list.format(each)}.` : undefined;
}

/** A headline, then the details. None for a failure, which has its reason. */
export function wordsOf(result: EstimateResult, frames: Frame[]): string[] {
  if (!result.success) return [];
  const { problem, inliers, stats } = result;
  const counts = `${inliers.length.toLocaleString('en')} of ${stats.matches.toLocaleString('en')}`;
  const support = `${counts} matches agree with the model, ${problem}: ${problems[problem].summary}.`;
  const motion = motionOf(result, frames);
  const headline = result.warnings.length > 0 ? `With a warning: ${motion[0].toLowerCase()}${motion.slice(1)}` : motion;
  return [headline, lensOf(result.model, frames) ?? [], support].flat();
}
