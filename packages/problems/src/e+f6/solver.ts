import type { Template } from '@geom/core/template.ts';
import { trialLambdas } from '../families/family.ts';
import { epipolarPencil, poseState, rayPairs, secondFocalOf } from '../geometry/epipolar.ts';
import type { MinimalSolver } from '../problem.ts';
import template from './template.json' with { type: 'json' };

/** The pose and the second focal length from six points, at trial distortions of the `distorted` images. */
export function oneFocalSolver(distorted: readonly number[]): MinimalSolver {
  return {
    sampleSize: 6,
    template: template as Template,
    setUp({ rows, constants }) {
      const lambdas = trialLambdas(constants, distorted);
      const { parameters, at } = epipolarPencil(rayPairs(rows, lambdas));
      return {
        parameters,
        modelAt(solution) {
          const F = at(solution);
          return { state: poseState(F, rows, [1, secondFocalOf(F)], lambdas) };
        },
      };
    },
  };
}
