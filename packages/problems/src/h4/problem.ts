import { homography } from '../families/transfer.ts';
import type { ProblemDefinition } from '../problem.ts';
import { fourPointSolver } from './solver.ts';

export const h4: ProblemDefinition<'h4'> = {
  id: 'h4',
  summary: 'homography',
  known: 'nothing',
  layout: 'two-view',
  cameras: ['nothing', 'nothing'],
  sampleSize: 4,
  modelFields: ['H'],
  implement: () => ({ family: homography([]), solvers: [fourPointSolver([])] }),
};
