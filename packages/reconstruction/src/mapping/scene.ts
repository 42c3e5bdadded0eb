/** A model while it grows: the views that are placed, the points, and which keypoint sees which point. */
import { createUnprojector, type Unprojector } from '@geom/geometry/lens.ts';
import type { Pose, Vector3 } from '@geom/geometry/models.ts';
import { centreOf } from '@geom/geometry/pose.ts';
import { applyTransposed, unit } from '@geom/geometry/vectors.ts';
import type { Fix } from '../adjustment/bundle.ts';
import { cameraOf, type Lens, type Terms } from '../lenses/lens.ts';
import type { Correspondences } from './correspondences.ts';

export interface ScenePoint {
  position: Vector3;
  /** The keypoints that see it, one of each view. It is empty once the point is removed. */
  track: number[];
}

export class Scene {
  readonly matches: Correspondences;
  /** Of each view. Views that share a camera have the same object. */
  readonly lenses: Lens[];
  readonly poses: (Pose | undefined)[];
  readonly centres: Vector3[] = [];
  /** The GPS fixes that bundle adjustment heeds, once the scene is in their world. */
  readonly fixes = new Map<number, Fix>();
  readonly placed = new Set<number>();
  readonly points = new Set<ScenePoint>();
  readonly pointOf: (ScenePoint | undefined)[];
  /** For each view, how many of its keypoints are matched to one that has a point. */
  readonly support: Int32Array;
  private readonly partnersWithPoint: Uint16Array;
  private readonly unprojectors = new WeakMap<Terms, Unprojector>();
  private readonly ray = new Float64Array(6);

  constructor(matches: Correspondences, lenses: Lens[]) {
    this.matches = matches;
    this.lenses = lenses;
    this.poses = lenses.map(() => undefined);
    this.pointOf = new Array(matches.viewOf.length).fill(undefined);
    this.support = new Int32Array(lenses.length);
    this.partnersWithPoint = new Uint16Array(matches.viewOf.length);
  }

  place(view: number, pose: Pose): void {
    this.poses[view] = pose;
    this.centres[view] = centreOf(pose.R, pose.t);
    this.placed.add(view);
  }

  unplace(view: number): void {
    for (const keypoint of this.seenIn(view)) this.detach(keypoint);
    this.poses[view] = undefined;
    this.placed.delete(view);
  }

  /** The keypoints of a view that have a point. */
  seenIn(view: number): number[] {
    const { firstOf } = this.matches;
    const seen: number[] = [];
    for (let keypoint = firstOf[view]; keypoint < firstOf[view + 1]; keypoint++)
      if (this.pointOf[keypoint]) seen.push(keypoint);
    return seen;
  }

  pointsOf(view: number): ScenePoint[] {
    return this.seenIn(view).map((keypoint) => this.pointOf[keypoint] as ScenePoint);
  }

  addPoint(position: Vector3, keypoints: readonly number[]): void {
    const point: ScenePoint = { position, track: [] };
    this.points.add(point);
    for (const keypoint of keypoints) this.attach(keypoint, point);
  }

  removePoint(point: ScenePoint): void {
    for (const keypoint of point.track) this.setPoint(keypoint, undefined);
    point.track = [];
    this.points.delete(point);
  }

  /** It does nothing if the keypoint has a point already or its view sees this one already. */
  attach(keypoint: number, point: ScenePoint): void {
    if (this.pointOf[keypoint] || this.isSeenBy(point, this.matches.viewOf[keypoint])) return;
    point.track.push(keypoint);
    this.setPoint(keypoint, point);
  }

  /** A point that is left with one keypoint is removed. */
  detach(keypoint: number): void {
    const point = this.pointOf[keypoint];
    if (!point) return;
    point.track = point.track.filter((other) => other !== keypoint);
    this.setPoint(keypoint, undefined);
    if (point.track.length < 2) this.removePoint(point);
  }

  isSeenBy({ track }: ScenePoint, view: number): boolean {
    const { viewOf } = this.matches;
    for (let i = 0; i < track.length; i++) if (viewOf[track[i]] === view) return true;
    return false;
  }

  /** The reprojection error, in the pixels of the thresholds. `Infinity` behind the camera, and past the lens's fold. */
  errorOf(keypoint: number, position: Vector3): number {
    const { viewOf, pixels, perPixel } = this.matches;
    const { R, t } = this.poses[viewOf[keypoint]] as Pose;
    const { focal, k1, k2, aspect, cx, cy, p1, p2 } = this.lenses[viewOf[keypoint]].terms;
    const z = R[2][0] * position[0] + R[2][1] * position[1] + R[2][2] * position[2] + t[2];
    const x = (R[0][0] * position[0] + R[0][1] * position[1] + R[0][2] * position[2] + t[0]) / z;
    const y = (R[1][0] * position[0] + R[1][1] * position[1] + R[1][2] * position[2] + t[1]) / z;
    const r2 = x * x + y * y;
    if (!(z > 0 && 1 + r2 * (3 * k1 + 5 * k2 * r2) > 0)) return Infinity;
    const gain = 1 + r2 * (k1 + r2 * k2) + 2 * (p1 * y + p2 * x);
    const du = focal * (x * gain + p2 * r2) + cx - pixels[2 * keypoint];
    const dv = aspect * focal * (y * gain + p1 * r2) + cy - pixels[2 * keypoint + 1];
    return perPixel[keypoint] * Math.sqrt(du * du + dv * dv);
  }

  /** The unit direction in the world along which a keypoint of a placed view looks. */
  rayOf(keypoint: number): Vector3 | undefined {
    const { viewOf, pixels } = this.matches;
    const lens = this.lenses[viewOf[keypoint]];
    let unproject = this.unprojectors.get(lens.terms);
    if (!unproject) {
      unproject = createUnprojector(cameraOf(lens));
      this.unprojectors.set(lens.terms, unproject);
    }
    if (!unproject(pixels[2 * keypoint], pixels[2 * keypoint + 1], this.ray)) return undefined;
    return unit(applyTransposed((this.poses[viewOf[keypoint]] as Pose).R, [this.ray[0], this.ray[1], 1]));
  }

  private setPoint(keypoint: number, point: ScenePoint | undefined): void {
    const { starts, partners, viewOf } = this.matches;
    this.pointOf[keypoint] = point;
    for (let at = starts[keypoint]; at < starts[keypoint + 1]; at++) {
      const partner = partners[at];
      if (point && this.partnersWithPoint[partner]++ === 0) this.support[viewOf[partner]]++;
      if (!point && --this.partnersWithPoint[partner] === 0) this.support[viewOf[partner]]--;
    }
  }
}
