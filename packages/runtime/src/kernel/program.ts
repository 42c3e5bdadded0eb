import type { Program } from '@geom/core/formula/routine.ts';
import { type Internals, isPerRow } from '../definition/define-problem.ts';
import type { RayForm } from '../definition/fields.ts';
import type { ProblemDefinition } from '../definition/problem.ts';
import { RowLayout } from '../definition/row-layout.ts';
import { fitProgram, refinementProgram } from './fit-formulas.ts';
import { LaidOutModel } from './model.ts';
import { solverProgram } from './solver-formulas.ts';

/** A problem's model, and those of its homography check. */
export interface Models {
  readonly model: LaidOutModel;
  readonly plane?: LaidOutModel;
  readonly rotation?: LaidOutModel;
}

/** If one calibrated camera `isWide`, all have spherical rays. So a problem has two kernels at the most. */
export function modelsOf(definition: ProblemDefinition, isWide: boolean): Models {
  const { fields, cameras = [], settings = {}, checks: { homography } = {} } = definition;
  const forms = cameras.map((need): RayForm => (need !== 'calibrated' ? 'centred' : isWide ? 'spherical' : 'planar'));
  const rows = new RowLayout(fields, forms);
  return {
    model: new LaidOutModel(definition, rows, settings),
    plane: homography && new LaidOutModel(homography.plane, rows, settings),
    rotation: homography && new LaidOutModel(homography.rotation, rows, settings),
  };
}

/** All the formulas of a problem, under the names by which `Workspace` finds them. */
export function programOf(definition: Internals['definition'], models?: Models): Program {
  if (isPerRow(definition)) return definition.perRow.program;
  const { model, plane, rotation } = models ?? modelsOf(definition, false);
  const { solvers, helper, checks: { homography } = {} } = definition;
  return Object.assign(
    fitProgram('model', model),
    ...solvers.map((solver, i) => solverProgram(`solver${i}`, solver, model)),
    helper && solverProgram('helper', helper, model),
    plane && refinementProgram('plane', plane),
    rotation && refinementProgram('rotation', rotation),
    plane && homography && solverProgram('planeSolver', homography.planeSolver, plane),
  );
}
