import { oneFocalSolver } from '../e+f6/solver.ts';
import { relativePoseFamilies } from '../families/two-view.ts';
import type { ProblemDefinition } from '../problem.ts';
import { focalAndDistortionSolver } from './solver.ts';

export const eFL7: ProblemDefinition<'e+fl7'> = {
  id: 'e+fl7',
  summary: 'relative pose, focal length and distortion of camera 2',
  known: 'camera 1; centre of image 2',
  layout: 'two-view',
  cameras: ['calibrated', 'centre'],
  sampleSize: 7,
  modelFields: ['R', 't', 'focal2', 'lambda2'],
  implement: () => ({
    ...relativePoseFamilies({ focals: [1], lambdas: [1] }),
    solvers: [focalAndDistortionSolver()],
    helper: oneFocalSolver([1]),
  }),
};
