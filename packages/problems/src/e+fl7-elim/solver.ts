import type { Template } from '@geom/core/template.ts';
import template from './template.json' with { type: 'json' };
import { secondFocalOf } from '../geometry/epipolar.ts';
import { sevenPointInstance } from '../geometry/one-sided-distortion.ts';
import { LAMBDA_RANGE, type MinimalSolver } from '../problem.ts';

export function eliminatedFocalSolver(): MinimalSolver {
  return {
    sampleSize: 7,
    template: template as Template,
    ranges: { l: LAMBDA_RANGE },
    setUp: ({ rows }) => sevenPointInstance(rows, secondFocalOf),
  };
}
