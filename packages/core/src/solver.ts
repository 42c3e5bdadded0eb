import { GeomError } from './errors.ts';
import { compileProgram } from './formula/compile.ts';
import type { Program } from './formula/routine.ts';
import { inputs } from './formula/scalar.ts';
import { type KernelName, Machine } from './kernel/machine.ts';
import { createRootFinder } from './kernel/root-finder.ts';
import {
  coefficientCount,
  rootProgram,
  solutionColumns,
  tracedCoefficients,
  unshear,
} from './kernel/system-formulas.ts';
import { readTemplate } from './template-json.ts';

/** A generated solver, ready to run. */
export interface Solver {
  readonly unknowns: readonly string[];
  /** One name for each number that `solve` takes. A matrix counts entry by entry, row by row. */
  readonly parameters: readonly string[];
  /** The path that `solve` runs on. */
  readonly kernel: KernelName;
  /** Every real solution, each in the order of `unknowns`. A degenerate instance gives fewer or none. */
  solve(parameters: ArrayLike<number>): number[][];
}

/**
 * Loads what `geom generate` or `generateTemplate` made, as JSON text or as an object, and compiles it to WebAssembly
 * SIMD on the spot.
 */
export function loadSolver(json: unknown, options: { kernel?: KernelName } = {}): Solver {
  const template = readTemplate(json);
  const { unknowns, parameters } = template;
  const program: Program = {
    coefficients: () => ({ results: tracedCoefficients(template, inputs('first', parameters.length)) }),
    ...rootProgram('roots', template),
  };
  const machine = new Machine(program, () => compileProgram(program), options.kernel);
  const computeCoefficients = machine.routine('coefficients');
  const finder = createRootFinder(machine, template, 'roots');
  const parametersAt = machine.allocate(parameters.length);
  const coefficientsAt = machine.allocate(coefficientCount(template));
  const columns = solutionColumns(template);

  function solve(values: ArrayLike<number>): number[][] {
    if (values?.length !== parameters.length) {
      const received = values?.length ?? 'none';
      throw new GeomError(
        'invalid-argument',
        `This solver takes ${parameters.length} parameters, and got ${received}.`,
      );
    }
    const { f64 } = machine;
    for (let i = 0; i < values.length; i++) {
      if (!Number.isFinite(values[i])) {
        throw new GeomError('invalid-argument', `Parameter ${parameters[i]} must be a finite number.`);
      }
      f64[parametersAt / 8 + i] = values[i];
    }
    computeCoefficients(parametersAt, 0, coefficientsAt, 0, 0, 0);
    const solutions: number[][] = [];
    for (let i = 0, count = finder.find(coefficientsAt); i < count; i++) {
      const at = finder.solutions / 8 + (i & ~1) * columns + (i & 1);
      const sheared = unknowns.map((_, j) => f64[at + 2 * j]);
      solutions.push(unshear(template, sheared) as number[]);
    }
    return solutions;
  }
  return { unknowns, parameters, kernel: machine.kernel, solve };
}
