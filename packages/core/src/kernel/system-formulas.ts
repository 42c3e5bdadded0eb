/** The part of the kernel that is traced from a template: its coefficients, and a Gauss-Newton step on its equations. */
import { leastSquares, minus, scaled, squaredNorm, transpose, type Vector } from '../formula/linear-algebra.ts';
import type { Formula, Program } from '../formula/routine.ts';
import { add, div, dot, inputs, mul, neg, type Scalar, sqrt, sub } from '../formula/scalar.ts';
import type { Ring } from '../ring.ts';
import { coefficientsOf } from '../system/coefficients.ts';
import type { Monomial, Template } from '../template.ts';
import { expandedDeterminant, hasClosedForm, solutionAt } from './small-resultant.ts';

const tracedRing: Ring<Scalar> = { literal: Number, add, subtract: sub, multiply: mul, divide: div, negate: neg };

export function coefficientCount(template: Template): number {
  return template.supports.reduce((count, support) => count + support.length, 0);
}

/** A table of solutions has a column for each unknown, then the squared relative step and residual of the last polish. */
export function solutionColumns(template: Template): number {
  return template.unknowns.length + 2;
}

function byEquation(template: Template, coefficients: Vector): Vector[] {
  const rest = [...coefficients];
  return template.supports.map((support) => rest.splice(0, support.length));
}

/** The coefficients, with each equation scaled to unit length so that pivoting compares like with like. */
export function tracedCoefficients(template: Template, parameters: Vector): Scalar[] {
  return byEquation(template, coefficientsOf(template, tracedRing, parameters)).flatMap((equation) =>
    scaled(equation, div(1, sqrt(add(squaredNorm(equation), 1e-300)))),
  );
}

/** The system's own unknowns, from those of its template. */
export function unshear({ hidden, shear }: Template, solution: Vector): Scalar[] {
  return solution.map((value, i) => (i === hidden ? sub(value, dot(shear, solution)) : value));
}

/** The equations at `x`, for any value of each monomial. The first argument holds the coefficients. */
function tracedEquations(
  template: Template,
  x: Vector,
): {
  valueBy(term: (monomial: Monomial) => Scalar): Scalar[];
  power(monomial: Monomial): Scalar;
} {
  const equations = byEquation(template, inputs('first', coefficientCount(template)));
  return {
    valueBy: (term) => equations.map((equation, i) => dot(equation, template.supports[i].map(term))),
    power: (monomial) => mul(...monomial.flatMap((exponent, i) => new Array(exponent).fill(x[i]))),
  };
}

/** A solution's error is taken to be at most this many times its residual, and more for a large solution. */
const ASSUMED_CONDITION = 1e5;

/** Leaves a solution as it is, with a bound on the step that it needs, and its residual relative to its monomials. */
function checkFormula(template: Template, x: Vector): Formula {
  const { valueBy, power } = tracedEquations(template, x);
  const monomials = [...new Map(template.supports.flat().map((monomial) => [monomial.join(), monomial])).values()];
  const residual = div(squaredNorm(valueBy(power)), add(1e-300, squaredNorm(monomials.map(power))));
  return {
    columns: solutionColumns(template),
    rowResults: [...x, mul(residual, ASSUMED_CONDITION ** 2, add(1, squaredNorm(x))), residual],
  };
}

/** One Gauss-Newton step. */
function polishFormula(template: Template): Formula {
  const x = inputs('row', template.unknowns.length);
  const { valueBy, power } = tracedEquations(template, x);
  const values = valueBy(power);
  const slopes = x.map((_, i) =>
    valueBy((monomial) => monomial[i] && mul(monomial[i], power(monomial.with(i, monomial[i] - 1)))),
  );
  const step = leastSquares(transpose(slopes), values);
  const inverseSize = div(1, add(1, squaredNorm(x)));
  const residual = div(mul(squaredNorm(values), inverseSize), add(1, squaredNorm(slopes.flat())));
  return {
    columns: solutionColumns(template),
    rowResults: [...minus(x, step), mul(squaredNorm(step), inverseSize), residual],
  };
}

/** The formulas that `createRootFinder` looks for under `name`. */
export function rootProgram(name: string, template: Template): Program {
  const coefficients = (): Vector => inputs('first', coefficientCount(template));
  return {
    [`${name}.check`]: () => checkFormula(template, inputs('row', template.unknowns.length)),
    [`${name}.polish`]: () => polishFormula(template),
    ...(hasClosedForm(template) && {
      [`${name}.determinant`]: () => ({ results: expandedDeterminant(template, coefficients()) }),
      // From a root in the first column to a checked solution.
      [`${name}.complete`]: () => checkFormula(template, solutionAt(template, coefficients(), inputs('row', 1)[0])),
    }),
  };
}
