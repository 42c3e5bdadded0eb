import type { Routine } from '../formula/routine.ts';
import { createReferenceSolver } from '../reference/solve.ts';
import type { Template } from '../template.ts';
import type { ClosedForm, Machine, SharedKernel } from './machine.ts';
import { type Range, writePlan } from './plan.ts';
import { hasClosedForm } from './small-resultant.ts';
import { coefficientCount, solutionColumns } from './system-formulas.ts';

/** The real solutions of one template's instances. */
export interface RootFinder {
  /** The address of the table of solutions, of `solutionColumns` columns, that `find` fills. */
  readonly solutions: number;
  /** Solves the instance whose coefficients are at this address, and returns how many real solutions it has. */
  find(coefficients: number): number;
  /** The same for a caller who judges each solution anyway. It may skip polishing, and then gives a false one now and then. */
  findRoughly(coefficients: number): number;
}

/** A candidate with a squared relative residual above this is spurious. */
const HOPELESS_RESIDUAL = 1e-6;
/** Where the determinant has no spurious roots, a candidate gets this many steps however bad it looks. */
const PATIENCE = 4;
/** Polishing converges quadratically, so it stops after a step this small (squared, and relative to the solution). */
const CONVERGED_STEP = 1e-16;
const MOST_POLISHING_STEPS = 12;
/** A multiple root converges slowly. It is kept if its last step and its residual, both squared, are below these. */
const ACCEPTED_STEP = 1e-9;
const ACCEPTED_RESIDUAL = 1e-15;
/** Two solutions are one if their squared distance, relative to their size, is below this. */
const SAME_SOLUTION = 1e-13;

/** From this size on, a determinant costs far more than any polishing, and its roots can be a few percent off. */
const LARGE_MATRIX = 30;
/** Up to this size, the roots are far more exact than any measurement, even without polishing. */
const SMALL_MATRIX = 10;

function patienceFor({ degree, solutionCount, basis }: Template): number {
  if (degree <= solutionCount) return PATIENCE;
  return basis.length >= LARGE_MATRIX ? MOST_POLISHING_STEPS : 0;
}

class KernelRootFinder implements RootFinder {
  readonly solutions: number;
  private readonly machine: Machine;
  private readonly findCandidates: SharedKernel['findCandidates'];
  private readonly check: Routine;
  private readonly patience: number;
  private readonly needsPolishing: boolean;
  private readonly polish: Routine;
  private readonly plan: number;
  private readonly unknownCount: number;
  protected readonly columns: number;

  constructor(machine: Machine, template: Template, name: string, range: Range) {
    this.machine = machine;
    this.findCandidates = (machine.shared as SharedKernel).findCandidates;
    this.check = machine.routine(`${name}.check`);
    this.polish = machine.routine(`${name}.polish`);
    this.patience = patienceFor(template);
    this.needsPolishing = template.degree > template.solutionCount || template.basis.length > SMALL_MATRIX;
    this.plan = writePlan(machine, template, range);
    this.unknownCount = template.unknowns.length;
    this.columns = solutionColumns(template);
    this.solutions = machine.allocate(this.columns * (template.degree + 2));
  }

  find(coefficients: number): number {
    const blockBytes = 16 * this.columns;
    const candidates = this.findCandidates(this.plan, coefficients, this.solutions, blockBytes);
    this.check(coefficients, 0, 0, this.solutions, (candidates + 1) >> 1, this.solutions);
    return this.confirm(coefficients, candidates);
  }

  findRoughly(coefficients: number): number {
    if (this.needsPolishing) return this.find(coefficients);
    return this.findCandidates(this.plan, coefficients, this.solutions, 16 * this.columns);
  }

  /** Polishes the checked candidates, moves the distinct solutions among them to the front, and returns their count. */
  protected confirm(coefficients: number, candidates: number): number {
    const { f64 } = this.machine;
    let count = 0;
    for (let i = 0; i < candidates; i++) {
      const at = this.indexOf(i);
      const stepAt = at + 2 * this.unknownCount;
      if (i % 2 === 0) this.polishPair(coefficients, at);
      if (!(f64[stepAt] < ACCEPTED_STEP && f64[stepAt + 2] < ACCEPTED_RESIDUAL) || this.repeats(at, count)) continue;
      const to = this.indexOf(count++);
      if (to !== at) for (let j = 0; j < 2 * this.unknownCount; j += 2) f64[to + j] = f64[at + j];
    }
    return count;
  }

  /** Polishes the block at index `at` for as long as either of its two candidates gains by it. */
  private polishPair(coefficients: number, at: number): void {
    const { f64 } = this.machine;
    const stepAt = at + 2 * this.unknownCount;
    for (let steps = 0; steps < MOST_POLISHING_STEPS; steps++) {
      let isWorthwhile = false;
      for (let lane = stepAt; lane < stepAt + 2; lane++) {
        const isDone = f64[lane] < CONVERGED_STEP;
        isWorthwhile ||= !isDone && (steps < this.patience || f64[lane + 2] < HOPELESS_RESIDUAL);
      }
      if (!isWorthwhile) return;
      this.polish(coefficients, 0, 0, 8 * at, 1, 8 * at);
    }
  }

  private indexOf(solution: number): number {
    return (this.solutions >> 3) + (solution & ~1) * this.columns + (solution & 1);
  }

  private repeats(at: number, count: number): boolean {
    const { f64 } = this.machine;
    for (let earlier = 0; earlier < count; earlier++) {
      const other = this.indexOf(earlier);
      let distance = 0;
      let size = 1;
      for (let j = 0; j < 2 * this.unknownCount; j += 2) {
        const difference = f64[at + j] - f64[other + j];
        distance += difference * difference;
        size += f64[at + j] * f64[at + j];
      }
      if (distance < SAME_SOLUTION * size) return true;
    }
    return false;
  }
}

/** Tries the closed form first, and leaves to the general method each instance whose roots that does not settle. */
class ClosedFormRootFinder extends KernelRootFinder {
  private readonly determinant: Routine;
  private readonly closedForm: ClosedForm;
  private readonly complete: Routine;
  private readonly polynomial: number;

  constructor(machine: Machine, template: Template, name: string, range: Range) {
    super(machine, template, name, range);
    this.determinant = machine.routine(`${name}.determinant`);
    this.closedForm = (machine.shared as SharedKernel)[template.degree === 3 ? 'cubicRoots' : 'quarticRoots'];
    this.complete = machine.routine(`${name}.complete`);
    this.polynomial = machine.allocate(5);
  }

  override find(coefficients: number): number {
    const roots = this.inClosedForm(coefficients);
    return roots >= 0 && this.confirm(coefficients, roots) === roots ? roots : super.find(coefficients);
  }

  override findRoughly(coefficients: number): number {
    const roots = this.inClosedForm(coefficients);
    return roots >= 0 ? roots : super.find(coefficients);
  }

  /** The number of checked candidates, or −1 if the closed form cannot tell it. */
  private inClosedForm(coefficients: number): number {
    const { polynomial, solutions } = this;
    this.determinant(coefficients, 0, polynomial, 0, 0, 0);
    const roots = this.closedForm(polynomial, solutions, 16 * this.columns);
    if (roots > 0) this.complete(coefficients, 0, 0, solutions, (roots + 1) >> 1, solutions);
    return roots;
  }
}

function createReferenceRootFinder(machine: Machine, template: Template, [least, greatest]: Range): RootFinder {
  const solve = createReferenceSolver(template);
  const columns = solutionColumns(template);
  const solutions = machine.allocate(columns * (template.degree + 2));
  const length = coefficientCount(template);
  const find = (coefficients: number): number => {
    const real = solve(machine.f64.subarray(coefficients / 8, coefficients / 8 + length)).filter(
      ({ re, im, residual }) =>
        Math.hypot(...im) < 1e-8 * Math.hypot(1, ...re) &&
        residual < 1e-7 &&
        re[template.hidden] > least &&
        re[template.hidden] < greatest,
    );
    real.forEach(({ re }, i) => {
      for (let j = 0; j < re.length; j++) machine.f64[solutions / 8 + (i & ~1) * columns + 2 * j + (i & 1)] = re[j];
    });
    return real.length;
  };
  return { solutions, find, findRoughly: find };
}

/** The machine's program must hold the template's `rootProgram` under `name`. */
export function createRootFinder(
  machine: Machine,
  template: Template,
  name: string,
  range: Range = [-Infinity, Infinity],
): RootFinder {
  if (machine.kernel !== 'wasm-simd') return createReferenceRootFinder(machine, template, range);
  const isClosed = hasClosedForm(template) && !range.some(Number.isFinite);
  return new (isClosed ? ClosedFormRootFinder : KernelRootFinder)(machine, template, name, range);
}
