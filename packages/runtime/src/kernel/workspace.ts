import { compileProgram } from '@geom/core/formula/compile.ts';
import { type KernelName, Machine } from '@geom/core/kernel/machine.ts';
import { type Internals, isPerRow } from '../definition/define-problem.ts';
import type { PerRowDefinition, ProblemDefinition } from '../definition/problem.ts';
import type { RowLayout } from '../definition/row-layout.ts';
import { CONSTANT, constantCount } from './constants.ts';
import { Fit } from './fit.ts';
import { type Models, modelsOf, programOf } from './program.ts';
import { ModelList, SolverRunner } from './solver-runner.ts';

export interface HomographyTools {
  readonly plane: Fit;
  readonly planeSolver: SolverRunner;
  readonly rotation: Fit;
}

/** A problem whose rows share one model, loaded on a machine. */
export class Workspace {
  readonly machine: Machine;
  readonly definition: ProblemDefinition;
  readonly rows: RowLayout;
  readonly fit: Fit;
  readonly solvers: readonly SolverRunner[];
  readonly helper: SolverRunner | undefined;
  readonly homography: HomographyTools | undefined;
  /** For the models of a single solve. */
  readonly found: ModelList;
  private readonly constants: number;

  constructor(machine: Machine, definition: ProblemDefinition, { model, plane, rotation }: Models) {
    const { solvers, helper, checks: { homography } = {} } = definition;
    const constants = machine.allocate(constantCount(model.settings));
    this.machine = machine;
    this.definition = definition;
    this.rows = model.rows;
    this.constants = constants;
    this.fit = new Fit(machine, 'model', model, constants);
    this.found = new ModelList(model.parameters.size);
    this.solvers = solvers.map((solver, i) => new SolverRunner(machine, `solver${i}`, solver, model, constants));
    this.helper = helper && new SolverRunner(machine, 'helper', helper, model, constants);
    this.homography = homography &&
      plane &&
      rotation && {
        plane: new Fit(machine, 'plane', plane, constants),
        planeSolver: new SolverRunner(machine, 'planeSolver', homography.planeSolver, plane, constants),
        rotation: new Fit(machine, 'rotation', rotation, constants),
      };
  }

  setConstants(values: readonly number[]): void {
    this.machine.f64.set(values, this.constants >> 3);
  }

  setChart(chart: number): void {
    this.machine.f64[(this.constants >> 3) + CONSTANT.chart] = chart;
  }
}

export interface PerRowWorkspace {
  readonly machine: Machine;
  readonly perRow: PerRowDefinition['perRow'];
}

export type AnyWorkspace = Workspace | PerRowWorkspace;

/** Which of a problem's kernels to load. The build compiles the one with planar rays; the other is compiled on first use. */
export interface KernelChoice {
  readonly kernel: KernelName;
  readonly isWide: boolean;
}

/** WebAssembly memory never shrinks, so a machine that a large input has grown past this is let go. */
const MOST_KEPT_BYTES = 32 * 2 ** 20;

const loaded = new WeakMap<Internals['definition'], (AnyWorkspace | undefined)[]>();
/** Kernels compiled on first use outlive their machines. */
const compiled = new WeakMap<Internals['definition'], (Uint8Array<ArrayBuffer> | undefined)[]>();

function slotsOf<T>(cache: WeakMap<object, T[]>, key: object): T[] {
  if (!cache.has(key)) cache.set(key, []);
  return cache.get(key) as T[];
}

function load({ definition, kernel: built }: Internals, { kernel, isWide }: KernelChoice): AnyWorkspace {
  const models = isPerRow(definition) ? undefined : modelsOf(definition, isWide);
  const program = programOf(definition, models);
  const bytes = (): Uint8Array<ArrayBuffer> => {
    const ready = isWide ? undefined : built?.();
    if (ready) return ready;
    const slots = slotsOf(compiled, definition);
    slots[Number(isWide)] ??= compileProgram(program);
    return slots[Number(isWide)] as Uint8Array<ArrayBuffer>;
  };
  const machine = new Machine(program, bytes, kernel);
  return isPerRow(definition)
    ? { machine, perRow: definition.perRow }
    : new Workspace(machine, definition, models as Models);
}

/**
 * Lends a problem's workspace, which is loaded on first use, and frees afterwards all that `body` allocated in it. While
 * it is lent, a call from within `body` loads one of its own.
 */
export function withWorkspace<T>(internals: Internals, choice: KernelChoice, body: (workspace: AnyWorkspace) => T): T {
  const slots = slotsOf(loaded, internals.definition);
  const slot = 2 * Number(choice.kernel === 'reference') + Number(choice.isWide);
  const workspace = slots[slot] ?? load(internals, choice);
  slots[slot] = undefined;
  const { machine } = workspace;
  const { top } = machine;
  try {
    return body(workspace);
  } finally {
    machine.top = top;
    if (machine.f64.byteLength <= MOST_KEPT_BYTES) slots[slot] = workspace;
  }
}
