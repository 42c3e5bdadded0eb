import { defineProblem } from '@geom/runtime/definition/define-problem.ts';
import { rotation, translation } from '@geom/runtime/definition/manifolds.ts';
import { registration, triangleSolver } from '../common/registration.ts';

export const rigid3 = defineProblem({
  id: 'rigid3',
  summary: 'rigid motion between 3D points',
  known: 'both clouds have one unit',
  ...registration,
  parameters: { R: rotation, t: translation },
  modelFields: ['R', 't'],
  normalise: ({ worlds: [from, to], ...usual }) => ({ ...usual, worlds: [{ ...from, scale: to.scale }, to] }),
  checks: { ...registration.checks, keepsDistances: ['from', 'to'] },
  solvers: [triangleSolver(false)],
});
