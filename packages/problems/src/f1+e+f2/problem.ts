import { defineProblem } from '@geom/runtime/definition/define-problem.ts';
import { focalLength } from '@geom/runtime/definition/manifolds.ts';
import { assumedFocalsSolver } from '../common/assumed-focals.ts';
import { relativePose } from '../common/two-view.ts';
import { twoFocalSolver } from './solver.ts';

export const f1EF2 = defineProblem({
  id: 'f1+e+f2',
  summary: 'relative pose, two focal lengths',
  known: 'both centres',
  ...relativePose(
    { focal1: focalLength, focal2: focalLength },
    {
      causes: 'the optical axes meet, as when both cameras aim at one point, or are parallel',
      cure: 'Give focalPrior1 and focalPrior2, use f+e+f6 if one camera took both images, or use another pair',
    },
  ),
  modelFields: ['R', 't', 'F', 'focal1', 'focal2'],
  solvers: [twoFocalSolver],
  helper: assumedFocalsSolver(['focal1', 'focal2']),
});
