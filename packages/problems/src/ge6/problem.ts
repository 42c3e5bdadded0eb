import type { Vector3 } from '@geom/geometry/models.ts';
import { triangulateRays } from '@geom/geometry/triangulation.ts';
import { apply, plus, scaled } from '@geom/geometry/vectors.ts';
import { defineProblem } from '@geom/runtime/definition/define-problem.ts';
import { rotation, translation } from '@geom/runtime/definition/manifolds.ts';
import { rig, withRigFrame } from '../common/rig-setting.ts';
import { scaleRemarks } from './checks.ts';
import { baselineOf, rigSampson } from './epipolar.ts';
import { fivePlusOneSolver, unorderedFivePlusOneSolver } from './five-plus-one.ts';
import { newtonSolver } from './newton.ts';
import { rigTwoViewFields } from './rows.ts';
import { generalisedSixPointSolver } from './solver.ts';

export const ge6 = defineProblem({
  id: 'ge6',
  summary: 'motion of a rig, with its scale',
  known: 'rig',
  layout: 'rig-two-view',
  fields: rigTwoViewFields,
  cameras: ['rig', 'rig'],
  settings: { rig },
  normalise: withRigFrame,
  parameters: { R: rotation, t: translation },
  measure: rigSampson,
  report: ({ R, t }, { worlds: [{ origin, scale }] }) => ({ R, t: plus(plus(origin, t, scale), apply(R, origin), -1) }),
  readModel: ({ R, t }, { worlds: [{ origin, scale }] }) => [
    { R, t: scaled(plus(plus(t, apply(R, origin)), origin, -1), 1 / scale) },
  ],
  locate(pose, row, { worlds: [{ origin, scale }] }) {
    const point = triangulateRays(
      pose.R,
      baselineOf(pose, row) as Vector3,
      row.first.ray as Vector3,
      row.second.ray as Vector3,
    );
    return point && plus(origin, plus(point, row.camera1.centre as Vector3), scale);
  },
  solvers: [generalisedSixPointSolver, newtonSolver, unorderedFivePlusOneSolver],
  helper: fivePlusOneSolver,
  checks: { hasManyOptima: true, inspect: scaleRemarks },
});
