import { GeomError } from '@geom/core/errors.ts';
import type { PackedState } from '@geom/problems/geometry/state.ts';
import type { Models, ProblemId } from '@geom/problems/models.ts';
import type { Problem } from '@geom/problems/problem.ts';
import type { MatchList } from '@geom/problems/runtime/match-list.ts';
import { normalise } from '@geom/problems/runtime/normalise.ts';
import type { RowTable } from '@geom/problems/runtime/row-table.ts';
import { ModelList } from '@geom/problems/runtime/solver-runner.ts';
import { Workspace, withWorkspace } from '@geom/problems/runtime/workspace.ts';
import { type Job, modelOf, startJob } from './job.ts';
import { toMatchList } from './matches.ts';
import { checkOptions, checkProblem, kernelOf, type Matches, type SolveOptions } from './options.ts';

/** A stationary point of a least-squares solver is no plausible pose if its mean error is this far above the best. */
const PLAUSIBLE_EXCESS_PX = 20;

function checkSample({ id, sampleSize }: Problem, { values, width, usable }: MatchList, takesMore: boolean): void {
  const count = values.length / width;
  if (usable.length < count) throw new GeomError('invalid-argument', 'Every cell of a minimal sample must be finite.');
  if (count === sampleSize || (takesMore && count > sampleSize)) return;
  const cure = count > sampleSize ? ' Use estimate to fit more.' : '';
  const needed = `${takesMore ? 'at least' : 'exactly'} ${sampleSize}`;
  throw new GeomError('invalid-argument', `A minimal sample of ${id} has ${needed} rows; got ${count}.${cure}`);
}

const areAlike = (a: PackedState, b: PackedState): boolean => a.every((value, i) => Math.abs(value - b[i]) < 1e-9);

function statesOf({ workspace, list, frame }: Job, table: RowTable): PackedState[] {
  const { solvers, fit } = workspace;
  const wide = 1e6 * frame.pixel;
  const states = solvers.flatMap((runner) => {
    const found = new ModelList();
    if (runner.solver.momentsOf) runner.solveTable(table, found);
    else runner.solveSample(table, list.usable, 0, found);
    if (!runner.solver.isApproximate) return found.models;
    return found.models.map((state) =>
      fit.refine(state, table, { scale: wide, cutoff: wide, steps: 10, tolerance: 1e-24 }),
    );
  });
  const ranked = states
    .map((state) => ({
      state,
      error: Math.sqrt(fit.squaredErrors(state, table).reduce((a, b) => a + b) / table.count),
    }))
    .filter(({ error }) => error < Infinity)
    .sort((a, b) => a.error - b.error);
  const worst = solvers[0].solver.momentsOf ? ranked[0]?.error + PLAUSIBLE_EXCESS_PX * frame.pixel : Infinity;
  return ranked
    .filter(({ state, error }, i) => error < worst && !ranked.slice(0, i).some((other) => areAlike(state, other.state)))
    .map(({ state }) => state);
}

/** `solveMinimal` for a problem imported by itself, so that a bundler can leave the others out. */
export function solveMinimalWith<Id extends ProblemId>(
  problem: Problem<Id>,
  matches: Matches,
  options: SolveOptions = {},
): Models[Id][] {
  checkProblem(problem);
  checkOptions(options);
  const list = toMatchList(matches, problem);
  return withWorkspace(problem, kernelOf(options), (workspace) => {
    if (!(workspace instanceof Workspace)) {
      checkSample(problem, list, false);
      const triangulate = workspace.perRow.prepare(workspace.machine, options);
      return triangulate(list.values).map(({ point }) => ({ points: [point] }));
    }
    checkSample(problem, list, workspace.solvers[0].solver.momentsOf !== undefined);
    const job = startJob(problem, workspace, list, options);
    const table = normalise(workspace.machine, problem.layout, list, job.frame, list.usable);
    return statesOf(job, table).map((state) => modelOf(job, state));
  }) as Models[Id][];
}
