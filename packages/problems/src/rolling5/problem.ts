import { plus, scaled } from '@geom/core/formula';
import type { Vector3 } from '@geom/geometry/models.ts';
import { scaled as plainScaled } from '@geom/geometry/vectors.ts';
import { defineProblem } from '@geom/runtime/definition/define-problem.ts';
import { vector } from '@geom/runtime/definition/manifolds.ts';
import {
  absolutePoseChecks,
  inCamera,
  locatePoint,
  poseParameters,
  readPose,
  reportPose,
} from '../common/absolute-pose.ts';
import { reprojection } from '../common/reprojection.ts';
import { absoluteRows } from '../common/rows.ts';
import { requireHeight, shutterTime } from './shutter-time.ts';
import { rollingShutterSolver } from './solver.ts';

export const rolling5 = defineProblem({
  id: 'rolling5',
  summary: 'absolute pose and velocity of a rolling-shutter camera',
  known: 'camera',
  layout: absoluteRows.layout,
  fields: { ...absoluteRows.fields, time: shutterTime },
  cameras: ['calibrated'],
  normalise: requireHeight,
  parameters: { ...poseParameters, velocity: vector(3) },
  modelFields: ['R', 't', 'velocity'],
  measure: (model, { pixel, point, time }) =>
    reprojection(plus(inCamera(model, point), scaled(model.velocity, time)), pixel),
  report: (model, normalisation) => ({
    ...reportPose(model, normalisation),
    velocity: plainScaled(model.velocity as Vector3, normalisation.worlds[0].scale),
  }),
  readModel: ({ velocity = [0, 0, 0], ...pose }, normalisation) => [
    {
      ...readPose(pose, normalisation)[0],
      velocity: plainScaled(velocity as Vector3, 1 / normalisation.worlds[0].scale),
    },
  ],
  locate: locatePoint,
  solvers: [rollingShutterSolver],
  checks: absolutePoseChecks,
});
