/**
 * Arithmetic that is traced rather than run. A formula written with these functions builds a graph, which is compiled
 * to WebAssembly SIMD, or interpreted where there is none. Given plain numbers, the same functions return numbers.
 */
import { GeomError } from '../errors.ts';

export type Operation =
  'input' | 'add' | 'sub' | 'mul' | 'div' | 'neg' | 'abs' | 'sqrt' | 'min' | 'max' | 'less' | 'and' | 'or' | 'select';

/** Where an input is read: one of a routine's two argument arrays, the current row, or a picked row. `symbol` is never read. */
export type Source = 'first' | 'second' | 'row' | 'picked' | 'symbol';

let termsMade = 0;

export class Term {
  /** Operands are made before their users, so this orders any graph topologically. */
  readonly birth = termsMade++;
  readonly operation: Operation;
  readonly operands: readonly Scalar[];
  readonly source: Source | undefined;
  readonly index: number;
  /** Whether the value differs from row to row. */
  readonly varies: boolean;

  constructor(operation: Operation, operands: readonly Scalar[], source?: Source, index = 0) {
    operands.forEach(checkScalar);
    this.operation = operation;
    this.operands = operands;
    this.source = source;
    this.index = index;
    this.varies = source === 'row' || operands.some((operand) => typeof operand !== 'number' && operand.varies);
  }

  /** `a * b` would be NaN, and `a < b` false, with no sign of why. */
  valueOf(): never {
    throw new GeomError(
      'invalid-argument',
      "A traced value cannot be used with JavaScript's operators or Math. Use the formula tag, or add, mul, less and select.",
    );
  }
}

export function checkScalar(value: unknown): void {
  if (typeof value === 'number' || value instanceof Term) return;
  const isCondition = typeof value === 'boolean' || (value as { mask?: unknown } | null | undefined)?.mask;
  const kind = Array.isArray(value)
    ? 'an array'
    : value === undefined
      ? 'undefined'
      : `a value of type ${typeof value}`;
  const cause = isCondition ? 'a condition, which select(condition, 1, 0) turns into a number' : kind;
  throw new GeomError(
    'invalid-argument',
    `Formula arithmetic takes numbers and its own results, and was given ${cause}.`,
  );
}

export type Scalar = Term | number;

export function inputs(source: Source, count: number): Term[] {
  return Array.from({ length: count }, (_, index) => new Term('input', [], source, index));
}

const isNumber = (value: Scalar): value is number => typeof value === 'number';

function plus(a: Scalar, b: Scalar): Scalar {
  if (isNumber(a) && isNumber(b)) return a + b;
  if (a === 0) return b;
  if (b === 0) return a;
  if (!isNumber(b) && b.operation === 'neg') return sub(a, b.operands[0]);
  if (!isNumber(a) && a.operation === 'neg') return sub(b, a.operands[0]);
  return new Term('add', [a, b]);
}

function times(a: Scalar, b: Scalar): Scalar {
  if (isNumber(a) && isNumber(b)) return a * b;
  if (a === 0 || b === 0) return 0;
  if (a === 1) return b;
  if (b === 1) return a;
  if (a === -1) return neg(b);
  if (b === -1) return neg(a);
  if (!isNumber(a) && a.operation === 'neg') return neg(times(a.operands[0], b));
  if (!isNumber(b) && b.operation === 'neg') return neg(times(a, b.operands[0]));
  return new Term('mul', [a, b]);
}

/** Σ a[i]·b[i]. */
export function dot(a: readonly Scalar[], b: readonly Scalar[]): Scalar {
  let sum: Scalar = 0;
  for (let i = 0; i < a.length; i++) sum = plus(sum, times(a[i], b[i]));
  return sum;
}

export const add = (...terms: Scalar[]): Scalar => terms.reduce(plus, 0);
export const mul = (...factors: Scalar[]): Scalar => factors.reduce(times, 1);
export const square = (a: Scalar): Scalar => times(a, a);

export function sub(a: Scalar, b: Scalar): Scalar {
  if (isNumber(a) && isNumber(b)) return a - b;
  if (b === 0) return a;
  if (a === 0) return neg(b);
  if (!isNumber(b) && b.operation === 'neg') return plus(a, b.operands[0]);
  if (a instanceof Term && a.operation === 'neg') return neg(plus(a.operands[0], b));
  return new Term('sub', [a, b]);
}

const reciprocals = new WeakMap<Term, Term>();

/** Traced as a·(1/b), so that quotients share their division, and one by a value common to all rows leaves the loop. */
export function div(a: Scalar, b: Scalar): Scalar {
  if (isNumber(b)) return isNumber(a) ? a / b : times(a, 1 / b);
  if (!reciprocals.has(b)) reciprocals.set(b, new Term('div', [1, b]));
  return times(a, reciprocals.get(b) as Term);
}

export function neg(a: Scalar): Scalar {
  if (isNumber(a)) return -a;
  return a.operation === 'neg' ? a.operands[0] : new Term('neg', [a]);
}

export const abs = (a: Scalar): Scalar => (isNumber(a) ? Math.abs(a) : new Term('abs', [a]));
export const sqrt = (a: Scalar): Scalar => (isNumber(a) ? Math.sqrt(a) : new Term('sqrt', [a]));

/** `b < a ? b : a`, so `min(limit, NaN)` is the limit. */
export function min(a: Scalar, b: Scalar): Scalar {
  if (isNumber(a) && isNumber(b)) return b < a ? b : a;
  return new Term('min', [a, b]);
}

/** `a < b ? b : a`, so `max(limit, NaN)` is the limit. */
export function max(a: Scalar, b: Scalar): Scalar {
  if (isNumber(a) && isNumber(b)) return a < b ? b : a;
  return new Term('max', [a, b]);
}
