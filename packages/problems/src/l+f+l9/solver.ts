import type { Template } from '@geom/core/template.ts';
import template from './template.json' with { type: 'json' };
import { apply, eliminate, mul, outer, toRows } from '@geom/core/formula';
import { fundamentalModel } from '../geometry/epipolar.ts';
import { imagePoint, squaredRadius } from '../geometry/row.ts';
import { LAMBDA_RANGE, type MinimalSolver } from '../problem.ts';

export function ninePointSolver(): MinimalSolver {
  return {
    sampleSize: 9,
    template: template as Template,
    ranges: { l2: LAMBDA_RANGE },
    setUp({ rows }) {
      const equations = rows.map((row) => {
        const [first, second] = [imagePoint(row, 0), imagePoint(row, 1)];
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
          return fundamentalModel(toRows([...upper, a, b, 1], 3), rows, [lambda1, lambda2]);
        },
      };
    },
  };
}
