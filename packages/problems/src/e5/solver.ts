import type { Template } from '@geom/core/template.ts';
import { epipolarPencil, poseState, rayPairs } from '../geometry/epipolar.ts';
import type { MinimalSolver } from '../problem.ts';
import template from './template.json' with { type: 'json' };

export function fivePointSolver(): MinimalSolver {
  return {
    sampleSize: 5,
    template: template as Template,
    setUp({ rows }) {
      const { parameters, at } = epipolarPencil(rayPairs(rows));
      return { parameters, modelAt: (solution) => ({ state: poseState(at(solution), rows, [1, 1]) }) };
    },
  };
}
