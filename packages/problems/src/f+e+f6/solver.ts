import { div, sqrt } from '@geom/core/formula';
import type { Template } from '@geom/core/template.ts';
import { epipolarPencil, poseState, rayPairs } from '../geometry/epipolar.ts';
import { FOCAL_RANGE, type MinimalSolver } from '../problem.ts';
import template from './template.json' with { type: 'json' };

export function sharedFocalSolver(): MinimalSolver {
  return {
    sampleSize: 6,
    template: template as Template,
    ranges: { w: [FOCAL_RANGE[1] ** -2, FOCAL_RANGE[0] ** -2] },
    setUp({ rows }) {
      const { parameters, at } = epipolarPencil(rayPairs(rows));
      return {
        parameters,
        modelAt([x, y, w]) {
          const focal = div(1, sqrt(w));
          return { state: poseState(at([x, y]), rows, [focal, focal]) };
        },
      };
    },
  };
}
