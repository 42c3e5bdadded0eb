/** Bundle adjustment of a growing scene: of a new view's neighbourhood, or of the whole. */
import type { Pose } from '@geom/geometry/models.ts';
import { adjust, type Effort } from '../adjustment/adjust.ts';
import type { Bundle } from '../adjustment/bundle.ts';
import type { Kernel } from '../adjustment/kernel.ts';
import { TUNING } from '../tuning.ts';
import type { Scene, ScenePoint } from './scene.ts';
import { prune } from './tracks.ts';

export interface SceneBundle extends Bundle {
  /** The view of each image. */
  readonly views: readonly number[];
}

/** The views that see these points take part. Those that are not `free` are held. */
export function bundleOf(
  scene: Scene,
  points: readonly ScenePoint[],
  free: ReadonlySet<number>,
  holdsLenses: boolean,
): SceneBundle {
  const { viewOf, pixels: seen, weights } = scene.matches;
  const [starts, positions] = [new Int32Array(points.length + 1), new Float64Array(3 * points.length)];
  for (let i = 0; i < points.length; i++) starts[i + 1] = starts[i] + points[i].track.length;
  const [seenBy, pixels] = [new Int32Array(starts[points.length]), new Float64Array(3 * starts[points.length])];
  const imageOf = new Int32Array(scene.poses.length).fill(-1);
  const views: number[] = [];
  for (let i = 0, at = 0; i < points.length; i++) {
    const { position, track } = points[i];
    for (let axis = 0; axis < 3; axis++) positions[3 * i + axis] = position[axis];
    for (const keypoint of track) {
      const view = viewOf[keypoint];
      if (imageOf[view] < 0) imageOf[view] = views.push(view) - 1;
      pixels[3 * at] = seen[2 * keypoint];
      pixels[3 * at + 1] = seen[2 * keypoint + 1];
      pixels[3 * at + 2] = weights[keypoint];
      seenBy[at++] = imageOf[view];
    }
  }
  const images = views.map((view) => ({
    pose: scene.poses[view] as Pose,
    isHeld: !free.has(view),
    lens: scene.lenses[view],
    fix: scene.fixes.get(view),
  }));
  return { images, views, points: positions, starts, seenBy, pixels, holdsLenses };
}

function adjustPart(
  kernel: Kernel,
  scene: Scene,
  points: readonly ScenePoint[],
  free: ReadonlySet<number>,
  holdsLenses: boolean,
  effort: Effort,
): void {
  const bundle = bundleOf(scene, points, free, holdsLenses);
  adjust(kernel, bundle, effort);
  for (const [image, { pose, isHeld }] of bundle.images.entries()) if (!isHeld) scene.place(bundle.views[image], pose);
  for (let i = 0; i < points.length; i++)
    for (let axis = 0; axis < 3; axis++) points[i].position[axis] = bundle.points[3 * i + axis];
  prune(scene, points);
}

/** Two views do not fix a lens, so it is held until there is a third. */
export function adjustAll(kernel: Kernel, scene: Scene, effort: Effort): void {
  adjustPart(kernel, scene, [...scene.points], scene.placed, scene.placed.size < 3, effort);
}

/** Moves the view's points, the view, and the views that see the most of those points. */
export function adjustAround(kernel: Kernel, scene: Scene, view: number): void {
  const { neighbours, scale } = TUNING.mapping;
  const points = scene.pointsOf(view);
  const shared = new Int32Array(scene.poses.length);
  for (const { track } of points) for (const keypoint of track) shared[scene.matches.viewOf[keypoint]]++;
  const near = [...scene.placed].filter((other) => shared[other] > 0).sort((a, b) => shared[b] - shared[a]);
  const free = new Set(near.slice(0, Math.min(1 + neighbours, near.length - 2)).concat(view));
  // A neighbour's other points hold it to the rest of the scene.
  const all = new Set(points);
  for (const other of free) for (const point of scene.pointsOf(other)) if (point.track.length > 2) all.add(point);
  adjustPart(kernel, scene, [...all], free, true, { scale, maxIterations: 2, tolerance: 1e-2 });
}
