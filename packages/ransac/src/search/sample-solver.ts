import { hasClosedForm } from '@geom/core/kernel/small-resultant.ts';
import type { PackedModel } from '@geom/runtime/definition/parameters.ts';
import { templateOf } from '@geom/runtime/definition/problem.ts';
import type { Job } from '@geom/runtime/job.ts';
import { RowTable } from '@geom/runtime/kernel/row-table.ts';
import type { ModelList, SolverRunner } from '@geom/runtime/kernel/solver-runner.ts';
import type { Workspace } from '@geom/runtime/kernel/workspace.ts';
import type { Random } from '../input/random.ts';
import { TUNING } from '../tuning.ts';
import { HelperSamples } from './helper-samples.ts';

/** Far below any noise, and far above rounding: see `SolverRunner.solveSample`. */
const NUDGE = 1e-7;

/** Shares the samples between a problem's own solvers and its helper. Each solve overwrites the models of the last. */
export class SampleSolver {
  /** The model whose values the helper assumes in half of its trials. */
  best: PackedModel | undefined;
  private readonly workspace: Workspace;
  private readonly table: RowTable;
  private readonly found: ModelList;
  private readonly helper: SolverRunner | undefined;
  /** A least-squares solver fits the inliers afterwards, and leaves all samples to the helper if there is one. */
  private readonly own: readonly SolverRunner[];
  private readonly sampled: RowTable;
  private readonly random: Random;
  private readonly helperSamples: HelperSamples | undefined;
  private readonly helperShare: number;
  /** The own solvers take a sample whenever this reaches 1. */
  private ownCredit: number;

  constructor({ workspace, problem }: Job, table: RowTable, usesHelper: boolean, random: Random) {
    this.workspace = workspace;
    this.table = table;
    this.found = workspace.found;
    const declared = workspace.definition.helper;
    this.helper = usesHelper && declared && declared.sampleSize <= table.count ? workspace.helper : undefined;
    this.helperShare = declared?.share ?? 1 - 1 / TUNING.search.ownSolverPeriod;
    // A helper that names its share starts, since the own solvers may be very slow.
    this.ownCredit = declared?.share === undefined ? this.helperShare : 0;
    this.own = workspace.solvers.filter(({ solver }) => solver.sampleSize > 0 || !this.helper);
    this.sampled = new RowTable(table.machine, table.columns, problem.sampleSize);
    this.random = random;
    const needsOtherRows = this.helper && declared && (declared.group || declared.sampleSize > problem.sampleSize);
    this.helperSamples = needsOtherRows ? new HelperSamples(declared, workspace.rows, table, this.random) : undefined;
  }

  /** About how many times as long as a closed form the usual sample takes. A resultant's work grows about as its size × its degree. */
  get cost(): number {
    const template = templateOf((this.helper && this.helperShare > 0.5 ? this.helper : this.own[0]).solver);
    return template && !hasClosedForm(template) ? 1 + (template.basis.length * template.degree) / 20 : 1;
  }

  /** Two samples share the solver's instructions, and any trial values. */
  solve(sample: Uint32Array, second?: Uint32Array): readonly PackedModel[] {
    this.found.count = 0;
    this.ownCredit += 1 - this.helperShare;
    const isOwnTurn = this.ownCredit >= 1;
    if (isOwnTurn) this.ownCredit--;
    const isHelped = (!isOwnTurn || this.own.length === 0) && this.solveByHelper(sample, second);
    if (!isHelped) for (let i = 0; i < this.own.length; i++) this.solveBy(this.own[i], sample, second);
    return this.found.models;
  }

  /** By every solver, in each of its charts. */
  solveThoroughly(sample: Uint32Array): readonly PackedModel[] {
    this.found.count = 0;
    for (const runner of this.own) this.inEachChart(runner, () => this.solveBy(runner, sample));
    this.solveByHelper(sample);
    return this.found.models;
  }

  private inEachChart({ solver }: SolverRunner, solve: () => void): void {
    for (let chart = (solver.charts ?? 1) - 1; chart >= 0; chart--) {
      this.workspace.setChart(chart);
      solve();
    }
  }

  /** False if there is no helper, or if it cannot use the sample. */
  private solveByHelper(sample: Uint32Array, second?: Uint32Array): boolean {
    const { helper, helperSamples } = this;
    const rows = helperSamples ? helperSamples.from(sample) : sample;
    if (!helper || !rows) return false;
    this.solveBy(helper, rows, second && helperSamples ? helperSamples.from(second) : second);
    return true;
  }

  private solveBy(runner: SolverRunner, sample: Uint32Array, second?: Uint32Array): void {
    const { best, random, found } = this;
    const { trials } = runner;
    const followsBest = trials.length > 0 && best !== undefined && random() < 0.5;
    for (let i = 0; i < trials.length; i++)
      runner.setTrial(i, followsBest ? best[trials[i].block.at] : trials[i].draw(random()));
    if (runner.solver.momentsOf) {
      runner.solveTable(this.sampled.gather(this.table, sample), found);
      if (second) runner.solveTable(this.sampled.gather(this.table, second), found);
    } else if (second) {
      runner.pick(0, this.table, sample);
      runner.pick(1, this.table, second);
      runner.solvePicked(NUDGE, found);
    } else runner.solveSample(this.table, sample, NUDGE, found);
  }
}
