import type { Template } from '@geom/core/template.ts';
import { trialLambdas } from '../families/family.ts';
import { epipolarPencil, fundamentalModel, rayPairs } from '../geometry/epipolar.ts';
import type { MinimalSolver } from '../problem.ts';
import template from './template.json' with { type: 'json' };

/** F from seven points, at trial distortions of the `distorted` images. */
export function sevenPointSolver(distorted: readonly number[]): MinimalSolver {
  return {
    sampleSize: 7,
    template: template as Template,
    setUp({ rows, constants }) {
      const lambdas = trialLambdas(constants, distorted);
      const { parameters, at } = epipolarPencil(rayPairs(rows, lambdas));
      return { parameters, modelAt: (solution) => fundamentalModel(at(solution), rows, lambdas) };
    },
  };
}
