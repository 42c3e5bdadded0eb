/**
 * Points and their tracks. A match joins a track only once the geometry agrees, so that a match to the wrong window
 * cannot tie two points together (Schönberger and Frahm, 2016).
 */
import type { Vector3 } from '@geom/geometry/models.ts';
import { dot, plus, scaled, unit } from '@geom/geometry/vectors.ts';
import { TUNING } from '../tuning.ts';
import type { Scene, ScenePoint } from './scene.ts';

/** A new point is sought among this many keypoints, from the pairs that the first has with so many of the others. */
const MOST_GATHERED = 16;
const MOST_PAIRS = 3;

const leastAngleCosine = (): number => Math.cos((TUNING.mapping.leastAngle * Math.PI) / 180);

/** The middle of the shortest segment between two rays, whose directions have length 1. */
export function midpoint(from: Vector3, along: Vector3, otherFrom: Vector3, otherAlong: Vector3): Vector3 {
  const between = plus(otherFrom, from, -1);
  const cosine = dot(along, otherAlong);
  const [own, other] = [dot(between, along), dot(between, otherAlong)];
  const near = plus(from, along, (own - cosine * other) / (1 - cosine * cosine));
  return scaled(plus(near, plus(otherFrom, otherAlong, (cosine * own - other) / (1 - cosine * cosine))), 0.5);
}

/** The keypoint, and those of placed views that matches lead to from it, as far as they have no point. */
function gathered({ matches: { starts, partners, viewOf }, poses, pointOf }: Scene, keypoint: number): number[] {
  const found = [keypoint];
  for (let next = 0; next < found.length && found.length < MOST_GATHERED; next++)
    for (let at = starts[found[next]]; at < starts[found[next] + 1]; at++) {
      const partner = partners[at];
      if (poses[viewOf[partner]] && !pointOf[partner] && !found.includes(partner)) found.push(partner);
    }
  return found;
}

function createPoint(scene: Scene, keypoint: number): void {
  const keypoints = gathered(scene, keypoint);
  const ray = keypoints.length > 1 && scene.rayOf(keypoint);
  if (!ray) return;
  const centreOf = (seen: number): Vector3 => scene.centres[scene.matches.viewOf[seen]];
  const most = leastAngleCosine();
  const others: { other: number; along: Vector3; cosine: number }[] = [];
  for (const other of keypoints) {
    const along = centreOf(other) !== centreOf(keypoint) && scene.rayOf(other);
    if (along && dot(ray, along) < most) others.push({ other, along, cosine: dot(ray, along) });
  }
  let best: { position: Vector3; track: number[] } | undefined;
  for (const { other, along } of others.sort((a, b) => a.cosine - b.cosine).slice(0, MOST_PAIRS)) {
    const position = midpoint(centreOf(keypoint), ray, centreOf(other), along);
    const track = keypoints.filter((seen) => scene.errorOf(seen, position) < TUNING.mapping.threshold);
    if (track[0] === keypoint && track.includes(other) && track.length > (best?.track.length ?? 0))
      best = { position, track };
    if (best?.track.length === keypoints.length) break;
  }
  if (best) scene.addPoint(best.position, best.track);
}

/** Joins two points if one place suits all their keypoints. */
function merge(scene: Scene, first: ScenePoint, second: ScenePoint): void {
  const [long, short] = first.track.length < second.track.length ? [second, first] : [first, second];
  const { track } = short;
  const fitsAt = (position: Vector3, keypoints: readonly number[]): boolean =>
    keypoints.every((keypoint) => scene.errorOf(keypoint, position) < TUNING.mapping.threshold);
  if (track.some((keypoint) => scene.isSeenBy(long, scene.matches.viewOf[keypoint]))) return;
  if (!fitsAt(long.position, track)) {
    if (!fitsAt(short.position, long.track)) return;
    long.position = short.position;
  }
  scene.removePoint(short);
  for (const keypoint of track) scene.attach(keypoint, long);
}

/** Gives each keypoint of a placed view a point, if it can: that of a partner, or a new one. */
export function triangulateView(scene: Scene, view: number): void {
  const { starts, partners, firstOf, viewOf } = scene.matches;
  const { pointOf, poses } = scene;
  const { threshold } = TUNING.mapping;
  for (let keypoint = firstOf[view]; keypoint < firstOf[view + 1]; keypoint++) {
    let hasFreePartner = false;
    for (let at = starts[keypoint]; at < starts[keypoint + 1]; at++) {
      const partner = partners[at];
      const own = pointOf[keypoint];
      const other = pointOf[partner];
      if (own && other) {
        if (own !== other) merge(scene, own, other);
      } else if (other) {
        if (scene.errorOf(keypoint, other.position) < threshold) scene.attach(keypoint, other);
      } else if (poses[viewOf[partner]]) {
        hasFreePartner = true;
        if (own && scene.errorOf(partner, own.position) < threshold) scene.attach(partner, own);
      }
    }
    if (hasFreePartner && !pointOf[keypoint]) createPoint(scene, keypoint);
  }
}

function hasParallax({ centres, matches: { viewOf } }: Scene, { position, track }: ScenePoint, most: number): boolean {
  const directions: Vector3[] = [];
  for (const keypoint of track) {
    const direction = unit(plus(position, centres[viewOf[keypoint]], -1));
    for (const other of directions) if (dot(direction, other) < most) return true;
    directions.push(direction);
  }
  return false;
}

/** Drops the observations of these points that do not fit, and the points whose rays are too near to parallel. */
export function prune(scene: Scene, points: Iterable<ScenePoint>): void {
  const most = leastAngleCosine();
  for (const point of points) {
    for (const keypoint of point.track)
      if (!(scene.errorOf(keypoint, point.position) < TUNING.mapping.threshold)) scene.detach(keypoint);
    if (!hasParallax(scene, point, most)) scene.removePoint(point);
  }
}
