import { rollingShutterPose } from '../families/absolute.ts';
import type { ProblemDefinition } from '../problem.ts';
import { rollingShutterSolver } from './solver.ts';

export const rolling5: ProblemDefinition<'rolling5'> = {
  id: 'rolling5',
  summary: 'absolute pose and velocity of a rolling-shutter camera',
  known: 'camera',
  layout: 'absolute',
  cameras: ['calibrated'],
  sampleSize: 5,
  modelFields: ['R', 't', 'velocity'],
  implement: () => ({ family: rollingShutterPose(), solvers: [rollingShutterSolver()], needsHeight: true }),
};
