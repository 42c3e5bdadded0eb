import type { Routine } from '@geom/core/formula/routine.ts';
import type { Machine } from '@geom/core/kernel/machine.ts';
import { copyOf, doubles } from '@geom/core/pooled-arrays.ts';
import type { PackedModel, ParameterLayout } from '../definition/parameters.ts';
import { backSolve, factorise, solveFactorised, triangleSize } from './cholesky.ts';
import { CONSTANT } from './constants.ts';
import { MOST_SUMS } from './fit-formulas.ts';
import type { LaidOutModel } from './model.ts';
import type { RowTable } from './row-table.ts';
import type { SingleTable } from './single-table.ts';

/** The loss e² / (1 + e²/scale²), which stays constant beyond `cutoff`. Both are in px. */
export interface Loss {
  readonly scale: number;
  readonly cutoff: number;
  /** The standard deviation of one residual, in px, which weighs the problem's priors. Without it there are none. */
  readonly noise?: number;
}

export interface Refinement extends Loss {
  readonly steps: number;
  /** Stops once a step promises to lower the cost by less than this, in px². */
  readonly tolerance: number;
  /** Or by less than this share of it. */
  readonly relativeTolerance?: number;
  /** The place in a step of one parameter that is left as it is. */
  readonly held?: number;
}

/** Spreading a loss into a new object would take as long as a step on a few rows. */
export function refining(
  { scale, cutoff, noise }: Loss,
  steps: number,
  tolerance: number,
  relativeTolerance = 0,
): Refinement {
  return { scale, cutoff, noise, steps, tolerance, relativeTolerance };
}

/** Relative to the diagonal of the normal equations: about their rounding error. */
const LEAST_DAMPING = { single: 2e-7, double: 1e-10 };

/** A loss under which the rows' errors cost nothing. */
const NO_ERRORS: Loss = { scale: 1, cutoff: 0 };

/** Measures and refines the models of one kind. */
export class Fit {
  readonly parameters: ParameterLayout;
  /** How many residuals a row has, and how many of them carry the noise that is measured. */
  readonly dimensions: number;
  readonly noisyDimensions: number;
  /** The model's degrees of freedom. */
  readonly size: number;
  /** The cost that the last `refine` ended on: that of the rows' errors and of the model's prior. */
  cost = 0;
  private readonly machine: Machine;
  private readonly constants: number;
  private readonly errorsRoutine: Routine;
  private readonly roughErrorsRoutine: Routine;
  private readonly supportRoutine: Routine;
  private readonly roughSupportRoutine: Routine;
  private readonly sumRoutine: Routine;
  private readonly singleSumRoutine: Routine;
  private readonly projectRoutine: Routine;
  private readonly sums: number;
  private readonly moveRoutine: Routine;
  private readonly modelAt: number;
  private readonly stepAt: number;
  private readonly out: number;
  private readonly normal: Float64Array;
  private readonly factor: Float64Array;
  private readonly step: Float64Array;
  private readonly candidate: PackedModel;
  private readonly priorRoutine: Routine | undefined;
  private readonly laidOut: LaidOutModel;

  constructor(machine: Machine, name: string, laidOut: LaidOutModel, constants: number) {
    this.parameters = laidOut.parameters;
    this.dimensions = laidOut.dimensions;
    this.noisyDimensions = laidOut.noisyDimensions;
    this.size = laidOut.parameters.freedom;
    this.candidate = doubles(laidOut.parameters.size);
    this.priorRoutine = laidOut.definition.prior && machine.routine(`${name}.prior`);
    this.laidOut = laidOut;
    this.machine = machine;
    this.constants = constants;
    this.errorsRoutine = machine.routine(`${name}.errors`);
    this.supportRoutine = machine.routine(`${name}.support`);
    this.roughErrorsRoutine = machine.routine(`${name}.roughErrors`);
    this.roughSupportRoutine = machine.routine(`${name}.roughSupport`);
    this.sumRoutine = machine.routine(`${name}.sum`);
    this.singleSumRoutine = machine.routine(`${name}.singleSum`);
    this.projectRoutine = machine.routine(`${name}.project`);
    this.moveRoutine = machine.routine(`${name}.move`);
    this.normal = doubles(1 + this.size + triangleSize(this.size));
    this.sums = machine.allocate(Math.max(MOST_SUMS, this.normal.length));
    this.factor = doubles(triangleSize(this.size));
    this.step = doubles(this.size);
    this.modelAt = machine.allocate(laidOut.parameters.size);
    this.stepAt = machine.allocate(this.size);
    this.out = machine.allocate(Math.max(laidOut.parameters.size, this.normal.length));
  }

  /** Makes `model` the one that `support` measures. */
  load(model: PackedModel): void {
    const { f64 } = this.machine;
    for (let i = 0, at = this.modelAt >> 3; i < model.length; i++) f64[at + i] = model[i];
  }

  /** The loaded model's support among `blocks` blocks of single-precision rows at the address `rows`. A rough
   * support is cheaper, and never less: it does not ask whether a match lies in front of the cameras. */
  support(rows: number, blocks: number, threshold: number, isRough: boolean): number {
    const { f64 } = this.machine;
    f64[(this.constants >> 3) + CONSTANT.squaredCutoff] = threshold * threshold;
    if (isRough) this.roughSupportRoutine(this.modelAt, this.constants, this.out, rows, blocks, 0);
    else this.supportRoutine(this.modelAt, this.constants, this.out, rows, blocks, 0);
    return f64[this.out >> 3];
  }

  /** Each row's squared error in px². The array is a view of free memory: it holds until the next use of the machine. */
  squaredErrors(model: PackedModel, table: RowTable): Float64Array {
    const { machine } = this;
    const errors = machine.allocate(2 * table.blocks);
    machine.top = errors;
    this.load(model);
    this.errorsRoutine(this.modelAt, this.constants, this.out, table.address, table.blocks, errors);
    return machine.f64.subarray(errors >> 3, (errors >> 3) + table.count);
  }

  /**
   * The same for the loaded model, in single precision and as rough as a rough support. It returns where in the machine's
   * `f32` they start.
   */
  roughErrors(rows: number, blocks: number): number {
    const { machine } = this;
    const errors = machine.allocate(2 * blocks);
    machine.top = errors;
    this.roughErrorsRoutine(this.modelAt, this.constants, this.out, rows, blocks, errors);
    return errors >> 2;
  }

  /** `model` moved by a step. */
  moved(model: PackedModel, step: ArrayLike<number>, into: PackedModel = copyOf(model)): PackedModel {
    const { f64 } = this.machine;
    this.load(model);
    for (let i = 0; i < this.size; i++) f64[(this.stepAt >> 3) + i] = step[i];
    this.moveRoutine(this.modelAt, this.stepAt, this.out, 0, 0, 0);
    for (let i = 0; i < into.length; i++) into[i] = f64[(this.out >> 3) + i];
    return into;
  }

  /** Levenberg-Marquardt on the reweighted normal equations. Leaves `start` as it is. */
  refine(start: PackedModel, table: RowTable | SingleTable, options: Refinement): PackedModel {
    const mayRestart = !table.isSingle && options.noise && options.steps > 0;
    const model = copyOf(mayRestart ? this.restarted(start, table) : start);
    const leastDamping = table.isSingle ? LEAST_DAMPING.single : LEAST_DAMPING.double;
    let damping = leastDamping;
    this.cost = this.evaluate(model, table, options);
    this.keepNormalEquations();
    for (let steps = 0; steps < options.steps; steps++) {
      const promised = this.findStep(damping, options.held);
      if (promised < options.tolerance + (options.relativeTolerance ?? 0) * this.cost) break;
      const cost =
        promised > 0 ? this.evaluate(this.moved(model, this.step, this.candidate), table, options) : Infinity;
      if (cost < this.cost) {
        model.set(this.candidate);
        this.cost = cost;
        this.keepNormalEquations();
        damping = Math.max(damping / 10, leastDamping);
      } else damping = Math.max(damping * 30, 1e-6);
    }
    if (this.laidOut.hasRowPriors) this.cost = this.evaluate(model, table, options, 0);
    return model;
  }

  /** What `refine` would start from. */
  costOf(model: PackedModel, table: RowTable, loss: Loss): number {
    return this.evaluate(model, table, loss, 0);
  }

  get hasPriors(): boolean {
    return this.priorRoutine !== undefined || this.laidOut.hasRowPriors;
  }

  /** The sum of the squares of the model's prior, in standard deviations. */
  priorCost(model: PackedModel): number {
    if (!this.priorRoutine) return 0;
    this.load(model);
    this.priorRoutine(this.modelAt, this.constants, this.sums, 0, 0, 0);
    return this.machine.f64[this.sums >> 3];
  }

  /** The same for the rows' priors, after the definition's restart if that lowers it. */
  rowPriorCost(model: PackedModel, table: RowTable): number {
    return this.laidOut.hasRowPriors ? this.evaluate(this.restarted(model, table), table, NO_ERRORS, 1) : 0;
  }

  /**
   * The columns of a square root of (Jᵀ·W·J)⁻¹ at `model`: independent steps, each one standard deviation long for
   * unit noise. A direction that the rows leave open gets a very long step.
   */
  unitDeviations(model: PackedModel, table: RowTable, loss: Loss): Float64Array[] {
    this.evaluate(model, table, loss);
    this.keepNormalEquations();
    for (let damping = 1e-14; damping < 1 && !this.factoriseDamped(damping, undefined); ) damping *= 100;
    const steps: Float64Array[] = [];
    for (let axis = 0; axis < this.size; axis++) {
      const step = doubles(this.size);
      step[axis] = 1;
      backSolve(this.factor, this.size, step);
      steps.push(step);
    }
    return steps;
  }

  /** `model`, or the definition's restart of it if that is better. */
  private restarted(model: PackedModel, table: RowTable): PackedModel {
    const other = this.laidOut.restartOf(model, table);
    return other && this.evaluate(other, table, NO_ERRORS, 1) < this.evaluate(model, table, NO_ERRORS, 1)
      ? other
      : model;
  }

  private evaluate(
    model: PackedModel,
    table: RowTable | SingleTable,
    { scale, cutoff, noise = 0 }: Loss,
    rowNoise = noise,
  ): number {
    const { f64 } = this.machine;
    this.load(model);
    f64[(this.constants >> 3) + CONSTANT.squaredScale] = scale * scale;
    f64[(this.constants >> 3) + CONSTANT.squaredCutoff] = cutoff * cutoff;
    f64[(this.constants >> 3) + CONSTANT.squaredNoise] = rowNoise * rowNoise;
    const sum = table.isSingle ? this.singleSumRoutine : this.sumRoutine;
    sum(this.modelAt, this.constants, this.sums, table.address, table.blocks, 0);
    this.projectRoutine(this.modelAt, this.sums, this.out, 0, 0, 0);
    if (this.priorRoutine && noise) {
      this.priorRoutine(this.modelAt, this.constants, this.sums, 0, 0, 0);
      for (let i = 0; i < this.normal.length; i++)
        f64[(this.out >> 3) + i] += noise * noise * f64[(this.sums >> 3) + i];
    }
    return f64[this.out >> 3];
  }

  private keepNormalEquations(): void {
    const { f64 } = this.machine;
    for (let i = 0, at = this.out >> 3; i < this.normal.length; i++) this.normal[i] = f64[at + i];
  }

  private factoriseDamped(damping: number, held: number | undefined): boolean {
    const { factor, normal, size } = this;
    for (let i = 0; i < factor.length; i++) factor[i] = normal[1 + size + i];
    for (let i = 0; i < size; i++) {
      const diagonal = triangleSize(i) + i;
      factor[diagonal] += damping * (factor[diagonal] + 1e-6);
    }
    if (held !== undefined) factor[triangleSize(held) + held] = 1e200;
    return factorise(factor, size);
  }

  /** Leaves the damped Gauss-Newton step in `step`, and returns the fall in cost that it promises: NaN if there is none. */
  private findStep(damping: number, held: number | undefined): number {
    const { normal, size, step } = this;
    if (!this.factoriseDamped(damping, held)) return Number.NaN;
    for (let i = 0; i < size; i++) step[i] = -normal[1 + i];
    solveFactorised(this.factor, size, step);
    let promised = 0;
    for (let i = 0; i < size; i++) promised -= step[i] * normal[1 + i];
    return promised;
  }
}
