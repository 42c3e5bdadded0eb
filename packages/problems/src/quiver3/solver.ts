import { cross, outer } from '@geom/core/formula';
import type { Template } from '@geom/core/template.ts';
import { focalCameraInstance, incidence, linesThrough } from '../geometry/projection.ts';
import { imageDirection, imagePoint, rayOf, worldDirection } from '../geometry/row.ts';
import type { MinimalSolver } from '../problem.ts';
import template from './template.json' with { type: 'json' };

export function quiverSolver(): MinimalSolver {
  return {
    sampleSize: 3,
    template: template as Template,
    slackPx: 10,
    setUp({ rows }) {
      const points = rows.flatMap((row) => linesThrough(row).map((line) => incidence(line, row)));
      // The first row's image line passes through the vanishing point of its direction.
      const line = cross(rayOf(imagePoint(rows[0])), [...imageDirection(rows[0]), 0]);
      return focalCameraInstance([...points, [0, 0, 0, ...outer(line, worldDirection(rows[0]))]]);
    },
  };
}
