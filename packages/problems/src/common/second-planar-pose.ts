/**
 * A small flat target looks almost the same when it is tilted the other way about the line of sight (Schweighofer and
 * Pinz, 2006). So its reprojection error has a second minimum.
 */
import type { Vector } from '@geom/core/formula';
import type { Matrix3, Pose, Vector3 } from '@geom/geometry/models.ts';
import { apply, cross, dot, identity, length, mapRows, plus, product, scaled, unit } from '@geom/geometry/vectors.ts';

/** Points whose thickness is above this share of their width show by their parallax which way they tilt. */
const THICKEST_TARGET = 0.5;

/** I − 2·n·nᵀ, for a unit n. */
const reflectionAcross = (n: Vector3): Matrix3 => mapRows(identity(), (row, i) => plus(row, n, -2 * n[i]));

/** The points' mean, and the sum of the outer products of their offsets from it. */
function spreadOf(rows: readonly { point: Vector }[]): { middle: Vector3; scatter: Matrix3 } {
  const middle: Vector3 = [0, 0, 0];
  for (const { point } of rows) for (let i = 0; i < 3; i++) middle[i] += (point[i] as number) / rows.length;
  let [xx, xy, xz, yy, yz, zz] = [0, 0, 0, 0, 0, 0];
  for (const { point } of rows) {
    const x = (point[0] as number) - middle[0];
    const y = (point[1] as number) - middle[1];
    const z = (point[2] as number) - middle[2];
    xx += x * x;
    xy += x * y;
    xz += x * z;
    yy += y * y;
    yz += y * z;
    zz += z * z;
  }
  return {
    middle,
    scatter: [
      [xx, xy, xz],
      [xy, yy, yz],
      [xz, yz, zz],
    ],
  };
}

/** The pose mirrored in the target's own plane and in the plane across the line of sight; none if the target is not flat. */
export function secondPlanarPose<Model extends Pose>(model: Model, inliers: readonly { point: Vector }[]): Model[] {
  const { middle, scatter } = spreadOf(inliers);
  // The adjugate has the same axes as the scatter matrix, and the thinnest is its longest.
  const adjugate = mapRows(scatter, (_, i) => cross(scatter[(i + 1) % 3], scatter[(i + 2) % 3]));
  const normal = unit(
    apply(
      adjugate,
      adjugate.reduce((a, b) => (length(a) < length(b) ? b : a)),
    ),
  );
  const traceOf = (M: Matrix3): number => M[0][0] + M[1][1] + M[2][2];
  const squaredWidth = traceOf(adjugate) / traceOf(scatter);
  if (!(dot(normal, apply(scatter, normal)) < THICKEST_TARGET ** 2 * squaredWidth)) return [];

  const seen = plus(apply(model.R, middle), model.t);
  const R = product(reflectionAcross(unit(seen)), product(model.R, reflectionAcross(normal)));
  return [{ ...model, R, t: plus(seen, scaled(apply(R, middle), -1)) }];
}
