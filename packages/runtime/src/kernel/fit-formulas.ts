/** The formulas that measure and refine models. Their first argument is a packed model, their second the constants. */
import {
  add,
  and,
  apply,
  dot,
  formula,
  inputs,
  less,
  lowerIndex,
  lowerTriangle,
  max,
  min,
  mul,
  product,
  type Scalar,
  select,
  squaredNorm,
  transpose,
  type Vector,
} from '@geom/core/formula';
import { jacobianAtZero } from '@geom/core/formula/derivatives.ts';
import { type Formula, type Program, toTape } from '@geom/core/formula/routine.ts';
import type { Blocks } from '../definition/parameters.ts';
import { WEIGHT } from '../definition/row-layout.ts';
import { readConstants } from './constants.ts';
import { dampedStepFormula } from './damped-step.ts';
import type { LaidOutModel, Measured } from './model.ts';

const tracedModel = ({ parameters }: LaidOutModel): Blocks => parameters.unpack(inputs('first', parameters.size));

const fullError = ({ squaredError, behindError }: Measured): Scalar =>
  behindError ? max(squaredError, behindError) : squaredError;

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
 * zero, so it still ranks models when the noise is far above the scale.
 */
function supportFormula(model: LaidOutModel, isRough: boolean): Formula {
  const row = inputs('row', model.rows.width);
  const { squaredScale } = readConstants(model.settings);
  const gain = formula`${squaredScale} / (${squaredScale} + ${squaredErrorOf(model, row, isRough)})`;
  return { single: true, columns: row.length, sums: [mul(row[WEIGHT], gain)] };
}

const allResiduals = ({ residuals, priors }: Measured): Vector => [...residuals, ...priors];

/** The most sums that a row may keep by the values that all rows share, rather than by the step. */
export const MOST_SUMS = 256;

const rowCost = (traced: Formula): number =>
  toTape(traced).instructions.filter(({ varies }) => varies).length + (traced.sums?.length ?? 0);

/**
 * The normal equations of the Geman-McClure loss e² / (1 + e²/scale²), which is held constant beyond the cutoff. `sum`
 * runs over the rows. `project` reads its sums as the second argument, and gives the cost, then Jᵀ·W·r, then the lower
 * triangle of Jᵀ·W·J. The chain rule from the shared values to the step goes into whichever makes a row cheaper.
 */
function normalFormulas(model: LaidOutModel, isRough = false): { sum: Formula; project: Formula } {
  const { parameters, rows, settings } = model;
  const [columns, size] = [rows.width, parameters.freedom];
  const [blocks, row, constants] = [tracedModel(model), inputs('row', columns), readConstants(settings)];
  const measureAt = (step: Vector): Measured => model.measure(parameters.moved(blocks, step), row, constants);
  const measured = measureAt(new Array(size).fill(0));
  const { byShared, sharedByStep } = jacobianAtZero(size, (step) => allResiduals(measureAt(step)));

  const squaredError = isRough ? measured.squaredError : fullError(measured);
  const isUsed = and(measured.isVisible, less(squaredError, constants.squaredCutoff));
  const capped = select(isUsed, squaredError, constants.squaredCutoff);
  const damping = formula`1 / (1 + ${capped} / ${constants.squaredScale})`;
  const priorCost = squaredNorm(measured.priors);
  const hasPriors = less(priorCost, Infinity);
  const [weight, priorWeight] = [mul(row[WEIGHT], damping, damping), mul(row[WEIGHT], constants.squaredNoise)];
  const isPrior = (residual: number): boolean => residual >= measured.residuals.length;
  const ifUsed = (value: Scalar, residual: number): Scalar => select(isPrior(residual) ? hasPriors : isUsed, value, 0);

  const [early, late] = [true, false].map((isChainedEarly) => {
    const jacobian = transpose(isChainedEarly ? product(byShared, sharedByStep) : byShared).map((column) =>
      column.map(ifUsed),
    );
    const weighted = jacobian.map((column) => column.map((value, i) => mul(value, isPrior(i) ? priorWeight : weight)));
    const curved = isRough
      ? jacobian.map((column) => column.map((value, i) => mul(value, isPrior(i) ? priorWeight : mul(weight, damping))))
      : weighted;
    const sums = [
      add(mul(row[WEIGHT], capped, damping), mul(priorWeight, select(hasPriors, priorCost, 0))),
      ...apply(
        jacobian,
        allResiduals(measured).map((value, i) => mul(ifUsed(value, i), isPrior(i) ? priorWeight : weight)),
      ),
      ...lowerTriangle(jacobian.length, (i, j) => dot(curved[i], jacobian[j])),
    ];
    const totals = inputs('second', sums.length);
    if (isChainedEarly) return { sum: { columns, sums }, project: { results: totals } };
    const chain = transpose(sharedByStep);
    const curvature = jacobian.map((_, i) => jacobian.map((_, j) => totals[1 + jacobian.length + lowerIndex(i, j)]));
    const half = product(chain, curvature);
    const results = [
      totals[0],
      ...apply(chain, totals.slice(1)),
      ...lowerTriangle(size, (i, j) => dot(half[i], chain[j])),
    ];
    return { sum: { columns, sums }, project: { results } };
  });
  return late.sum.sums.length <= MOST_SUMS && rowCost(late.sum) < rowCost(early.sum) ? late : early;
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

/** Enough for a `Fit` that only refines in double precision. */
export function refinementProgram(name: string, model: LaidOutModel): Program {
  const { parameters } = model;
  let traced: ReturnType<typeof normalFormulas> | undefined;
  const normal = (): ReturnType<typeof normalFormulas> => {
    traced ??= normalFormulas(model);
    return traced;
  };
  return {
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
  return {
    ...refinement,
    [`${name}.singleSum`]: () => ({ ...normalFormulas(model, true).sum, single: true }),
    [`${name}.singleProject`]: () => normalFormulas(model, true).project,
    [`${name}.errors`]: () => errorsFormula(model, false),
    [`${name}.residuals`]: () => residualsFormula(model),
    [`${name}.roughErrors`]: () => errorsFormula(model, true),
    [`${name}.support`]: () => supportFormula(model, false),
    [`${name}.roughSupport`]: () => supportFormula(model, true),
  };
}
