import { minus, type Vector } from '@geom/core/formula';
import type { MinimalSolver } from '@geom/runtime/definition/problem.ts';
import type { TwoViewRow } from '../common/rows.ts';

/** The shift that takes one point to its match. It has one solution, and is never degenerate. */
export const shiftSolver: MinimalSolver<TwoViewRow, { map: Vector }> = {
  sampleSize: 1,
  setUp: ({ rows: [{ first, second }] }) => ({ modelAt: () => ({ map: minus(second.ray, first.ray).slice(0, 2) }) }),
};
