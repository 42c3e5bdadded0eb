import { apply, formula, norm } from '@geom/core/formula';
import { defineProblem } from '@geom/runtime/definition/define-problem.ts';
import { focalLength } from '@geom/runtime/definition/manifolds.ts';
import {
  absolutePoseChecks,
  inCamera,
  locatePoint,
  poseParameters,
  readPose,
  reportPose,
} from '../common/absolute-pose.ts';
import { lensOf } from '../common/lens.ts';
import { reprojectionThrough } from '../common/reprojection.ts';
import { quiverFields } from './rows.ts';
import { quiverSolver } from './solver.ts';

/** A direction's error is how far it moves a point this far along the line: 3° count as about 1 px. */
const LEVER_PX = 20;

export const quiver3 = defineProblem({
  id: 'quiver3',
  summary: 'absolute pose and focal length from oriented points',
  known: 'centre',
  layout: 'quiver',
  fields: quiverFields,
  cameras: ['centre'],
  parameters: { ...poseParameters, focal: focalLength },
  modelFields: ['R', 't', 'focal'],
  // The point's two residuals, and the sine of the angle between the seen and the projected line.
  measure(model, { pixel, point, direction, seenDirection: [du, dv] }) {
    const [X, D] = [inCamera(model, point), apply(model.R, direction)];
    const { residuals, isVisible } = reprojectionThrough(lensOf(model, 0), X, pixel);
    const [dx, dy] = [0, 1].map((axis) => formula`${D[axis]}*${X[2]} - ${X[axis]}*${D[2]}`);
    return {
      residuals: [...residuals, formula`${LEVER_PX} * (${dx}*${dv} - ${dy}*${du}) / ${norm([dx, dy])}`],
      isVisible,
    };
  },
  // A direction is often far more exact than its point, so the noise is judged as that of the point alone.
  noisyResiduals: 2,
  report: reportPose,
  readModel: readPose,
  locate: locatePoint,
  solvers: [quiverSolver],
  checks: { focal: absolutePoseChecks.focal },
});
