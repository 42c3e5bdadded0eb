import type { ProblemDefinition } from '../problem.ts';
import { rpcTriangulation } from './solver.ts';

export const satellite: ProblemDefinition<'satellite'> = {
  id: 'satellite',
  summary: 'ground points',
  known: 'both RPC models',
  layout: 'two-view',
  cameras: ['rpc', 'rpc'],
  sampleSize: 1,
  modelFields: ['points'],
  implement: rpcTriangulation,
};
