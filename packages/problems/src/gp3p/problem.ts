import { minus } from '@geom/core/formula';
import type { Pose } from '@geom/geometry/models.ts';
import { plus } from '@geom/geometry/vectors.ts';
import { defineProblem } from '@geom/runtime/definition/define-problem.ts';
import {
  absolutePoseChecks,
  inCamera,
  locatePoint,
  poseParameters,
  readPose,
  reportPose,
} from '../common/absolute-pose.ts';
import { reprojection } from '../common/reprojection.ts';
import { rig, withRigFrame } from '../common/rig-setting.ts';
import { rigRemarks } from './checks.ts';
import { rigAbsoluteFields } from './rows.ts';
import { generalisedThreePointSolver } from './solver.ts';

const { collinear, mirror, rivals } = absolutePoseChecks;

export const gp3p = defineProblem({
  id: 'gp3p',
  summary: 'absolute pose of a rig',
  known: 'rig',
  layout: 'rig-absolute',
  fields: rigAbsoluteFields,
  cameras: ['rig'],
  settings: { rig },
  normalise: withRigFrame,
  parameters: poseParameters,
  measure: (pose, { camera, pixel, point }) => reprojection(minus(inCamera(pose, point), camera.centre), pixel),
  report(pose, normalisation) {
    const { R, t } = reportPose(pose, normalisation) as Pose;
    return { R, t: plus(t, normalisation.worlds[1].origin) };
  },
  readModel: ({ R, t }, normalisation) =>
    readPose({ R, t: plus(t, normalisation.worlds[1].origin, -1) }, normalisation),
  locate: (pose, row, normalisation) => plus(locatePoint(pose, row, normalisation), normalisation.worlds[1].origin),
  solvers: [generalisedThreePointSolver],
  checks: {
    collinear,
    mirror,
    rivals,
    systematic: 'If the rig and the world may differ in scale, use gp4ps, which finds that scale.',
    inspect: rigRemarks,
  },
});
