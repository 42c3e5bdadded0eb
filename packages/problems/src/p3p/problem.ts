import { calibratedPose } from '../families/absolute.ts';
import type { ProblemDefinition } from '../problem.ts';
import { threePointSolver } from './solver.ts';

export const p3p: ProblemDefinition<'p3p'> = {
  id: 'p3p',
  summary: 'absolute pose',
  known: 'camera',
  layout: 'absolute',
  cameras: ['calibrated'],
  sampleSize: 3,
  modelFields: ['R', 't'],
  implement: () => ({ family: calibratedPose(), solvers: [threePointSolver()] }),
};
