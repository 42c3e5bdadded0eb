import { focalPose } from '../families/absolute.ts';
import type { ProblemDefinition } from '../problem.ts';
import { focalPoseSolver } from './solver.ts';

export const p4pf: ProblemDefinition<'p4pf'> = {
  id: 'p4pf',
  summary: 'absolute pose, focal length',
  known: 'centre',
  layout: 'absolute',
  cameras: ['centre'],
  sampleSize: 4,
  modelFields: ['R', 't', 'focal'],
  implement: () => ({ family: focalPose({ hasDistortion: false }), solvers: [focalPoseSolver()] }),
};
