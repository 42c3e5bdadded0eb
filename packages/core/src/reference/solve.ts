import { GeomError } from '../errors.ts';
import { Equations, largestPart, modulus } from './equations.ts';
import { Polisher } from './polish.ts';
import { ResultantMatrix, type SolverShape } from './resultant-matrix.ts';
import { rootsOf } from './roots.ts';
import { spliceCircles } from './splice.ts';

export interface ComplexSolution {
  re: number[];
  /** Exactly zero for a real solution. */
  im: number[];
  /** |f| over the sum of the moduli of f's terms, for the worst equation f. */
  residual: number;
}

export interface ReferenceOptions {
  /** Refine each solution by Gauss-Newton on the original equations. Default: true. */
  polish?: boolean;
  /** Candidates with a larger residual are dropped. Default: 1e-8, or 1e-3 without polishing. */
  maxResidual?: number;
}

/** Takes the coefficients in the order of `template.supports`. Solutions come lowest residual first. */
export type ReferenceSolver = (coefficients: ArrayLike<number>, options?: ReferenceOptions) => ComplexSolution[];

/** Good bits asked of the determinant's end coefficients: at first, and again if solutions are then missing. */
const WANTED_BITS = [32, 52];
/** Without polishing, those bits are what limits a root, so more are asked for. */
const UNPOLISHED_BITS = [44];
/** Two points whose coordinates agree to this share are one solution. Rounding splits a double root by about 1e-8. */
const SAME_POINT = 2e-7;
const ACCURATE = 1e-12;

/**
 * The FFT resultant in plain TypeScript, for all complex solutions, in the template's own (sheared) unknowns.
 *
 * det M(x) is interpolated from samples on circles, its roots are the eigenvalues of a companion matrix, and Cramer's
 * ratios give the other unknowns. No matrix is inverted. Degenerate coefficients give fewer solutions, and no error.
 *
 * @example createReferenceSolver(template)(coefficientsOf(template, realRing, parameters))
 */
export function createReferenceSolver(template: SolverShape): ReferenceSolver {
  const { hidden, solutionCount, lowestDegree } = template;
  const matrix = new ResultantMatrix(template);
  const equations = new Equations(template.supports);
  const polisher = new Polisher(equations);
  const coefficients = new Float64Array(template.supports.flat().length);
  const point = new Float64Array(2 * equations.unknownCount);

  function findCandidates(wantedBits: number, polish: boolean): ComplexSolution[] {
    const determinant = spliceCircles((radius) => matrix.fitCircle(coefficients, radius), lowestDegree, wantedBits);
    const candidates: ComplexSolution[] = [];
    for (const root of rootsOf(determinant)) {
      point[2 * hidden] = root.re;
      point[2 * hidden + 1] = root.im;
      matrix.completePoint(coefficients, point);
      if (polish) polisher.polish(coefficients, point);
      // A complex start can converge to a real solution.
      if (isSamePoint(solutionAt(point, 0), conjugateOf(solutionAt(point, 0)))) {
        for (let at = 1; at < point.length; at += 2) point[at] = 0;
      }
      const residual = polisher.settle(coefficients, point);
      if (!Number.isFinite(residual + largestPart(point))) continue;
      const solution = solutionAt(point, residual);
      candidates.push(solution);
      if (solution.im.some((part) => part !== 0)) candidates.push(conjugateOf(solution));
    }
    return candidates;
  }

  return (input, { polish = true, maxResidual = polish ? 1e-8 : 1e-3 } = {}) => {
    if (input.length !== coefficients.length) {
      throw new GeomError('invalid-argument', `expected ${coefficients.length} coefficients, found ${input.length}`);
    }
    coefficients.set(input);
    if (!coefficients.every(Number.isFinite)) return [];
    let solutions: ComplexSolution[] = [];
    for (const wantedBits of polish ? WANTED_BITS : UNPOLISHED_BITS) {
      solutions = bestDistinct([...solutions, ...findCandidates(wantedBits, polish)], solutionCount);
      if (solutions[solutionCount - 1]?.residual < ACCURATE) break;
    }
    return solutions.filter((solution) => solution.residual <= maxResidual);
  };
}

function solutionAt(point: Float64Array, residual: number): ComplexSolution {
  const solution: ComplexSolution = { re: [], im: [], residual };
  for (let at = 0; at < point.length; at += 2) {
    // Adding zero turns −0 into 0.
    solution.re.push(point[at] + 0);
    solution.im.push(point[at + 1] + 0);
  }
  return solution;
}

function conjugateOf({ re, im, residual }: ComplexSolution): ComplexSolution {
  return { re: [...re], im: im.map((part) => 0 - part), residual };
}

/** Each coordinate is compared on its own scale, unless it is lost in the rounding of the largest. */
function isSamePoint(a: ComplexSolution, b: ComplexSolution): boolean {
  let largest = 0;
  for (let at = 0; at < a.re.length; at++) largest = Math.max(largest, Math.abs(a.re[at]), Math.abs(a.im[at]));
  for (let at = 0; at < a.re.length; at++) {
    const tolerance = SAME_POINT * modulus(a.re[at], a.im[at]) + 16 * Number.EPSILON * largest;
    if (!(modulus(a.re[at] - b.re[at], a.im[at] - b.im[at]) <= tolerance)) return false;
  }
  return true;
}

function bestDistinct(candidates: ComplexSolution[], count: number): ComplexSolution[] {
  const kept: ComplexSolution[] = [];
  for (const candidate of candidates.sort((a, b) => a.residual - b.residual)) {
    if (kept.length < count && !kept.some((other) => isSamePoint(candidate, other))) kept.push(candidate);
  }
  return kept;
}
