import { neg } from '@geom/core/formula';
import { defineProblem } from '@geom/runtime/definition/define-problem.ts';
import { affineMap } from '../common/affine-map.ts';
import { twoPointSolver } from './solver.ts';

export const similarity2 = defineProblem({
  id: 'similarity2',
  summary: 'similarity: a turn, a scale and a shift',
  known: 'nothing',
  ...affineMap(
    4,
    ([a, b, x, y]) => [
      [a, neg(b), x],
      [b, a, y],
    ],
    ([[a, , x], [b, , y]]) => [a, b, x, y],
  ),
  solvers: [twoPointSolver],
});
