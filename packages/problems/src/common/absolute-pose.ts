/** One camera in a known world, measured by the reprojection error. */
import { apply, plus, type Vector } from '@geom/core/formula';
import type { AnyModel, Pose, Vector3 } from '@geom/geometry/models.ts';
import * as vectors from '@geom/geometry/vectors.ts';
import type { Checks } from '@geom/runtime/definition/checks.ts';
import { rotation, translation } from '@geom/runtime/definition/manifolds.ts';
import type { Traced } from '@geom/runtime/definition/parameters.ts';
import type { ModelDefinition, ProblemDefinition } from '@geom/runtime/definition/problem.ts';
import type { Normalisation } from '@geom/runtime/normalisation/normalisation.ts';
import { type Lenses, type LensParameters, lensOf } from './lens.ts';
import { normalisedLenses, pixelIntrinsics } from './pixel-forms.ts';
import { reprojectionThrough } from './reprojection.ts';
import { type AbsoluteRow, absoluteRows } from './rows.ts';
import { secondPlanarPose } from './second-planar-pose.ts';

export const poseParameters = { R: rotation, t: translation };
export type PoseParameters = typeof poseParameters & LensParameters;
export type TracedPose = Traced<PoseParameters>;

export const inCamera = ({ R, t }: TracedPose, X: Vector): Vector => plus(apply(R, X), t);

export function reportPose(model: Pose & Lenses<number>, normalisation: Normalisation): AnyModel {
  const { origin, axes, scale } = normalisation.worlds[0];
  const R = vectors.product(model.R, axes);
  const t = vectors.plus(vectors.scaled(model.t, scale), vectors.apply(R, origin), -1);
  if (model.focal === undefined) return { R, t };
  const { focal, lambda } = pixelIntrinsics(model, normalisation);
  return model.lambda === undefined ? { R, t, focal } : { R, t, focal, lambda };
}

/** The inverse of `reportPose`. */
export function readPose(model: AnyModel, normalisation: Normalisation): [Pose & Required<Lenses<number>>] {
  const { origin, axes, scale } = normalisation.worlds[0];
  const { R, t } = model as Pose;
  const moved = vectors.scaled(vectors.plus(t, vectors.apply(R, origin)), 1 / scale);
  return [{ R: vectors.product(R, vectors.transposed(axes)), t: moved, ...normalisedLenses(model, normalisation) }];
}

export function locatePoint({ R, t }: Pose, { point }: { point: Vector }, { worlds }: Normalisation): Vector3 {
  return vectors.scaled(vectors.plus(vectors.apply(R, point as Vector3), t), worlds[0].scale);
}

export const absolutePoseChecks = {
  collinear: { point: 'world points' },
  mirror: ['X', 'Y'],
  focal: {
    causes: 'a flat target is seen head-on, or the points differ little in depth',
    cure: 'Tilt the target, or use p3p with a calibrated camera',
  },
  rivals: secondPlanarPose,
} satisfies Checks<AbsoluteRow, Pose>;

type AbsolutePose = Pick<
  ProblemDefinition<typeof absoluteRows.fields, PoseParameters>,
  'layout' | 'fields' | 'cameras' | 'modelFields' | 'locate'
> &
  ModelDefinition<AbsoluteRow, PoseParameters> & { readonly checks: Checks<AbsoluteRow, Pose> };

/** All of an absolute-pose problem but its name and its solvers. `lens` is what is unknown of the camera. */
export function absolutePose(lens: LensParameters = {}): AbsolutePose {
  return {
    ...absoluteRows,
    cameras: [lens.focal ? 'centre' : 'calibrated'],
    parameters: { ...poseParameters, ...lens },
    modelFields: ['R', 't', ...Object.keys(lens)],
    measure: (model, { pixel, point }) => reprojectionThrough(lensOf(model, 0), inCamera(model, point), pixel),
    report: reportPose,
    readModel: readPose,
    locate: locatePoint,
    checks: absolutePoseChecks,
  };
}
