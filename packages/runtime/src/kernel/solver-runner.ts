import type { Routine } from '@geom/core/formula/routine.ts';
import type { Machine } from '@geom/core/kernel/machine.ts';
import { createRootFinder, type RootFinder } from '@geom/core/kernel/root-finder.ts';
import { coefficientCount } from '@geom/core/kernel/system-formulas.ts';
import type { Block, PackedModel } from '../definition/parameters.ts';
import { type MinimalSolver, templateOf } from '../definition/problem.ts';
import type { LaidOutModel } from './model.ts';
import type { RowTable } from './row-table.ts';
import { MOST_SHARED_VALUES } from './solver-formulas.ts';

/** The models of one solve. It is refilled, and its models overwritten, by the next. */
export class ModelList {
  private readonly packed: PackedModel[] = [];
  /** `prefixes[n]` lists the first n models, so that handing the models out allocates nothing. */
  private readonly prefixes: PackedModel[][] = [[]];
  private readonly size: number;
  count = 0;

  /** For packed models of `size` numbers. */
  constructor(size: number) {
    this.size = size;
  }

  get models(): readonly PackedModel[] {
    return this.prefixes[this.count];
  }

  next(): PackedModel {
    if (this.count === this.packed.length) {
      this.packed.push(new Float64Array(this.size));
      this.prefixes.push([...this.packed]);
    }
    return this.packed[this.count++];
  }
}

/** Runs a `MinimalSolver` on a machine. */
export class SolverRunner {
  readonly solver: MinimalSolver;
  /** The parameters that the solver assumes, and how each is drawn. */
  readonly trials: readonly { readonly block: Block; draw(uniform: number): number }[];
  private readonly sampleSize: number;
  private readonly modelSize: number;
  private readonly machine: Machine;
  private readonly constants: number;
  private readonly before: Routine;
  private readonly after: Routine | undefined;
  private readonly moments: Routine | undefined;
  private readonly finder: RootFinder | undefined;
  /** The trial values, then the nudge or the moments. */
  private readonly given: number;
  /** The addresses of the rows of two samples, in turn. */
  private readonly picked: number;
  /** What `before` writes for each of them, and where in that the values start that `after` reads. */
  private readonly prepared: readonly [number, number];
  private readonly sharedOffset: number;
  private readonly outputs: number;

  constructor(machine: Machine, name: string, solver: MinimalSolver, { parameters }: LaidOutModel, constants: number) {
    const { sampleSize, ranges, momentsOf, trials = {} } = solver;
    const template = templateOf(solver);
    this.trials = Object.entries(trials).map(([trial, draw]) => ({
      block: parameters.blocks.find((block) => block.name === trial) as Block,
      draw,
    }));
    this.sampleSize = sampleSize;
    this.modelSize = parameters.size;
    this.solver = solver;
    this.machine = machine;
    this.constants = constants;
    this.before = machine.routine(`${name}.before`);
    this.after = template && machine.routine(`${name}.after`);
    this.moments = momentsOf && machine.routine(`${name}.moments`);
    const range = template?.shear.every((factor) => factor === 0)
      ? ranges?.[template.unknowns[template.hidden]]
      : undefined;
    this.finder = template && createRootFinder(machine, template, name, range);
    const coefficients = template ? coefficientCount(template) : 0;
    this.given = machine.allocate(this.trials.length + (momentsOf ? MOST_SHARED_VALUES : 1));
    this.picked = machine.allocate(sampleSize);
    const preparedSize = 1 + coefficients + MOST_SHARED_VALUES;
    this.prepared = [machine.allocate(preparedSize), machine.allocate(preparedSize)];
    this.sharedOffset = 8 * (1 + coefficients);
    this.outputs = machine.allocate((1 + parameters.size) * ((template?.degree ?? 0) + 2));
  }

  /** Sets the value that the next solves assume for entry `index` of `trials`. */
  setTrial(index: number, value: number): void {
    this.machine.f64[(this.given >> 3) + index] = value;
  }

  /**
   * Adds the models of the first `sampleSize` of `rows` to `list`. The first two cells of each move by up to `nudge` first, in a
   * fixed pattern, which breaks the symmetries that make exact data degenerate.
   */
  solveSample(table: RowTable, rows: ArrayLike<number>, nudge: number, list: ModelList): void {
    this.pick(0, table, rows);
    this.pick(1, table, rows);
    this.prepare(nudge, 0);
    this.finish(0, false, list);
  }

  /** Makes the first `sampleSize` of `rows` the sample of lane 0 or 1. */
  pick(lane: number, table: RowTable, rows: ArrayLike<number>): void {
    const { i32 } = this.machine;
    for (let i = 0, at = (this.picked >> 2) + lane; i < this.sampleSize; i++, at += 2)
      i32[at] = 8 * table.indexOf(rows[i]);
  }

  /** Adds the models of both picked samples to `list`. It is for a search, so their roots may be left unpolished. */
  solvePicked(nudge: number, list: ModelList): void {
    this.prepare(nudge, 1);
    this.finish(0, true, list);
    this.finish(1, true, list);
  }

  /** For a least-squares solver: adds the models of the whole table to `list`. */
  solveTable(table: RowTable, list: ModelList): void {
    const [prepared] = this.prepared;
    this.moments?.(0, this.constants, this.given + 8 * this.trials.length, table.address, table.blocks, 0);
    this.before(this.given, this.constants, prepared, this.picked, 0, prepared);
    this.finish(0, false, list);
  }

  private prepare(nudge: number, lastLane: number): void {
    this.machine.f64[(this.given >> 3) + this.trials.length] = nudge;
    this.before(this.given, this.constants, this.prepared[0], this.picked, 0, this.prepared[lastLane]);
  }

  private finish(lane: number, isRough: boolean, list: ModelList): void {
    const { finder, after, outputs, modelSize } = this;
    const { f64 } = this.machine;
    const prepared = this.prepared[lane];
    if (f64[prepared >> 3] === 0) return;
    if (!finder || !after) {
      const model = list.next();
      for (let j = 0, at = (prepared >> 3) + 1; j < modelSize; j++) model[j] = f64[at + j];
      return;
    }
    const count = isRough ? finder.findRoughly(prepared + 8) : finder.find(prepared + 8);
    if (count > 0) after(prepared + this.sharedOffset, 0, 0, finder.solutions, (count + 1) >> 1, outputs);
    for (let i = 0; i < count; i++) {
      const at = (outputs >> 3) + (i & ~1) * (1 + modelSize) + (i & 1);
      if (f64[at] === 0) continue;
      const model = list.next();
      for (let j = 0; j < modelSize; j++) model[j] = f64[at + 2 + 2 * j];
    }
  }
}
