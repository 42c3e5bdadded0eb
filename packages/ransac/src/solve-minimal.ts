import { GeomError } from '@geom/core/errors.ts';
import type { Models, Problem, ProblemId } from '@geom/problems/catalogue.ts';
import { type DefinedProblem, internalsOf, type ProblemDescription } from '@geom/runtime/definition/define-problem.ts';
import type { PackedModel } from '@geom/runtime/definition/parameters.ts';
import { type Job, reportOf, withJob } from '@geom/runtime/job.ts';
import { refining } from '@geom/runtime/kernel/fit.ts';
import type { RowTable } from '@geom/runtime/kernel/row-table.ts';
import type { MatchList } from '@geom/runtime/match-list.ts';
import { type Matches, toMatchList } from './matches.ts';
import { kernelOf, optionsFor, type SolveOptions } from './options.ts';

/** A stationary point of a least-squares solver is no plausible pose if its mean error is this far above the best. */
const PLAUSIBLE_EXCESS_PX = 20;

const EXACT_PX = 1e-10;

function checkSample(
  { id, sampleSize }: ProblemDescription,
  { values, width, usable }: MatchList,
  takesMore: boolean,
): void {
  const count = values.length / width;
  if (usable.length < count) throw new GeomError('invalid-argument', 'Every cell of a minimal sample must be finite.');
  if (count === sampleSize || (takesMore && count > sampleSize)) return;
  const cure = count > sampleSize ? ' Use estimate to fit more.' : '';
  const needed = `${takesMore ? 'at least' : 'exactly'} ${sampleSize}`;
  throw new GeomError('invalid-argument', `A minimal sample of ${id} has ${needed} rows; got ${count}.${cure}`);
}

/** F and −F are one model, and so are H and −H. */
function areAlike({ workspace: { fit } }: Job, a: PackedModel, b: PackedModel): boolean {
  return fit.parameters.blocks.every(({ at, manifold: { shape } }, block, blocks) => {
    const values = a.subarray(at, blocks[block + 1]?.at);
    return (shape.length === 2 ? [1, -1] : [1]).some((sign) =>
      values.every((value, i) => Math.abs(value - sign * b[at + i]) < 1e-7),
    );
  });
}

function candidatesOf({ workspace, list }: Job, table: RowTable): readonly PackedModel[] {
  const { found } = workspace;
  found.count = 0;
  for (const runner of workspace.solvers) {
    for (let chart = (runner.solver.charts ?? 1) - 1; chart >= 0; chart--) {
      workspace.setChart(chart);
      if (runner.solver.momentsOf) runner.solveTable(table, found);
      else runner.solveSample(table, list.usable, 0, found);
    }
  }
  return found.models;
}

function solutionsOf(job: Job, table: RowTable): PackedModel[] {
  const { solvers, fit } = job.workspace;
  const errorOf = (model: PackedModel): number =>
    Math.sqrt(fit.squaredErrors(model, table).reduce((a, b) => a + b) / table.count);
  // With as many equations as freedoms, a model fits exactly, and Newton's method in pixels restores its lost digits.
  const isExact = table.count * fit.dimensions === fit.size;
  const polishing = refining({ scale: 1e6, cutoff: 1e6 }, 30, EXACT_PX ** 2 / 100);
  const ranked = candidatesOf(job, table)
    .map((model) => {
      const error = errorOf(model);
      if (!isExact || !(error > EXACT_PX && error < PLAUSIBLE_EXCESS_PX)) return { model, error };
      const polished = fit.refine(model, table, polishing);
      return { model: polished, error: errorOf(polished) };
    })
    .filter(({ error }) => error < Infinity)
    .sort((a, b) => a.error - b.error);
  const worst = solvers[0].solver.momentsOf ? ranked[0]?.error + PLAUSIBLE_EXCESS_PX : Infinity;
  const models = ranked.filter(({ error }) => error < worst).map(({ model }) => model);
  return models.filter((model, i) => !models.slice(0, i).some((other) => areAlike(job, model, other)));
}

/** `solveMinimal` for a problem imported by itself, so that a bundler can leave the others out. */
export function solveMinimalWith<Id extends ProblemId>(
  problem: Problem<Id>,
  matches: Matches,
  options?: SolveOptions,
): Models[Id][];
/** `solveMinimal` for a problem made by `defineProblem`. */
export function solveMinimalWith<Model, SettingName extends PropertyKey>(
  problem: DefinedProblem<Model, SettingName>,
  matches: Matches,
  options?: SolveOptions & { [Name in SettingName]?: unknown },
): Model[];
export function solveMinimalWith(problem: ProblemDescription, matches: Matches, given: SolveOptions = {}): unknown[] {
  internalsOf(problem);
  const options = optionsFor(matches, given);
  const list = toMatchList(matches, problem);
  return withJob(problem, list, options, kernelOf(options), (job) => {
    if ('triangulate' in job) {
      checkSample(problem, list, false);
      return job.triangulate(list.values).map(({ point }) => ({ points: [point] }));
    }
    checkSample(problem, list, job.workspace.solvers[0].solver.momentsOf !== undefined);
    return solutionsOf(job, job.tableOf(list.usable)).map((model) => reportOf(job, model));
  });
}
