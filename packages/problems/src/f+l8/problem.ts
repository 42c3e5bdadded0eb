import { fundamentalFamilies } from '../families/two-view.ts';
import type { ProblemDefinition } from '../problem.ts';
import { eightPointSolver } from './solver.ts';

export const fL8: ProblemDefinition<'f+l8'> = {
  id: 'f+l8',
  summary: 'fundamental matrix, distortion of image 2',
  known: 'image 1 has no distortion; centre of image 2',
  layout: 'two-view',
  cameras: ['nothing', 'centre'],
  sampleSize: 8,
  modelFields: ['F', 'lambda2'],
  implement: () => ({ ...fundamentalFamilies([1]), solvers: [eightPointSolver()] }),
};
