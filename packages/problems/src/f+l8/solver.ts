import { apply, eliminate, mul } from '@geom/core/formula';
import type { Template } from '@geom/core/template.ts';
import { fundamentalModel } from '../geometry/epipolar.ts';
import { equationParts, turnedBack } from '../geometry/one-sided-distortion.ts';
import { worldTurn } from '../geometry/rotation.ts';
import { LAMBDA_RANGE, type MinimalSolver } from '../problem.ts';
import template from './template.json' with { type: 'json' };

export function eightPointSolver(): MinimalSolver {
  return {
    sampleSize: 8,
    template: template as Template,
    ranges: { l: LAMBDA_RANGE },
    setUp({ rows }) {
      const equations = rows.map((row) => {
        const { upper, last, distorted } = equationParts(row, worldTurn());
        return [...upper, last[0], ...distorted, last[1], last[2]];
      });
      const L = eliminate(equations, 8).solution;
      return {
        parameters: L.flat(),
        modelAt([a, lambda]) {
          const F = turnedBack([...apply(L.slice(0, 7), [mul(lambda, a), lambda, a, 1]), a, 1], worldTurn());
          return fundamentalModel(F, rows, [0, lambda]);
        },
      };
    },
  };
}
