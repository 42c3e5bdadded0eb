import { refractivePose } from '../families/refractive.ts';
import type { ProblemDefinition } from '../problem.ts';
import { refractiveSolver } from './solver.ts';

export const refractive5: ProblemDefinition<'refractive5'> = {
  id: 'refractive5',
  summary: 'absolute pose through a flat refracting surface',
  known: 'camera; interface plane; index ratio',
  layout: 'absolute',
  cameras: ['calibrated'],
  sampleSize: 5,
  modelFields: ['R', 't'],
  implement: () => ({ family: refractivePose(), solvers: [refractiveSolver()], hasInterface: true }),
};
