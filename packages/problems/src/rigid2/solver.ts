import { formula, less, minus, normalised, plus, scaled, squaredNorm, type Vector } from '@geom/core/formula';
import type { MinimalSolver } from '@geom/runtime/definition/problem.ts';
import type { TwoViewRow } from '../common/rows.ts';

/**
 * The least-squares turn and shift of two points. The turn lines up the points' differences, and the shift then takes
 * their midpoint to that of their matches. It has one solution, and is degenerate where the points coincide.
 */
export const turnAndShiftSolver: MinimalSolver<TwoViewRow, { map: Vector }> = {
  sampleSize: 2,
  setUp({ rows: [one, other] }) {
    const [dx1, dy1] = minus(other.first.ray, one.first.ray);
    const [dx2, dy2] = minus(other.second.ray, one.second.ray);
    const turn = [formula`${dx2}*${dx1} + ${dy2}*${dy1}`, formula`${dy2}*${dx1} - ${dx2}*${dy1}`];
    const [cosine, sine] = normalised(turn);
    const [x1, y1] = scaled(plus(one.first.ray, other.first.ray), 0.5);
    const [x2, y2] = scaled(plus(one.second.ray, other.second.ray), 0.5);
    const shift = [formula`${x2} - ${cosine}*${x1} + ${sine}*${y1}`, formula`${y2} - ${sine}*${x1} - ${cosine}*${y1}`];
    return { modelAt: () => ({ map: [cosine, sine, ...shift], isPlausible: less(0, squaredNorm(turn)) }) };
  },
};
