import { sevenPointSolver } from '../f7/solver.ts';
import { fundamentalFamilies } from '../families/two-view.ts';
import type { ProblemDefinition } from '../problem.ts';
import { ninePointSolver } from './solver.ts';

export const lFL9: ProblemDefinition<'l+f+l9'> = {
  id: 'l+f+l9',
  summary: 'fundamental matrix, both distortions',
  known: 'both centres',
  layout: 'two-view',
  cameras: ['centre', 'centre'],
  sampleSize: 9,
  modelFields: ['F', 'lambda1', 'lambda2'],
  implement: () => ({ ...fundamentalFamilies([0, 1]), solvers: [ninePointSolver()], helper: sevenPointSolver([0, 1]) }),
};
