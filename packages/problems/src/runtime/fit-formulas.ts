/** The formulas that measure and refine a family's models. Their first argument is a state, their second the constants. */
import { add, and, div, dot, inputs, less, max, min, mul, type Scalar, select, sub } from '@geom/core/formula';
import { jacobianAtZero } from '@geom/core/formula/derivatives.ts';
import type { Formula, Program } from '@geom/core/formula/routine.ts';
import { CONSTANT, type Constants, type Family, type Measurement } from '../families/family.ts';
import { freedomCount, moved } from '../families/freedoms.ts';
import { WEIGHT } from '../geometry/row.ts';
import { pack, STATE_SIZE, type State, unpack } from '../geometry/state.ts';

export function tracedConstants(): Constants {
  const names = Object.keys(CONSTANT);
  const values = inputs('second', names.length);
  return Object.fromEntries(names.map((name, i) => [name, values[i]])) as unknown as Constants;
}

const tracedState = (): State => unpack(inputs('first', STATE_SIZE));

const fullError = ({ squaredError, behindError }: Measurement): Scalar =>
  behindError ? max(squaredError, behindError) : squaredError;

/** Infinity, never NaN, for a row that the model cannot see. A rough error is never above the true one. */
function squaredErrorOf(family: Family, row: readonly Scalar[], isRough: boolean): Scalar {
  const measured = family.measure(tracedState(), row, tracedConstants());
  return select(measured.isVisible, min(Infinity, isRough ? measured.squaredError : fullError(measured)), Infinity);
}

function errorsFormula(family: Family, columns: number, isRough: boolean): Formula {
  return { single: isRough, columns, rowResults: [squaredErrorOf(family, inputs('row', columns), isRough)] };
}

/** Σ weight·(1 − e²/cutoff²)² over the inliers: MSAC's gain, squared so that a close fit counts for more. */
function supportFormula(family: Family, columns: number, isRough: boolean): Formula {
  const row = inputs('row', columns);
  const gain = max(0, sub(1, mul(squaredErrorOf(family, row, isRough), div(1, tracedConstants().squaredCutoff))));
  return { single: true, columns, sums: [mul(row[WEIGHT], gain, gain)] };
}

/**
 * The cost, then Jᵀ·W·r, then the lower triangle of Jᵀ·W·J, for the Geman-McClure loss e² / (1 + e²/scale²), which is
 * held constant beyond the cutoff.
 */
function normalFormula(family: Family, columns: number): Formula {
  const [state, row, constants] = [tracedState(), inputs('row', columns), tracedConstants()];
  const size = freedomCount(family.freedoms);
  const stateAt = (step: readonly Scalar[]): State => moved(family.freedoms, state, step);
  const measured = family.measure(stateAt(new Array(size).fill(0)), row, constants);
  const { residuals, isVisible } = measured;
  const squaredError = fullError(measured);
  const jacobian = jacobianAtZero(size, (step) => [...family.measure(stateAt(step), row, constants).residuals]);

  const isUsed = and(isVisible, less(squaredError, constants.squaredCutoff));
  const capped = select(isUsed, squaredError, constants.squaredCutoff);
  const damping = div(1, add(1, mul(capped, div(1, constants.squaredScale))));
  const weight = mul(row[WEIGHT], damping, damping);
  const ifUsed = (value: Scalar): Scalar => select(isUsed, value, 0);
  const byStep = jacobian[0].map((_, i) => jacobian.map((derivatives) => ifUsed(derivatives[i])));
  const weighted = byStep.map((column) => column.map((value) => mul(weight, value)));
  return {
    columns,
    sums: [
      mul(row[WEIGHT], capped, damping),
      ...weighted.map((column) => dot(column, residuals.map(ifUsed))),
      ...weighted.flatMap((column, i) => byStep.slice(0, i + 1).map((other) => dot(column, other))),
    ],
  };
}

export function fitProgram(name: string, family: Family, columns: number): Program {
  const { freedoms } = family;
  return {
    [`${name}.errors`]: () => errorsFormula(family, columns, false),
    [`${name}.roughErrors`]: () => errorsFormula(family, columns, true),
    [`${name}.support`]: () => supportFormula(family, columns, false),
    [`${name}.roughSupport`]: () => supportFormula(family, columns, true),
    [`${name}.normal`]: () => normalFormula(family, columns),
    [`${name}.move`]: () => ({
      results: pack(moved(freedoms, tracedState(), inputs('second', freedomCount(freedoms)))),
    }),
  };
}
