import type { Template } from '@geom/core/template.ts';
import { secondFocalOf } from '../geometry/epipolar.ts';
import { sevenPointInstance } from '../geometry/one-sided-distortion.ts';
import { LAMBDA_RANGE, type MinimalSolver } from '../problem.ts';
import template from './template.json' with { type: 'json' };

export function eliminatedFocalSolver(): MinimalSolver {
  return {
    sampleSize: 7,
    template: template as Template,
    ranges: { l: LAMBDA_RANGE },
    charts: 2,
    setUp: (sample) => sevenPointInstance(sample, secondFocalOf),
  };
}
