import { defineProblem } from '@geom/runtime/definition/define-problem.ts';
import { focalLength } from '@geom/runtime/definition/manifolds.ts';
import { assumedFocalsSolver } from '../common/assumed-focals.ts';
import { relativePose } from '../common/two-view.ts';
import { sharedFocalSolver } from './solver.ts';

export const fEF6 = defineProblem({
  id: 'f+e+f6',
  summary: 'relative pose, shared focal length',
  known: 'both centres',
  ...relativePose({ focal: focalLength }),
  modelFields: ['R', 't', 'F', 'focal1', 'focal2'],
  solvers: [sharedFocalSolver()],
  helper: { ...assumedFocalsSolver(['focal']), share: 1 / 4 },
});
