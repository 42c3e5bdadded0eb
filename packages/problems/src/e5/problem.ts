import { relativePoseFamilies } from '../families/two-view.ts';
import type { ProblemDefinition } from '../problem.ts';
import { fivePointSolver } from './solver.ts';

export const e5: ProblemDefinition<'e5'> = {
  id: 'e5',
  summary: 'relative pose',
  known: 'both cameras',
  layout: 'two-view',
  cameras: ['calibrated', 'calibrated'],
  sampleSize: 5,
  modelFields: ['R', 't', 'E'],
  implement: () => ({ ...relativePoseFamilies({ focals: [], lambdas: [] }), solvers: [fivePointSolver()] }),
};
