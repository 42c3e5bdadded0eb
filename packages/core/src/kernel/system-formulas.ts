/** The part of the kernel that is traced from a template: its coefficients, and a Gauss-Newton step on its equations. */
import { dot, leastSquares, minus, scaled, squaredNorm, type Vector } from '../formula/linear-algebra.ts';
import type { Formula } from '../formula/routine.ts';
import { add, div, inputs, mul, neg, type Scalar, sqrt, sub } from '../formula/scalar.ts';
import type { Ring } from '../ring.ts';
import { coefficientsOf } from '../system/coefficients.ts';
import type { Monomial, Template } from '../template.ts';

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

/** One Gauss-Newton step on each row of a table of solutions. The first argument holds the coefficients. */
export function polishFormula(template: Template): Formula {
  const x = inputs('row', template.unknowns.length);
  const equations = byEquation(template, inputs('first', coefficientCount(template)));
  const valueOf = (monomial: Monomial): Scalar => mul(...monomial.flatMap((power, i) => new Array(power).fill(x[i])));
  const slopeOf = (monomial: Monomial, unknown: number): Scalar =>
    monomial[unknown] && mul(monomial[unknown], valueOf(monomial.with(unknown, monomial[unknown] - 1)));

  const values = equations.map((equation, i) => dot(equation, template.supports[i].map(valueOf)));
  const jacobian = equations.map((equation, i) =>
    x.map((_, unknown) => {
      const slopes = template.supports[i].map((monomial) => slopeOf(monomial, unknown));
      return dot(equation, slopes);
    }),
  );
  const step = leastSquares(jacobian, values);
  const inverseSize = div(1, add(1, squaredNorm(x)));
  const residual = div(mul(squaredNorm(values), inverseSize), add(1, squaredNorm(jacobian.flat())));
  return {
    columns: solutionColumns(template),
    rowResults: [...minus(x, step), mul(squaredNorm(step), inverseSize), residual],
  };
}
