import { add, formula, normalised, type Vector } from '@geom/core/formula';
import { defineProblem } from '@geom/runtime/definition/define-problem.ts';
import type { Manifold } from '@geom/runtime/definition/manifolds.ts';
import { planeMotion } from '../common/plane-motion.ts';
import { turnAndShiftSolver } from './solver.ts';

/** The cosine and the sine of the turn, then the shift. A step moves the first two along the unit circle. */
const turnAndShift: Manifold<Vector, number[]> = {
  shape: [4],
  freedom: 3,
  move: ([cosine, sine, x, y], [angle, dx, dy]) => [
    ...normalised([formula`${cosine} - ${angle}*${sine}`, formula`${sine} + ${angle}*${cosine}`]),
    add(x, dx),
    add(y, dy),
  ],
};

export const rigid2 = defineProblem({
  id: 'rigid2',
  summary: 'rigid motion in the plane: a turn and a shift',
  known: 'both images have one scale',
  ...planeMotion(
    turnAndShift,
    ([cosine, sine, x, y]) => [cosine, sine, x, y],
    ([[cosine, , x], [sine, , y]]) => [cosine, sine, x, y],
  ),
  solvers: [turnAndShiftSolver],
});
