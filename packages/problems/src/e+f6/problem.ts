import { defineProblem } from '@geom/runtime/definition/define-problem.ts';
import { focalLength } from '@geom/runtime/definition/manifolds.ts';
import { assumedFocalsSolver } from '../common/assumed-focals.ts';
import { relativePose } from '../common/two-view.ts';
import { oneFocalSolver } from './solver.ts';

export const eF6 = defineProblem({
  id: 'e+f6',
  summary: 'relative pose, focal length of camera 2',
  known: 'camera 1; centre of image 2',
  ...relativePose({ focal2: focalLength }),
  modelFields: ['R', 't', 'F', 'focal2'],
  solvers: [oneFocalSolver()],
  helper: { ...assumedFocalsSolver(['focal2']), share: 1 / 4 },
});
