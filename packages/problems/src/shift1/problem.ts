import { defineProblem } from '@geom/runtime/definition/define-problem.ts';
import { vector } from '@geom/runtime/definition/manifolds.ts';
import { planeMotion } from '../common/plane-motion.ts';
import { shiftSolver } from './solver.ts';

export const shift1 = defineProblem({
  id: 'shift1',
  summary: 'shift in the plane',
  known: 'both images have one scale',
  ...planeMotion(
    vector(2),
    ([x, y]) => [1, 0, x, y],
    ([[, , x], [, , y]]) => [x, y],
  ),
  solvers: [shiftSolver],
});
