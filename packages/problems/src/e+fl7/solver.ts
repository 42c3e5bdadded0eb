import { div, sqrt } from '@geom/core/formula';
import type { Template } from '@geom/core/template.ts';
import { sevenPointInstance } from '../geometry/one-sided-distortion.ts';
import { LAMBDA_RANGE, type MinimalSolver } from '../problem.ts';
import template from './template.json' with { type: 'json' };

export function focalAndDistortionSolver(): MinimalSolver {
  return {
    sampleSize: 7,
    template: template as Template,
    ranges: { l: LAMBDA_RANGE, w: [0, Infinity] },
    charts: 3,
    setUp: (sample) => sevenPointInstance(sample, (_, solution) => div(1, sqrt(solution[3]))),
  };
}
