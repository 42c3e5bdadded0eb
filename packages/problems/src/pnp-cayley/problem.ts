import type { Template } from '@geom/core/template.ts';
import { calibratedPose } from '../families/absolute.ts';
import { objectSpaceSolver } from '../geometry/object-space.ts';
import { threePointSolver } from '../p3p/solver.ts';
import type { ProblemDefinition } from '../problem.ts';
import template from './template.json' with { type: 'json' };

export const pnpCayley: ProblemDefinition<'pnp-cayley'> = {
  id: 'pnp-cayley',
  summary: 'absolute pose, by optimal least squares',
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
