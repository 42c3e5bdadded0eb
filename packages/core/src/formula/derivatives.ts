import { masks, sign } from './condition.ts';
import { sharedInputsOf, substitute, termsOf } from './graph.ts';
import { toRows, transpose } from './linear-algebra.ts';
import { add, div, inputs, mul, neg, type Scalar, type Term } from './scalar.ts';

/** `seed` times the partial derivative of `term` by its operand number `position`. */
function chain(term: Term, position: number, seed: Scalar): Scalar {
  if (seed === 0) return 0;
  const [a, b, condition] = term.operands;
  const branch = (takesFirst: Scalar): Scalar =>
    position === 0 ? masks.select(takesFirst, seed, 0) : masks.select(takesFirst, 0, seed);
  switch (term.operation) {
    case 'add':
      return seed;
    case 'sub':
      return position === 0 ? seed : neg(seed);
    case 'neg':
      return neg(seed);
    case 'mul':
      return mul(seed, position === 0 ? b : a);
    case 'div':
      // Every division is a reciprocal.
      return neg(mul(seed, mul(term, term)));
    case 'sqrt':
      // One over the root of 1/b is b times that root, which saves a division.
      return typeof a !== 'number' && a.operation === 'div'
        ? mul(seed, mul(0.5, a.operands[1]), term)
        : div(mul(seed, 0.5), term);
    case 'abs':
      return mul(seed, sign(a));
    case 'min':
      return branch(masks.less(a, b));
    case 'max':
      return branch(masks.less(b, a));
    case 'select':
      return position === 2 ? 0 : branch(condition);
    default:
      return 0;
  }
}

/** Forward mode: the derivative of every term in `terms` by one variable. */
function derivativesBy(variable: Term, terms: readonly Term[]): Map<Scalar, Scalar> {
  const derivative = new Map<Scalar, Scalar>([[variable, 1]]);
  for (const term of terms) {
    if (term === variable) continue;
    derivative.set(term, add(...term.operands.map((operand, i) => chain(term, i, derivative.get(operand) ?? 0))));
  }
  return derivative;
}

/** Reverse mode through the terms that vary by row: the derivative of `output` by each term that they read. */
function rowGradient(output: Scalar, isWanted: (term: Term) => boolean): Map<Scalar, Scalar> {
  const gradient = new Map<Scalar, Scalar>([[output, 1]]);
  for (const term of termsOf([output]).reverse()) {
    if (!term.varies) continue;
    term.operands.forEach((operand, i) => {
      if (typeof operand === 'number' || !isWanted(operand)) return;
      gradient.set(operand, add(gradient.get(operand) ?? 0, chain(term, i, gradient.get(term) ?? 0)));
    });
  }
  return gradient;
}

/** A Jacobian as a product: residuals by the values that all rows share, times those values by the step. */
export interface FactoredJacobian {
  /** One array for each residual. */
  readonly byShared: Scalar[][];
  /** One array for each shared value. It is the same for all rows. */
  readonly sharedByStep: Scalar[][];
}

/**
 * The Jacobian, at step = 0, of residuals that depend on a step of `freedom` numbers.
 *
 * The part common to all rows is differentiated forwards, and ends up outside the row loop. Each row then pays for one
 * reverse sweep, however many numbers the step has.
 */
export function jacobianAtZero(freedom: number, residualsAt: (step: Term[]) => readonly Scalar[]): FactoredJacobian {
  const step = inputs('symbol', freedom);
  const residuals = residualsAt(step);
  const moved = new Set<Scalar>(step);
  for (const term of termsOf(residuals)) if (term.operands.some((operand) => moved.has(operand))) moved.add(term);

  const shared = sharedInputsOf(residuals).filter((term) => moved.has(term));
  const sharedGraph = termsOf(shared);
  const forwards = step.map((variable) => derivativesBy(variable, sharedGraph));
  const backwards = residuals.map((residual) => rowGradient(residual, (term) => moved.has(term)));
  const atZero = (derivatives: Map<Scalar, Scalar>[]): Scalar[][] => {
    const entries = derivatives.flatMap((derivative) => shared.map((term) => derivative.get(term) ?? 0));
    return toRows(substitute(entries, step, new Array(freedom).fill(0)), shared.length);
  };
  return { byShared: atZero(backwards), sharedByStep: transpose(atZero(forwards)) };
}
