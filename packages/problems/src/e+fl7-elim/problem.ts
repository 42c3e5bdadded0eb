import { oneFocalSolver } from '../e+f6/solver.ts';
import { relativePoseFamilies } from '../families/two-view.ts';
import type { ProblemDefinition } from '../problem.ts';
import { eliminatedFocalSolver } from './solver.ts';

export const eFL7Elim: ProblemDefinition<'e+fl7-elim'> = {
  id: 'e+fl7-elim',
  summary: 'as e+fl7, by a smaller system',
  known: 'camera 1; centre of image 2',
  layout: 'two-view',
  cameras: ['calibrated', 'centre'],
  sampleSize: 7,
  modelFields: ['R', 't', 'focal2', 'lambda2'],
  implement: () => ({
    ...relativePoseFamilies({ focals: [1], lambdas: [1] }),
    solvers: [eliminatedFocalSolver()],
    helper: oneFocalSolver([1]),
  }),
};
