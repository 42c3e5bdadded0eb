import seedrandom from 'seedrandom';
import { GeomError } from '../errors.ts';
import { Budget } from '../generator/budget.ts';
import { noMatrixFound } from '../generator/plan.ts';
import type { ComplexSolution } from '../reference/solve.ts';
import { parseSystem, type System } from '../system/parse.ts';
import * as big from './big-complex.ts';
import { newtonCandidates, resultantCandidates } from './candidates.ts';
import { takeCensus } from './census.ts';
import { type ExactSystem, exactSystemOf } from './exact-system.ts';
import { framesToTry } from './frame.ts';
import { type Point, PreciseEquations } from './precise-equations.ts';
import { SolutionSet } from './solution-set.ts';

export interface SystemSolutions {
  unknowns: string[];
  solutions: ComplexSolution[];
}

const MAX_SEARCH_STEPS = 1e9;
/** Deflated searches in a row that may find nothing before another frame is tried. */
const MAX_FRUITLESS_SEARCHES = 4;
/** What rounding a solution to doubles may leave; more means that it is outside their range. */
const MAX_RESIDUAL = 1e-12;

/**
 * Every complex solution of a system with numeric coefficients, each once: the real ones first, in rising order.
 *
 * The solutions are counted in exact arithmetic, found by the FFT resultant, and confirmed in high precision. The
 * list is returned only when it has as many as were counted; otherwise the error is `ill-conditioned`.
 *
 * @example solveSystem('unknowns: x, y\nx^2 + y^2 - 5\nx*y - 2').solutions[0].re // [-2, -1]
 */
export function solveSystem(text: string): SystemSolutions {
  const system = parseSystem(text);
  if (system.parameters.length > 0) {
    throw new GeomError(
      'invalid-input',
      'the system has parameters: define each as a number, as in "a = 2", or make a solver with `geom generate`',
    );
  }
  const exact = exactSystemOf(system);
  const { count, simple } = takeCensus(exact);
  const points = findSolutions(system, simple, count);
  if (points.length !== count) {
    throw new GeomError(
      'ill-conditioned',
      `the system has ${count} solutions, but ${points.length} were found: rescale or shift its unknowns to about ±1`,
    );
  }
  const equations = new PreciseEquations(exact);
  return { unknowns: [...system.unknowns], solutions: points.map((point) => rounded(point, equations)).sort(compare) };
}

function findSolutions({ hide, seed }: System, system: ExactSystem, count: number): Point[] {
  const random = seedrandom(`solve ${seed}`);
  const found = new SolutionSet(system, random);
  const isDone = (): boolean => found.points.length >= count || found.isExhausted;
  const budget = new Budget('the search for a matrix', MAX_SEARCH_STEPS);
  let obstacle: GeomError | undefined = noMatrixFound();
  let unused: Point[] = [];
  try {
    for (const frame of framesToTry(system, hide ?? 0, () => [...unused, ...found.points], random)) {
      const candidates = resultantCandidates(system, frame, random, budget);
      if (!candidates) continue;
      obstacle = undefined;
      unused = candidates.filter((candidate) => !isDone() && !found.confirm(candidate));
      // Doubles merge solutions that lie close together and lose those far away. Start beside what they did find.
      const starts = [...unused, ...found.points, frame.log2Scales.map((scale) => big.scale(big.ONE, scale))];
      for (let fruitless = 0; !isDone() && fruitless < MAX_FRUITLESS_SEARCHES; ) {
        fruitless = found.searchFrom(starts[Math.floor(random() * starts.length)]) ? 0 : fruitless + 1;
      }
      if (isDone()) return found.points;
    }
  } catch (error) {
    if (!(error instanceof GeomError && error.code === 'limit-exceeded')) throw error;
    obstacle &&= error;
  }
  for (const candidate of newtonCandidates(system, random)) {
    found.confirm(candidate);
    if (isDone()) break;
  }
  if (obstacle && found.points.length < count) throw obstacle;
  return found.points;
}

function rounded(point: Point, equations: PreciseEquations): ComplexSolution {
  const re = point.map(big.realPart);
  const im = point.map(big.imaginaryPart);
  const isInRange = [...re, ...im].every(Number.isFinite);
  const residual = isInRange ? 2 ** equations.log2Residual(re.map((part, at) => big.fromParts(part, im[at]))) : 1;
  if (residual > MAX_RESIDUAL) {
    throw new GeomError('ill-conditioned', 'a solution is outside the range of double precision: rescale the unknowns');
  }
  return { re, im, residual };
}

function compare(a: ComplexSolution, b: ComplexSolution): number {
  const [keysA, keysB] = [a, b].map(({ re, im }) => [Number(im.some((part) => part !== 0)), ...re, ...im]);
  const at = keysA.findIndex((key, index) => key !== keysB[index]);
  return at < 0 ? 0 : keysA[at] - keysB[at];
}
