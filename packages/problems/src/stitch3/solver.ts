import { dot, sqrt, squaredNorm } from '@geom/core/formula';
import type { Template } from '@geom/core/template.ts';
import { rayPairs } from '../geometry/epipolar.ts';
import { rotationAligning } from '../geometry/rotation.ts';
import { imagePoint } from '../geometry/row.ts';
import { stateOf } from '../geometry/state.ts';
import { LAMBDA_RANGE, type MinimalSolver } from '../problem.ts';
import template from './template.json' with { type: 'json' };

export function stitchingSolver(): MinimalSolver {
  return {
    sampleSize: 3,
    template: template as Template,
    ranges: { l: LAMBDA_RANGE },
    slackPx: 50,
    setUp: ({ rows }) => ({
      parameters: [0, 1].flatMap((image) => {
        const points = rows.map((row) => imagePoint(row, image)).map(({ x, y }) => [x, y]);
        return [...points.map(squaredNorm), dot(points[0], points[1]), dot(points[0], points[2])];
      }),
      modelAt([squaredFocal, lambda]) {
        const focals = [sqrt(squaredFocal), sqrt(squaredFocal)];
        const lambdas = [lambda, lambda];
        const pairs = rayPairs(rows, lambdas, focals);
        const [from, to] = [0, 1].map((image) => pairs.map((pair) => pair[image]));
        return { state: stateOf({ matrix: rotationAligning(from, to), focals, lambdas }) };
      },
    }),
  };
}
