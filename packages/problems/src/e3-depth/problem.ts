import { length, scaled, unit } from '@geom/geometry/vectors.ts';
import { defineProblem } from '@geom/runtime/definition/define-problem.ts';
import { direction, positive, rotation } from '@geom/runtime/definition/manifolds.ts';
import { numberSetting } from '@geom/runtime/definition/settings.ts';
import { sampsonInFront } from '../common/epipolar.ts';
import { homographyCheck } from '../common/homography-check.ts';
import { collinearPixels, triangulateRow } from '../common/two-view.ts';
import { depthRemarks } from './checks.ts';
import { depthOffsets, saturated } from './depth-offsets.ts';
import { withMedianLengths } from './parallax.ts';
import { depthFields } from './rows.ts';
import { fiveMatchSolver, threeDepthSolver } from './solver.ts';

const cameras = ['calibrated', 'calibrated'] as const;

export const e3Depth = defineProblem({
  id: 'e3-depth',
  summary: 'relative pose with its scale, from rough depths',
  known: 'both cameras',
  layout: 'two-view-depth',
  fields: depthFields,
  cameras,
  settings: {
    depthNoise: numberSetting({
      help: 'The standard deviation of a given depth, as a share of it.',
      default: 0.05,
      range: [1e-4, 1],
    }),
  },
  parameters: { R: rotation, heading: direction, baseline: positive, scale: positive },
  modelFields: ['R', 't', 'scale'],
  // Only the pixels decide whether a match is right.
  measure: (model, row, { depthNoise }) => ({
    ...sampsonInFront({ R: model.R, t: model.heading }, row),
    priors: depthOffsets(model, row, depthNoise).map(saturated),
  }),
  // A network's depths, and a sensor's, are off by a bias that changes slowly over the image.
  independentPriors: 6,
  restart: withMedianLengths,
  report: ({ R, heading, baseline, scale }) => ({ R, t: scaled(heading, baseline), scale }),
  readModel: ({ R, t, scale = 1 }) => [{ R, heading: unit(t), baseline: length(t), scale }],
  locate: ({ R, heading, baseline }, row) => triangulateRow({ R, t: scaled(heading, baseline) }, row),
  solvers: [threeDepthSolver],
  helper: fiveMatchSolver,
  checks: { collinear: collinearPixels, homography: homographyCheck(cameras, {}), inspect: depthRemarks },
});
