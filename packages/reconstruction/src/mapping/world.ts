/** A finished scene's frame: z points up, and GPS gives it metres, with x east and y north. */
import type { Gps } from '@geom/features/photographs/exif.ts';
import { median } from '@geom/geometry/median.ts';
import type { Matrix3, Pose, Vector3 } from '@geom/geometry/models.ts';
import { symmetricEigen } from '@geom/geometry/symmetric-eigen.ts';
import {
  apply,
  applyTransposed,
  cross,
  dot,
  identity,
  length,
  mapRows,
  plus,
  product,
  scaled,
  transposed,
  unit,
} from '@geom/geometry/vectors.ts';
import type { CheckedView } from '../views.ts';
import { localPlaces } from './gps.ts';
import type { Scene } from './scene.ts';

/** X′ = scale·R·X + t. */
interface Similarity extends Pose {
  readonly scale: number;
}

export interface Georeference {
  /** The place of the world's origin. */
  origin: Gps;
  /** The median distance of a camera from its fix, in metres. */
  errorM: number;
}

/** How much a camera's y axis says of the vertical, beside its x axis, which people hold level. */
const PITCH_WEIGHT = 0.01;
/** In radians: how far off the vertical that the cameras suggest may be. It settles the roll about a straight path. */
const UP_DEVIATION = 0.2;
/** The fixes must be spread this many times as far as they are off. */
const LEAST_SPREAD = 4;
const REWEIGHTINGS = 5;
/** A fix that is this many times as far off as the median one is not heeded. */
const WRONG_FIX = 4;
/** The median of the norm of three normal errors, in standard deviations, and the least such deviation in metres. */
const MEDIAN_NORM = 1.54;
const LEAST_DEVIATION = 0.05;

const meanOf = (vectors: readonly Vector3[], weights = vectors.map(() => 1)): Vector3 =>
  scaled(
    vectors.reduce((sum, vector, i) => plus(sum, vector, weights[i]), [0, 0, 0]),
    1 / weights.reduce((a, b) => a + b),
  );

/** M + weight·a·bᵀ. */
const withOuter = (M: Matrix3, a: Vector3, b: Vector3, weight: number): Matrix3 =>
  mapRows(M, (row, i) => plus(row, b, weight * a[i]));
const zero = (): Matrix3 => mapRows(identity(), () => [0, 0, 0]);

/** The direction most nearly square to all the cameras' x axes. Where those are parallel, their y axes decide. */
function upOf(poses: readonly Pose[]): Vector3 {
  const spread = poses.reduce(
    (sum, { R }) => withOuter(withOuter(sum, R[0], R[0], 1), R[2], R[2], PITCH_WEIGHT),
    zero(),
  );
  const { vectors } = symmetricEigen(spread);
  const down = meanOf(poses.map(({ R }) => plus(R[1], R[2], 0.5)));
  return scaled(vectors[2], dot(vectors[2], down) > 0 ? -1 : 1);
}

/** The rotation nearest to M, from its two largest singular vectors. */
function nearestRotation(M: Matrix3): Matrix3 {
  const [first, second] = symmetricEigen(product(transposed(M), M)).vectors;
  const along = unit(apply(M, first));
  const normal = unit(cross(along, apply(M, second)));
  return product(transposed([along, cross(normal, along), normal]), [first, second, cross(first, second)]);
}

/** Umeyama's fit, reweighted against wrong fixes. It is `undefined` if the fixes are too near each other, or do not fit. */
function fitToPlaces(
  centres: readonly Vector3[],
  places: readonly Vector3[],
  up: Vector3,
): (Similarity & { error: number }) | undefined {
  let weights = centres.map(() => 1);
  let fit = { R: identity(), t: [0, 0, 0] as Vector3, scale: 0, error: 1 };
  for (let round = 0; round < REWEIGHTINGS; round++) {
    const [from, to] = [meanOf(centres, weights), meanOf(places, weights)];
    const offsets = centres.map((centre) => plus(centre, from, -1));
    const moments = offsets.reduce(
      (sum, offset, i) => withOuter(sum, plus(places[i], to, -1), offset, weights[i]),
      zero(),
    );
    const squares = offsets.reduce((sum, offset, i) => sum + weights[i] * dot(offset, offset), 0);
    const rough = Math.hypot(...moments.flat()) / squares;
    const R = nearestRotation(withOuter(moments, [0, 0, 1], up, (fit.error / UP_DEVIATION) ** 2 / rough));
    const scale = R.reduce((sum, row, i) => sum + dot(row, moments[i]), 0) / squares;
    const t = plus(to, apply(R, from), -scale);
    const errors = centres.map((centre, i) => length(plus(plus(t, apply(R, centre), scale), places[i], -1)));
    fit = { R, t, scale, error: Math.max(0.01, median(errors)) };
    weights = errors.map((error) => 1 / (1 + (error / (3 * fit.error)) ** 2));
  }
  const middle = meanOf(places, weights);
  const spread = median(places.map((place) => length(plus(place, middle, -1))));
  return fit.scale > 0 && spread > LEAST_SPREAD * fit.error ? fit : undefined;
}

/** The cameras are centred on the origin, and lie a mean of 1 from it. The first looks along y. */
function levelled(centres: readonly Vector3[], first: Pose, up: Vector3): Similarity {
  const middle = meanOf(centres);
  const scale = centres.length / centres.reduce((sum, centre) => sum + length(plus(centre, middle, -1)), 0);
  const across = first.R.find((axis) => Math.abs(dot(axis, up)) < 0.9) as Vector3;
  const ahead = unit(cross(up, across));
  const R: Matrix3 = [cross(ahead, up), ahead, up];
  return { R, t: scaled(apply(R, middle), -scale), scale };
}

function transform(scene: Scene, { R, t, scale }: Similarity): void {
  for (const point of scene.points) point.position = plus(t, apply(R, point.position), scale);
  for (const view of scene.placed) {
    const pose = scene.poses[view] as Pose;
    scene.place(view, {
      R: product(pose.R, transposed(R)),
      t: plus(scaled(pose.t, scale), apply(pose.R, applyTransposed(R, t)), -1),
    });
  }
}

/** Moves the scene into its world, and gives it the fixes. Gives `undefined` where GPS does not fix that. */
export function orient(scene: Scene, views: readonly CheckedView[]): Georeference | undefined {
  const placed = [...scene.placed].sort((a, b) => a - b);
  const poses = placed.map((view) => scene.poses[view] as Pose);
  const up = upOf(poses);
  const { origin, places } = localPlaces(views.map(({ gps }) => gps));
  const fixed = placed.filter((view) => places[view]);
  const centresOf = (some: readonly number[]): Vector3[] => some.map((view) => scene.centres[view]);
  const fit =
    fixed.length >= 3
      ? fitToPlaces(
          centresOf(fixed),
          fixed.map((view) => places[view] as Vector3),
          up,
        )
      : undefined;
  transform(scene, fit ?? levelled(centresOf(placed), poses[0], up));
  scene.fixes.clear();
  for (const view of fixed) {
    const place = places[view] as Vector3;
    if (!fit || length(plus(place, scene.centres[view], -1)) > WRONG_FIX * fit.error) continue;
    scene.fixes.set(view, { place, deviation: Math.max(LEAST_DEVIATION, fit.error / MEDIAN_NORM) });
  }
  return fit && origin && { origin, errorM: fit.error };
}
