import type { Template } from '@geom/core/template.ts';
import template from './template.json' with { type: 'json' };
import { div, sqrt } from '@geom/core/formula';
import { sevenPointInstance } from '../geometry/one-sided-distortion.ts';
import { LAMBDA_RANGE, type MinimalSolver } from '../problem.ts';

export function focalAndDistortionSolver(): MinimalSolver {
  return {
    sampleSize: 7,
    template: template as Template,
    ranges: { l: LAMBDA_RANGE, w: [0, Infinity] },
    setUp: ({ rows }) => sevenPointInstance(rows, (_, solution) => div(1, sqrt(solution[3]))),
  };
}
