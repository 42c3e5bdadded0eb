/** Many views of one scene with known cameras, as keypoints and their matches. */
import { toCamera } from '@geom/geometry/camera.ts';
import { createProjector } from '@geom/geometry/lens.ts';
import type { Pose, Vector3 } from '@geom/geometry/models.ts';
import { centreOf } from '@geom/geometry/pose.ts';
import { apply, dot, length, plus, product, transposed, unit } from '@geom/geometry/vectors.ts';
import { Random } from './random.ts';
import { shotOf } from './rendering/render.ts';

/** Sideways along a street, around an object, straight ahead, or turning on one spot. */
export type Path = 'street' | 'orbit' | 'forward' | 'spot';

export interface CollectionOptions {
  count: number;
  path?: Path;
  /** A COLMAP camera for all views, or one for each. */
  camera?: string | readonly string[];
  noisePx?: number;
  /** Wrong matches, as a share of the right ones. */
  wrongShare?: number;
  seed?: number;
}

export interface Collection {
  views: { name: string; width: number; height: number; keypoints: number[][] }[];
  matches: { view1: number; view2: number; indices: number[][] }[];
  /** The world's y is down. */
  poses: Pose[];
  points: Vector3[];
  /** For each view, the keypoint of each point that it sees. */
  sightings: Map<number, number>[];
}

const POINTS_OF_A_VIEW = 100;
/** A view sees the points of the views up to this many places away, and is matched with those views. */
const REACH = 4;

function poseOf(path: Path, index: number, random: Random): Pose {
  const wobble = (size: number): Vector3 => [random.within(size), random.within(size), random.within(size)];
  const angle = 0.15 * index;
  const places: Record<Path, () => [centre: Vector3, target: Vector3]> = {
    street: () => [plus([0.7 * index, 0, 0], wobble(0.2)), plus([0.7 * index, 0, 8], wobble(1.2))],
    orbit: () => [plus([8 * Math.sin(angle), -2, -8 * Math.cos(angle)], wobble(0.4)), wobble(0.2)],
    forward: () => [
      [0, 0, 0.6 * index],
      [0, 0, 0.6 * index + 1],
    ],
    spot: () => [
      [0, 0, 0],
      [Math.sin(angle), random.within(0.05), Math.cos(angle)],
    ],
  };
  const { R, t } = shotOf(...places[path](), 1, 1);
  return { R, t };
}

export function makeCollection(options: CollectionOptions): Collection {
  const {
    count,
    path = 'street',
    camera = 'SIMPLE_PINHOLE 1200 800 1000 600 400',
    noisePx = 0.3,
    wrongShare = 0.1,
    seed = 0,
  } = options;
  const random = new Random(`collection ${seed}`);
  const poses = Array.from({ length: count }, (_, index) => poseOf(path, index, random));
  const cameras = poses.map((_, view) => toCamera(typeof camera === 'string' ? camera : camera[view], 'camera'));
  const points = poses.flatMap(({ R, t }, view) =>
    Array.from({ length: POINTS_OF_A_VIEW }, (): Vector3 => {
      const {
        width,
        height,
        params: [focal],
      } = cameras[view];
      const depth = random.between(6.5, 9.5);
      const seen: Vector3 = [
        (depth * random.within(0.7 * width)) / focal,
        (depth * random.within(0.7 * height)) / focal,
        depth,
      ];
      return apply(transposed(R), plus(seen, t, -1));
    }),
  );
  const sightings = poses.map(() => new Map<number, number>());
  const views = poses.map(({ R, t }, view) => {
    const { width, height } = cameras[view];
    const project = createProjector(cameras[view]);
    const keypoints: number[][] = [];
    for (
      let id = Math.max(0, view - REACH) * POINTS_OF_A_VIEW;
      id < Math.min(count, view + REACH + 1) * POINTS_OF_A_VIEW;
      id++
    ) {
      const pixel = project(...plus(apply(R, points[id]), t));
      if (!pixel || !(pixel[0] > 0 && pixel[0] < width && pixel[1] > 0 && pixel[1] < height)) continue;
      sightings[view].set(id, keypoints.push(pixel.map((value) => value + noisePx * random.normal())) - 1);
    }
    return { name: `${view}.jpg`, width, height, keypoints };
  });
  const matches: Collection['matches'] = [];
  for (let view1 = 0; view1 < count; view1++)
    for (let view2 = view1 + 1; view2 < Math.min(count, view1 + REACH + 1); view2++) {
      const indices = [...sightings[view1]].flatMap(([id, own]) =>
        sightings[view2].has(id) ? [[own, sightings[view2].get(id) as number]] : [],
      );
      for (let left = Math.round(wrongShare * indices.length); left > 0; left--)
        indices.push([view1, view2].map((view) => Math.floor(random.between(0, views[view].keypoints.length))));
      matches.push({ view1, view2, indices });
    }
  return { views, matches, poses, points, sightings };
}

/** In degrees, the largest error of any two views' relative rotation, or of the direction from one to the other. */
export function worstPoseError(found: readonly Pose[], truth: readonly Pose[]): number {
  const relative = (poses: readonly Pose[], a: number, b: number): Pose => ({
    R: product(poses[b].R, transposed(poses[a].R)),
    t: unit(plus(apply(poses[b].R, centreOf(poses[a].R, poses[a].t)), poses[b].t)),
  });
  let worst = 0;
  for (let a = 0; a < truth.length; a++)
    for (let b = 0; b < a; b++) {
      const [own, real] = [relative(found, a, b), relative(truth, a, b)];
      const trace = own.R.reduce((sum, row, i) => sum + dot(row, real.R[i]), 0);
      worst = Math.max(
        worst,
        Math.acos(Math.min(1, (trace - 1) / 2)),
        2 * Math.asin(length(plus(own.t, real.t, -1)) / 2),
      );
    }
  return (worst * 180) / Math.PI;
}
