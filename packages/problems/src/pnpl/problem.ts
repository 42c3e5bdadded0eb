import { defineProblem } from '@geom/runtime/definition/define-problem.ts';
import { absolutePoseChecks, locatePoint, poseParameters, readPose, reportPose } from '../common/absolute-pose.ts';
import { segmentRemarks } from './checks.ts';
import { lineDistances } from './line-distance.ts';
import { segmentFields } from './rows.ts';
import { pointAndLineSolver } from './solver.ts';

export const pnpl = defineProblem({
  id: 'pnpl',
  summary: 'absolute pose from points and lines',
  known: 'camera',
  layout: 'lines',
  fields: segmentFields,
  cameras: ['calibrated'],
  parameters: poseParameters,
  modelFields: ['R', 't'],
  measure: lineDistances,
  report: reportPose,
  readModel: readPose,
  locate: locatePoint,
  solvers: [pointAndLineSolver],
  checks: { mirror: absolutePoseChecks.mirror, rivals: absolutePoseChecks.rivals, inspect: segmentRemarks },
});
