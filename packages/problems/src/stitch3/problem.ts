import { focal, lambda } from '../families/freedoms.ts';
import { pureRotation } from '../families/transfer.ts';
import type { ProblemDefinition } from '../problem.ts';
import { stitchingSolver } from './solver.ts';

export const stitch3: ProblemDefinition<'stitch3'> = {
  id: 'stitch3',
  summary: 'rotation, shared focal length and distortion',
  known: 'both centres; the camera only turned',
  layout: 'two-view',
  cameras: ['centre', 'centre'],
  sampleSize: 3,
  modelFields: ['R', 'focal1', 'focal2', 'lambda1', 'lambda2'],
  implement: () => ({
    family: pureRotation({ focals: [0, 1], lambdas: [0, 1] }, [focal(0, 1), lambda(0, 1)]),
    solvers: [stitchingSolver()],
    sharesCamera: true,
  }),
};
