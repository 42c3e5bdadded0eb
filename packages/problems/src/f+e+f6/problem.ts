import { relativePoseFamilies } from '../families/two-view.ts';
import type { ProblemDefinition } from '../problem.ts';
import { sharedFocalSolver } from './solver.ts';

export const fEF6: ProblemDefinition<'f+e+f6'> = {
  id: 'f+e+f6',
  summary: 'relative pose, shared focal length',
  known: 'both centres',
  layout: 'two-view',
  cameras: ['centre', 'centre'],
  sampleSize: 6,
  modelFields: ['R', 't', 'F', 'focal1', 'focal2'],
  implement: () => ({
    ...relativePoseFamilies({ focals: [0, 1], lambdas: [] }),
    solvers: [sharedFocalSolver()],
    sharesCamera: true,
  }),
};
