import { defineProblem } from '@geom/runtime/definition/define-problem.ts';
import { distortion, focalLength } from '@geom/runtime/definition/manifolds.ts';
import { focalPriors } from '../common/focal-prior.ts';
import { oneCamera } from '../common/lens.ts';
import { twoViewRows } from '../common/rows.ts';
import { pureRotation } from '../common/transfer.ts';
import { stitchingSolver } from './solver.ts';

const lens = { focal: focalLength, lambda: distortion };
const { settings, prior, inspect, ...ofPrior } = focalPriors(lens);

export const stitch3 = defineProblem({
  id: 'stitch3',
  summary: 'rotation, shared focal length and distortion',
  known: 'both centres; the camera only turned',
  ...twoViewRows,
  cameras: ['centre', 'centre'],
  normalise: oneCamera,
  ...pureRotation(lens),
  settings,
  prior,
  modelFields: ['R', 'focal1', 'focal2', 'lambda1', 'lambda2'],
  solvers: [stitchingSolver],
  checks: {
    focal: {
      causes: 'the camera turned very little, or only about its own axis',
      cure: 'Use a pair with a larger turn, or h4',
      ...ofPrior,
    },
    inspect,
  },
});
