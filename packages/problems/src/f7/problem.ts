import { fundamentalFamilies } from '../families/two-view.ts';
import type { ProblemDefinition } from '../problem.ts';
import { sevenPointSolver } from './solver.ts';

export const f7: ProblemDefinition<'f7'> = {
  id: 'f7',
  summary: 'fundamental matrix',
  known: 'nothing',
  layout: 'two-view',
  cameras: ['nothing', 'nothing'],
  sampleSize: 7,
  modelFields: ['F'],
  implement: () => ({ ...fundamentalFamilies([]), solvers: [sevenPointSolver([])] }),
};
