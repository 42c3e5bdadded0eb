import { minus, scaled } from '@geom/core/formula';
import type { Pose } from '@geom/geometry/models.ts';
import { plus } from '@geom/geometry/vectors.ts';
import { defineProblem } from '@geom/runtime/definition/define-problem.ts';
import { positive } from '@geom/runtime/definition/manifolds.ts';
import type { Normalisation } from '@geom/runtime/normalisation/normalisation.ts';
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
import { rigAbsoluteFields } from '../gp3p/rows.ts';
import { assumedScaleSolver, poseAndScaleSolver } from './solver.ts';

const { collinear, mirror, rivals } = absolutePoseChecks;

/** The scale is open if its relative standard deviation is above this. */
const OPEN_SCALE = 0.05;

/** What turns the normalised scale into the user's. */
const unitOf = ({ worlds: [world, frame] }: Normalisation): number => world.scale / frame.scale;

export const gp4ps = defineProblem({
  id: 'gp4ps',
  summary: 'absolute pose and scale of a rig',
  known: 'rig, up to its scale',
  layout: 'rig-absolute',
  fields: rigAbsoluteFields,
  cameras: ['rig'],
  settings: { rig },
  // The rig's unit says nothing of the world's, so each is normalised by its own size.
  normalise(usual, settings) {
    const ofRig = withRigFrame({ ...usual, worlds: [] }, settings);
    return { ...ofRig, worlds: [...usual.worlds, ...ofRig.worlds] };
  },
  parameters: { ...poseParameters, scale: positive },
  measure: (model, { camera, pixel, point }) =>
    reprojection(minus(inCamera(model, point), scaled(camera.centre, model.scale)), pixel),
  report(model, normalisation) {
    const { R, t } = reportPose(model, normalisation) as Pose;
    const scale = model.scale * unitOf(normalisation);
    return { R, t: plus(t, normalisation.worlds[1].origin, scale), scale };
  },
  readModel({ R, t, scale = 1 }, normalisation) {
    const [pose] = readPose({ R, t: plus(t, normalisation.worlds[1].origin, -scale) }, normalisation);
    return [{ ...pose, scale: scale / unitOf(normalisation) }];
  },
  locate: (model, row, normalisation) =>
    plus(locatePoint(model, row, normalisation), normalisation.worlds[1].origin, model.scale * unitOf(normalisation)),
  solvers: [poseAndScaleSolver],
  helper: assumedScaleSolver,
  checks: {
    collinear,
    mirror,
    rivals,
    inspect({ reported, deviations }) {
      if ((deviations.scale as number) < OPEN_SCALE * (reported.scale as number)) return [];
      const message =
        'The matches do not fix the scale to 5%, as happens when they are all in one camera, or far away beside the size of the rig. Add near matches in other cameras, or use gp3p if the scale is known.';
      return [{ code: 'scale-unobservable', message }];
    },
  },
});
