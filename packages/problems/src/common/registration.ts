/** Two clouds of 3D points with X2 = scale·R·X1 + t, measured by the distance in the second cloud. */
import {
  add,
  apply,
  dot,
  formula,
  type Matrix,
  minus,
  norm,
  orthonormalBasis,
  plus,
  product,
  type Scalar,
  scaled,
  squaredNorm,
  transpose,
  type Vector,
} from '@geom/core/formula';
import type { AnyModel, Pose } from '@geom/geometry/models.ts';
import * as vectors from '@geom/geometry/vectors.ts';
import { point, type RowOf } from '@geom/runtime/definition/fields.ts';
import type { Measurement, MinimalSolver } from '@geom/runtime/definition/problem.ts';
import type { Normalisation } from '@geom/runtime/normalisation/normalisation.ts';
import { degreesInClouds } from './degrees-in-clouds.ts';

const fields = { from: point(['X1', 'Y1', 'Z1'], { side: 0 }), to: point(['X2', 'Y2', 'Z2'], { world: 1 }) };
type PointPair = RowOf<typeof fields>;

interface Motion {
  readonly R: Matrix;
  readonly t: Vector;
  readonly scale?: Scalar;
}

const moved = ({ R, t, scale = 1 }: Motion, X: Vector): Vector =>
  plus(
    apply(
      R.map((row) => scaled(row, scale)),
      X,
    ),
    t,
  );

/** All of such a problem but its name, its parameters and its solver. */
export const registration = {
  layout: 'points-3d',
  fields,
  // A depth camera or a GPS is far rougher, beside the size of its scene, than a keypoint is beside its image.
  usualNoise: 4,
  measure: (motion: Motion, { from, to }: PointPair): Measurement => ({ residuals: minus(moved(motion, from), to) }),
  report({ R, t, scale: ratio = 1 }: Pose & { scale?: number }, { worlds: [from, to] }: Normalisation): AnyModel {
    const scale = (ratio * to.scale) / from.scale;
    const movedOrigin = vectors.plus(to.origin, t, to.scale);
    return { R, t: vectors.plus(movedOrigin, vectors.apply(R, from.origin), -scale), scale };
  },
  readModel(model: AnyModel, { worlds: [from, to] }: Normalisation): (Pose & { scale: number })[] {
    const { R, t, scale = 1 } = model as Pose & AnyModel;
    const movedOrigin = vectors.plus(t, vectors.apply(R, from.origin), scale);
    const shift = vectors.scaled(vectors.plus(movedOrigin, to.origin, -1), 1 / to.scale);
    return [{ R, t: shift, scale: (scale * from.scale) / to.scale }];
  },
  checks: {
    input: degreesInClouds,
    collinear: { from: 'points of the first cloud', to: 'points of the second cloud' },
    mirror: ['X2', 'Y2'] as const,
  },
};

/** A triangle's centroid, the basis of its plane, and the coordinates of its corners in that plane. */
function flattened(corners: Matrix): { middle: Vector; basis: Matrix; x: Vector; y: Vector } {
  const middle = scaled(plus(...corners), 1 / 3);
  const offsets = corners.map((corner) => minus(corner, middle));
  const basis = orthonormalBasis(minus(corners[1], corners[0]), minus(corners[2], corners[0]));
  return { middle, basis, x: apply(offsets, basis[0]), y: apply(offsets, basis[1]) };
}

/**
 * The least-squares motion of three points (Horn, 1987): their planes are aligned, and then turned within themselves. It
 * has one solution, and is degenerate where the points lie in a line.
 */
export function triangleSolver(isScaled: boolean): MinimalSolver<PointPair, Motion> {
  return {
    sampleSize: 3,
    slackPx: 100,
    setUp({ rows }) {
      const [from, to] = (['from', 'to'] as const).map((cloud) => flattened(rows.map((row) => row[cloud])));
      const along = add(dot(from.x, to.x), dot(from.y, to.y));
      const across = formula`${dot(from.x, to.y)} - ${dot(from.y, to.x)}`;
      const length = norm([along, across]);
      const [cos, sin] = [formula`${along} / ${length}`, formula`${across} / ${length}`];
      const turn = [
        [cos, formula`-${sin}`, 0],
        [sin, cos, 0],
        [0, 0, 1],
      ];
      const R = product(transpose(to.basis), product(turn, from.basis));
      const scale = isScaled ? formula`${length} / ${squaredNorm([...from.x, ...from.y])}` : 1;
      return { modelAt: () => ({ R, scale, t: minus(to.middle, scaled(apply(R, from.middle), scale)) }) };
    },
  };
}
