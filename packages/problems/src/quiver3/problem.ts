import { quiverPose } from '../families/absolute.ts';
import type { ProblemDefinition } from '../problem.ts';
import { quiverSolver } from './solver.ts';

export const quiver3: ProblemDefinition<'quiver3'> = {
  id: 'quiver3',
  summary: 'absolute pose and focal length from oriented points',
  known: 'centre',
  layout: 'quiver',
  cameras: ['centre'],
  sampleSize: 3,
  modelFields: ['R', 't', 'focal'],
  implement: () => ({ family: quiverPose(), solvers: [quiverSolver()] }),
};
