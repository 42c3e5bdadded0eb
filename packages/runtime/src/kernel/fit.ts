import type { Routine } from '@geom/core/formula/routine.ts';
import type { Machine } from '@geom/core/kernel/machine.ts';
import { doubles } from '@geom/core/pooled-arrays.ts';
import type { PackedModel, ParameterLayout } from '../definition/parameters.ts';
import { backSolve, factorise, triangleSize } from './cholesky.ts';
import { CONSTANT } from './constants.ts';
import { normalSize } from './damped-step.ts';
import type { LaidOutModel } from './model.ts';
import { sizesOfSum } from './normal-equations.ts';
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
  /** The place in a step of one parameter that is left as it is, or −1. */
  readonly held: number;
}

export function refining({ scale, cutoff, noise }: Loss, steps: number, tolerance: number, held = -1): Refinement {
  return { scale, cutoff, noise, steps, tolerance, held };
}

/** Relative to the diagonal of the normal equations: about their rounding error. */
const LEAST_DAMPING = { single: 2e-7, double: 1e-10 };

/** A loss under which the rows' errors cost nothing. */
const NO_ERRORS: Loss = { scale: 1, cutoff: 0, noise: 0 };

const ROUTINES = [
  'errors',
  'roughErrors',
  'residuals',
  'support',
  'roughSupport',
  'sum',
  'singleSum',
  'project',
  'singleProject',
  'step',
  'move',
] as const;

/** The Jacobian of so many blocks stays in the processor's nearest cache. */
const BLOCKS_SUMMED = 160;

/** Below this length, a loop copies an array faster than `set` does. */
const SHORT = 48;

function copyOut<Out extends Float32Array | Float64Array>(memory: Out, at: number, out: Out): Out {
  if (out.length < SHORT) for (let i = 0; i < out.length; i++) out[i] = memory[at + i];
  else out.set(memory.subarray(at, at + out.length));
  return out;
}

/**
 * Measures and refines the models of one kind. Every array that it returns is the caller's own. None is a view of the
 * machine's memory, which the next call would overwrite, and which is detached when that memory grows.
 */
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
  private readonly laidOut: LaidOutModel;
  private readonly routines: Record<(typeof ROUTINES)[number], Routine>;
  private readonly priorRoutine: Routine | undefined;
  /** Addresses in the machine. The refiner swaps two models, each with its normal equations. */
  private readonly constants: number;
  private readonly model: number;
  private readonly otherModel: number;
  private readonly normal: number;
  private readonly otherNormal: number;
  private readonly sums: number;
  private readonly partNormal: number;
  private readonly jacobian: number;

  constructor(machine: Machine, name: string, laidOut: LaidOutModel, constants: number) {
    this.parameters = laidOut.parameters;
    this.dimensions = laidOut.dimensions;
    this.noisyDimensions = laidOut.noisyDimensions;
    this.size = laidOut.parameters.freedom;
    this.machine = machine;
    this.laidOut = laidOut;
    this.routines = Object.fromEntries(
      ROUTINES.map((routine) => [routine, machine.routine(`${name}.${routine}`)]),
    ) as Fit['routines'];
    this.priorRoutine = laidOut.definition.prior && machine.routine(`${name}.prior`);
    this.constants = constants;
    [this.model, this.otherModel] = [0, 1].map(() => machine.allocate(laidOut.parameters.size + 1));
    [this.normal, this.otherNormal] = [0, 1].map(() => machine.allocate(normalSize(this.size) + 2));
    const { columns, sums } = sizesOfSum(laidOut);
    this.sums = machine.allocate(Math.max(sums, normalSize(this.size)));
    this.partNormal = machine.allocate(normalSize(this.size));
    this.jacobian = machine.allocate(2 * columns * BLOCKS_SUMMED);
  }

  /** Makes `model` the one that `support` measures. */
  load(model: PackedModel): void {
    const { f64 } = this.machine;
    for (let i = 0, at = this.model >> 3; i < model.length; i++) f64[at + i] = model[i];
  }

  /**
   * The loaded model's support, Σ weight / (1 + e²/scale²), among the blocks from `start` to `end`. A rough support is
   * cheaper, and never less: it does not ask whether a match lies in front of the cameras.
   */
  support({ address, columns }: SingleTable, start: number, end: number, scale: number, isRough: boolean): number {
    const { f64 } = this.machine;
    f64[(this.constants >> 3) + CONSTANT.squaredScale] = scale * scale;
    const routine = isRough ? this.routines.roughSupport : this.routines.support;
    routine(this.model, this.constants, this.sums, address + 16 * columns * start, end - start, 0);
    return scale * scale * f64[this.sums >> 3];
  }

  /** Each row's squared error in px². */
  squaredErrors(model: PackedModel, table: RowTable, out: Float64Array = doubles(table.count)): Float64Array {
    const at = this.measured(this.routines.errors, model, table, 1);
    return copyOut(this.machine.f64, at >> 3, out);
  }

  /** The same in single precision, and as rough as a rough support. */
  roughErrors(model: PackedModel, table: SingleTable, out: Float32Array): Float32Array {
    const at = this.measured(this.routines.roughErrors, model, table, 1);
    return copyOut(this.machine.f32, at >> 2, out);
  }

  /** Writes those of the loaded model, for the blocks from `start` to `end`, to the address `out`. */
  writeRoughErrors({ address, columns }: SingleTable, start: number, end: number, out: number): void {
    this.routines.roughErrors(this.model, this.constants, 0, address + 16 * columns * start, end - start, out);
  }

  /** The `noisyDimensions` residuals of each row, with their signs, row after row. */
  residuals(model: PackedModel, table: RowTable): Float64Array {
    const width = this.noisyDimensions;
    const at = this.measured(this.routines.residuals, model, table, width) >> 3;
    const { f64 } = this.machine;
    const out = doubles(width * table.count);
    for (let row = 0; row < table.count; row++)
      for (let i = 0; i < width; i++) out[row * width + i] = f64[at + (row & ~1) * width + (row & 1) + 2 * i];
    return out;
  }

  /** `model` moved by a step. */
  moved(model: PackedModel, step: ArrayLike<number>, into: PackedModel = doubles(model.length)): PackedModel {
    const { f64 } = this.machine;
    this.load(model);
    for (let i = 0; i < this.size; i++) f64[(this.sums >> 3) + i] = step[i];
    this.routines.move(this.model, this.sums, this.otherModel, 0, 0, 0);
    return copyOut(f64, this.otherModel >> 3, into);
  }

  /**
   * Levenberg-Marquardt on the reweighted normal equations. Leaves `start` as it is. On a table in single precision, the
   * result may be a step beyond the last that was checked, and is not sure to be better.
   */
  refine(start: PackedModel, table: RowTable | SingleTable, options: Refinement): PackedModel {
    this.load(!table.isSingle && options.noise ? this.restarted(start, table) : start);
    const { f64 } = this.machine;
    const leastDamping = table.isSingle ? LEAST_DAMPING.single : LEAST_DAMPING.double;
    const controls = normalSize(this.size);
    let { model, otherModel, normal, otherNormal } = this;
    let damping = leastDamping;
    this.setLoss(options, options.noise ?? 0, table);
    let cost = this.evaluate(model, normal, table, options.noise);
    for (let steps = 0; steps < options.steps; steps++) {
      f64[(normal >> 3) + controls] = damping;
      f64[(normal >> 3) + controls + 1] = options.held;
      this.routines.step(model, normal, otherModel, 0, 0, 0);
      const promised = f64[(otherModel >> 3) + start.length];
      // The search measures each model anyway, so its last step needs no check.
      const isLast = promised < options.tolerance || steps === options.steps - 1;
      if (table.isSingle && isLast && promised > 0) model = otherModel;
      if (promised < options.tolerance || (table.isSingle && isLast)) break;
      const next = promised > 0 ? this.evaluate(otherModel, otherNormal, table, options.noise) : Infinity;
      if (next < cost) {
        [model, otherModel] = [otherModel, model];
        [normal, otherNormal] = [otherNormal, normal];
        cost = next;
        damping = Math.max(damping / 10, leastDamping);
      } else damping = Math.max(damping * 30, 1e-4);
    }
    const refined = copyOut(f64, model >> 3, doubles(start.length));
    this.cost = this.hasRowPriors ? this.costOf(refined, table, options) : cost;
    return refined;
  }

  /** The cost of the rows' errors and of the model's prior. */
  costOf(model: PackedModel, table: RowTable | SingleTable, loss: Loss): number {
    this.load(model);
    this.setLoss(loss, 0, table);
    return this.evaluate(this.model, this.normal, table, loss.noise);
  }

  /** Whether a rough error can be less than the true one. */
  get hasCheirality(): boolean {
    return this.laidOut.hasCheirality;
  }

  get hasRowPriors(): boolean {
    return this.laidOut.rowPriors > 0;
  }

  /** The sum of the squares of the model's prior, in standard deviations. */
  priorCost(model: PackedModel): number {
    if (!this.priorRoutine) return 0;
    this.load(model);
    this.priorRoutine(this.model, this.constants, this.sums, 0, 0, 0);
    return this.machine.f64[this.sums >> 3];
  }

  /** The same for the rows' priors, after the definition's restart if that lowers it. */
  rowPriorCost(model: PackedModel, table: RowTable): number {
    return this.hasRowPriors ? this.plainRowPriorCost(this.restarted(model, table), table) : 0;
  }

  /**
   * The columns of a square root of (Jᵀ·W·J)⁻¹ at `model`: independent steps, each one standard deviation long for
   * unit noise. A direction that the rows leave open gets a very long step.
   */
  unitDeviations(model: PackedModel, table: RowTable, loss: Loss): Float64Array[] {
    const { size } = this;
    this.load(model);
    this.setLoss(loss, loss.noise ?? 0, table);
    this.evaluate(this.model, this.normal, table, loss.noise);
    const factor = doubles(triangleSize(size));
    for (let damping = 1e-14; damping < 1; damping *= 100) {
      copyOut(this.machine.f64, (this.normal >> 3) + 1 + size, factor);
      for (let i = 0; i < size; i++) factor[triangleSize(i) + i] += damping * (factor[triangleSize(i) + i] + 1e-6);
      if (factorise(factor, size)) break;
    }
    const steps: Float64Array[] = [];
    for (let axis = 0; axis < size; axis++) {
      const step = doubles(size);
      step[axis] = 1;
      backSolve(factor, size, step);
      steps.push(step);
    }
    return steps;
  }

  /** Runs a routine that writes `width` numbers for each row, and returns their address in free memory. */
  private measured(routine: Routine, model: PackedModel, table: RowTable | SingleTable, width: number): number {
    const { machine } = this;
    const at = machine.allocate(2 * table.blocks * width);
    machine.top = at;
    this.load(model);
    routine(this.model, this.constants, this.sums, table.address, table.blocks, at);
    return at;
  }

  private plainRowPriorCost(model: PackedModel, table: RowTable): number {
    this.load(model);
    this.setLoss(NO_ERRORS, 1, table);
    return this.evaluate(this.model, this.normal, table, 0);
  }

  /** `model`, or the definition's restart of it if that is better. */
  private restarted(model: PackedModel, table: RowTable): PackedModel {
    const other = this.laidOut.restartOf(model, table);
    return other && this.plainRowPriorCost(other, table) < this.plainRowPriorCost(model, table) ? other : model;
  }

  /** `rowNoise` weighs the rows' priors. */
  private setLoss({ scale, cutoff }: Loss, rowNoise: number, { count }: RowTable | SingleTable): void {
    const { f64 } = this.machine;
    const at = this.constants >> 3;
    const independentShare = Math.min(1, (this.laidOut.definition.independentPriors ?? Infinity) / count);
    f64[at + CONSTANT.squaredScale] = scale * scale;
    f64[at + CONSTANT.squaredCutoff] = cutoff * cutoff;
    f64[at + CONSTANT.squaredNoise] = rowNoise * rowNoise * independentShare;
  }

  /** Writes the normal equations of the model at one address to another, and returns its cost. */
  private evaluate(model: number, normal: number, table: RowTable | SingleTable, noise: number | undefined): number {
    const { f64 } = this.machine;
    const { routines, sums, partNormal } = this;
    const { address, blocks, columns, isSingle } = table;
    for (let start = 0; start === 0 || start < blocks; start += BLOCKS_SUMMED) {
      const rows = address + 16 * columns * start;
      const count = Math.min(BLOCKS_SUMMED, blocks - start);
      (isSingle ? routines.singleSum : routines.sum)(model, this.constants, sums, rows, count, this.jacobian);
      (isSingle ? routines.singleProject : routines.project)(model, sums, start > 0 ? partNormal : normal, 0, 0, 0);
      for (let i = start > 0 ? normalSize(this.size) - 1 : -1; i >= 0; i--)
        f64[(normal >> 3) + i] += f64[(partNormal >> 3) + i];
    }
    if (this.priorRoutine && noise) {
      this.priorRoutine(model, this.constants, sums, 0, 0, 0);
      for (let i = normalSize(this.size) - 1; i >= 0; i--)
        f64[(normal >> 3) + i] += noise * noise * f64[(sums >> 3) + i];
    }
    return f64[normal >> 3];
  }
}
