import { apply, eliminate, outer, product, scaled } from '@geom/core/formula';
import type { Template } from '@geom/core/template.ts';
import { linesThrough } from '../geometry/projection.ts';
import { cayleyRotation, worldTurn } from '../geometry/rotation.ts';
import { shutterTime, worldPoint } from '../geometry/row.ts';
import { stateOf } from '../geometry/state.ts';
import type { MinimalSolver } from '../problem.ts';
import template from './template.json' with { type: 'json' };

export function rollingShutterSolver(): MinimalSolver {
  return {
    sampleSize: 5,
    template: template as Template,
    slackPx: 100,
    setUp({ rows }) {
      // lineᵀ·(t + s·velocity + R·X) = 0
      const equations = rows.flatMap((row) => {
        const X = apply(worldTurn(), worldPoint(row));
        return linesThrough(row).map((line) => [...line, ...scaled(line, shutterTime(row)), ...outer(line, X)]);
      });
      const { solution: motion, constraints } = eliminate(equations, 6);
      return {
        parameters: constraints.slice(0, 3).flat(),
        modelAt(solution) {
          const R = cayleyRotation(solution);
          const found = apply(motion, R.flat());
          return {
            state: stateOf({ matrix: product(R, worldTurn()), t: found.slice(0, 3), velocity: found.slice(3) }),
          };
        },
      };
    },
  };
}
