import { combine } from '@geom/core/formula';
import type { Template } from '@geom/core/template.ts';
import { focalCameraInstance, incidence, linesThrough } from '../geometry/projection.ts';
import type { MinimalSolver } from '../problem.ts';
import template from './template.json' with { type: 'json' };

export function focalPoseSolver(): MinimalSolver {
  return {
    sampleSize: 4,
    template: template as Template,
    slackPx: 100,
    setUp({ rows }) {
      const whole = rows.slice(0, 3).flatMap((row) => linesThrough(row).map((line) => incidence(line, row)));
      // Half of the fourth point: a slanted line, since gridded points are degenerate for an upright one.
      const half = incidence(combine(linesThrough(rows[3]), [0.83, 0.56]), rows[3]);
      return focalCameraInstance([...whole, half]);
    },
  };
}
