/** A minimal solver as the formulas that run before and after the root finder. */
import { GeomError } from '@geom/core/errors.ts';
import { add, and, inputs, less, mul, type Scalar, select, toRows, type Vector } from '@geom/core/formula';
import { sharedInputsOf, substitute } from '@geom/core/formula/graph.ts';
import { type Formula, once, type Program } from '@geom/core/formula/routine.ts';
import { rootProgram, solutionColumns, tracedCoefficients, unshear } from '@geom/core/kernel/system-formulas.ts';
import { type MinimalSolver, templateOf } from '../definition/problem.ts';
import { WEIGHT } from '../definition/row-layout.ts';
import { readConstants } from './constants.ts';
import type { LaidOutModel } from './model.ts';

/** Noise can put a distant point of the sample behind a camera, by this much parallax. */
const BEHIND_SLACK_PX = 4;
/** Room for a least-squares solver's moments, or for what the two ends of a solve share. */
export const MOST_SHARED_VALUES = 1024;

/** An irregular pattern from −1 to 1: the fractional parts of square roots. */
const patternAt = (i: number): number => 2 * ((97 * Math.sqrt(2.5 + 7 * i)) % 1) - 1;

/** The sample's row number `row`, with the two cells after its weight moved by up to `nudge`. */
function nudged(cells: Vector, row: number, nudge: Scalar): Vector {
  return cells.map((cell, i) => (i === 1 || i === 2 ? add(cell, mul(nudge, patternAt(2 * row + i - 1))) : cell));
}

/**
 * `before` reads the trial values, then the nudge or the moments, and the sample's rows. It writes whether the solver
 * applies, the coefficients, and then all that `after` needs from the sample. `after` turns each solution into a flag and
 * a packed model. A solver with no system has no `after`: its `before` writes the flag and the model.
 */
function traceEnds(solver: MinimalSolver, model: LaidOutModel): { before: Formula; after?: Formula } {
  const { sampleSize, slackPx, trials = {} } = solver;
  const template = templateOf(solver);
  const constants = readConstants(model.settings);
  const trialNames = Object.keys(trials);
  const given = inputs('first', trialNames.length + (sampleSize > 0 ? 1 : MOST_SHARED_VALUES));
  const trial = Object.fromEntries(trialNames.map((name, i) => [name, given[i]]));
  const moments = given.slice(trialNames.length);
  const pickedColumns = model.rows.width;
  const picked = toRows(inputs('picked', sampleSize * pickedColumns), pickedColumns);
  const cells = picked.map((row, i) => nudged(row, i, given[trialNames.length]));
  const rows = cells.map((row) => model.rows.read(row));
  const instance = solver.setUp({ rows, moments, known: constants.known, trial, chart: constants.chart });
  if (typeof instance?.modelAt !== 'function') {
    throw new GeomError('invalid-argument', 'setUp must return { parameters, modelAt }, where modelAt is a function.');
  }
  const { parameters = [], applies = true } = instance;
  const wanted = template?.parameters.length ?? 0;
  if (parameters.length !== wanted) {
    throw new GeomError(
      'invalid-argument',
      `setUp gives ${parameters.length} parameters, and its system has ${wanted}.`,
    );
  }
  const coefficients = template ? tracedCoefficients(template, parameters) : [];

  const solution = template ? unshear(template, inputs('row', template.unknowns.length)) : [];
  const found = instance.modelAt(solution);
  if (!found) throw new GeomError('invalid-argument', "modelAt must return an object of the model's parameters.");
  const { isPlausible = true, ...solved } = found;
  const blocks = { ...trial, ...solved };
  const packed = model.parameters.flatten(blocks);
  const fitsSample = cells.map((row) => {
    const { squaredError, behindError = 0, isVisible } = model.measure(blocks, row, constants);
    return and(
      isVisible,
      less(behindError, BEHIND_SLACK_PX ** 2),
      slackPx === undefined || less(squaredError, slackPx ** 2),
    );
  });
  const isKept = and(isPlausible, model.parameters.isValid(blocks), ...fitsSample);
  if (!template) return { before: { pickedColumns, results: [select(and(applies, isKept), 1, 0), ...packed] } };
  const outputs = [select(isKept, 1, 0), ...packed];
  const shared = sharedInputsOf(outputs);
  if (shared.length > MOST_SHARED_VALUES) {
    const cause = `A solver's modelAt reads ${shared.length} values of its sample, and the limit is ${MOST_SHARED_VALUES}.`;
    throw new GeomError('limit-exceeded', cause);
  }
  return {
    before: { pickedColumns, results: [select(applies, 1, 0), ...coefficients, ...shared] },
    after: {
      columns: solutionColumns(template),
      rowResults: substitute(outputs, shared, inputs('first', shared.length)),
    },
  };
}

function momentsFormula({ momentsOf }: MinimalSolver, { rows, settings }: LaidOutModel): Formula {
  const { chart, known } = readConstants(settings);
  const cells = inputs('row', rows.width);
  return {
    columns: rows.width,
    sums: momentsOf?.(rows.read(cells), chart, known).map((moment) => mul(cells[WEIGHT], moment)),
  };
}

export function solverProgram(name: string, solver: MinimalSolver, model: LaidOutModel): Program {
  const template = templateOf(solver);
  const ends = once(() => traceEnds(solver, model));
  return {
    [`${name}.before`]: () => ends().before,
    ...(template && { [`${name}.after`]: () => ends().after as Formula, ...rootProgram(name, template) }),
    ...(solver.momentsOf && { [`${name}.moments`]: () => momentsFormula(solver, model) }),
  };
}
