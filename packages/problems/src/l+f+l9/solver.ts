import {
  apply,
  type Condition,
  choose,
  eliminate,
  less,
  mul,
  outer,
  plus,
  toRows,
  transpose,
  type Vector,
} from '@geom/core/formula';
import type { Template } from '@geom/core/template.ts';
import { fundamentalModel } from '../geometry/epipolar.ts';
import { type ImagePoint, imagePoint, squaredRadius } from '../geometry/row.ts';
import { LAMBDA_RANGE, type MinimalSolver } from '../problem.ts';
import template from './template.json' with { type: 'json' };

/**
 * The system sets F33 = 1, and F33 is 0 when the optical axes meet. The second chart swaps the images and moves one
 * centre by this much, which lifts F33 off zero; refining on the sample then takes the move back.
 */
const CENTRE_SHIFT = [0.002, 0.003];

function pointsOf(row: Vector, isSwapped: Condition): ImagePoint[] {
  const points = [imagePoint(row, 0), imagePoint(row, 1)];
  const [first, second] = points.map(({ x, y }) => [x, y]);
  const chosen = [choose(isSwapped, plus(second, CENTRE_SHIFT), first), choose(isSwapped, first, second)];
  return chosen.map(([x, y], i) => ({ ...points[i], x, y }));
}

export function ninePointSolver(): MinimalSolver {
  return {
    sampleSize: 9,
    template: template as Template,
    ranges: { l2: LAMBDA_RANGE },
    charts: 2,
    setUp({ rows, constants }) {
      const isSwapped = less(0, constants.chart);
      const equations = rows.map((row) => {
        const [first, second] = pointsOf(row, isSwapped);
        const [r1, r2] = [squaredRadius(first), squaredRadius(second)];
        const upper = outer([second.x, second.y], [first.x, first.y, 1]);
        const products = outer([second.x, second.y, r2], [r1]);
        return [...upper, ...products, ...outer([r2, 1], [first.x, first.y]), r1, r2, 1];
      });
      const L = eliminate(equations, 9).solution;
      return {
        parameters: L.flat(),
        modelAt([a, b, lambda1, lambda2]) {
          const upper = apply(L.slice(0, 6), [mul(lambda2, a), mul(lambda2, b), a, b, lambda1, lambda2, 1]);
          const F = toRows([...upper, a, b, 1], 3);
          const swapped = transpose(F).map((row, i) => choose(isSwapped, row, F[i]));
          return fundamentalModel(swapped, rows, choose(isSwapped, [lambda2, lambda1], [lambda1, lambda2]));
        },
      };
    },
  };
}
