import type { Template } from '@geom/core/template.ts';
import { calibratedPose } from '../families/absolute.ts';
import { objectSpaceSolver } from '../geometry/object-space.ts';
import { threePointSolver } from '../p3p/solver.ts';
import type { ProblemDefinition } from '../problem.ts';
import template from './template.json' with { type: 'json' };

export const pnpHesch: ProblemDefinition<'pnp-hesch'> = {
  id: 'pnp-hesch',
  summary: 'absolute pose, by direct least squares',
  known: 'camera',
  layout: 'absolute',
  cameras: ['calibrated'],
  sampleSize: 3,
  modelFields: ['R', 't'],
  implement: () => ({
    family: calibratedPose(),
    solvers: [objectSpaceSolver(template as Template)],
    helper: threePointSolver(),
  }),
};
