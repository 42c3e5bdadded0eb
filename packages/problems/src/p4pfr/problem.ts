import { focalPose } from '../families/absolute.ts';
import type { ProblemDefinition } from '../problem.ts';
import { generalSolver, planarSolver } from './solver.ts';

export const p4pfr: ProblemDefinition<'p4pfr'> = {
  id: 'p4pfr',
  summary: 'absolute pose, focal length, distortion',
  known: 'centre',
  layout: 'absolute',
  cameras: ['centre'],
  sampleSize: 4,
  modelFields: ['R', 't', 'focal', 'lambda'],
  implement: () => ({ family: focalPose({ hasDistortion: true }), solvers: [generalSolver(), planarSolver()] }),
};
