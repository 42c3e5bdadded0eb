import { relativePoseFamilies } from '../families/two-view.ts';
import type { ProblemDefinition } from '../problem.ts';
import { oneFocalSolver } from './solver.ts';

export const eF6: ProblemDefinition<'e+f6'> = {
  id: 'e+f6',
  summary: 'relative pose, focal length of camera 2',
  known: 'camera 1; centre of image 2',
  layout: 'two-view',
  cameras: ['calibrated', 'centre'],
  sampleSize: 6,
  modelFields: ['R', 't', 'F', 'focal2'],
  implement: () => ({ ...relativePoseFamilies({ focals: [1], lambdas: [] }), solvers: [oneFocalSolver([])] }),
};
