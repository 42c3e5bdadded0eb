/** The formulas that measure and refine models. Their first argument is a packed model, their second the constants. */
import {
  apply,
  dot,
  formula,
  inputs,
  lowerTriangle,
  max,
  min,
  product,
  type Scalar,
  select,
  squaredNorm,
  transpose,
  type Vector,
} from '@geom/core/formula';
import { jacobianAtZero } from '@geom/core/formula/derivatives.ts';
import { type Formula, once, type Program } from '@geom/core/formula/routine.ts';
import { WEIGHT } from '../definition/row-layout.ts';
import { readConstants } from './constants.ts';
import { dampedStepFormula } from './damped-step.ts';
import { fullError, type LaidOutModel, tracedModel } from './model.ts';
import { normalFormulas } from './normal-equations.ts';

/** Infinity, never NaN, for a row that the model cannot see. A rough error is never above the true one. */
function squaredErrorOf(model: LaidOutModel, row: Vector, isRough: boolean): Scalar {
  const measured = model.measure(tracedModel(model), row, readConstants(model.settings));
  return select(measured.isVisible, min(Infinity, isRough ? measured.squaredError : fullError(measured)), Infinity);
}

function errorsFormula(model: LaidOutModel, isRough: boolean): Formula {
  const columns = model.rows.width;
  return { single: isRough, columns, rowResults: [squaredErrorOf(model, inputs('row', columns), isRough)] };
}

/** Each row's residuals, with their signs. */
function residualsFormula(model: LaidOutModel): Formula {
  const row = inputs('row', model.rows.width);
  const { residuals } = model.measure(tracedModel(model), row, readConstants(model.settings));
  return { columns: row.length, rowResults: residuals.slice(0, model.noisyDimensions) };
}

/**
 * Σ weight / (1 + e²/scale²): a soft count of the inliers, which rises as the Geman-McClure loss falls. It never reaches
 * zero, so it still ranks models when the noise is far above the scale. The formula leaves out the factor scale².
 */
function supportFormula(model: LaidOutModel, isRough: boolean): Formula {
  const row = inputs('row', model.rows.width);
  const constants = readConstants(model.settings);
  const measured = model.measure(tracedModel(model), row, constants);
  const gain = formula`${row[WEIGHT]} / (${constants.squaredScale} + ${isRough ? measured.squaredError : fullError(measured)})`;
  // `max` turns a NaN into 0.
  return { single: true, columns: row.length, sums: [select(measured.isVisible, max(0, gain), 0)] };
}

/** The normal equations of the prior, laid out as those of the rows. */
function priorFormula(model: LaidOutModel): Formula {
  const { parameters, definition, settings } = model;
  const [blocks, { known }] = [tracedModel(model), readConstants(settings)];
  const residualsAt = (step: Vector): Vector =>
    definition.prior?.(parameters.moved(blocks, step) as never, known) ?? [];
  const residuals = residualsAt(new Array(parameters.freedom).fill(0));
  const { byShared, sharedByStep } = jacobianAtZero(parameters.freedom, residualsAt);
  const jacobian = transpose(product(byShared, sharedByStep));
  const curvature = lowerTriangle(parameters.freedom, (i, j) => dot(jacobian[i], jacobian[j]));
  return { results: [squaredNorm(residuals), ...apply(jacobian, residuals), ...curvature] };
}

/** Enough for a `Fit` that only measures errors and refines, in double precision. */
export function refinementProgram(name: string, model: LaidOutModel): Program {
  const { parameters } = model;
  const normal = once(() => normalFormulas(model));
  return {
    [`${name}.errors`]: () => errorsFormula(model, false),
    [`${name}.sum`]: () => normal().sum,
    [`${name}.project`]: () => normal().project,
    [`${name}.step`]: () => dampedStepFormula(parameters, tracedModel(model)),
    [`${name}.move`]: () => ({
      results: parameters.flatten(parameters.moved(tracedModel(model), inputs('second', parameters.freedom))),
    }),
    ...(model.definition.prior && { [`${name}.prior`]: () => priorFormula(model) }),
  };
}

export function fitProgram(name: string, model: LaidOutModel): Program {
  const refinement = refinementProgram(name, model);
  const rough = once(() => normalFormulas(model, true));
  return {
    ...refinement,
    [`${name}.singleSum`]: () => rough().sum,
    [`${name}.singleProject`]: () => rough().project,
    [`${name}.residuals`]: () => residualsFormula(model),
    [`${name}.roughErrors`]: () => errorsFormula(model, true),
    [`${name}.support`]: () => supportFormula(model, false),
    [`${name}.roughSupport`]: () => supportFormula(model, true),
  };
}
