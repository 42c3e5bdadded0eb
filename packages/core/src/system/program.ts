import { GeomError } from '../errors.ts';
import type { Ring } from '../ring.ts';
import { LIMITS } from './limits.ts';
import { type PrimeField, primeFields } from './prime-field.ts';

type Operator = 'add' | 'subtract' | 'multiply' | 'divide';

/** `left` and `right` are indices of earlier steps. */
type Step =
  | { readonly op: 'parameter'; readonly index: number }
  | { readonly op: 'literal'; readonly text: string }
  | { readonly op: Operator; readonly left: number; readonly right: number };

/** The result of step |value| − 1, with the sign of the value: negation is free, and 0 is zero. */
export type Value = number;

/** Straight-line code from a system's parameters to its coefficients. */
export interface Program {
  readonly steps: readonly Step[];
  readonly outputs: readonly Value[];
}

function runStep<T>(step: Step, ring: Ring<T>, parameters: readonly T[], results: readonly T[]): T {
  switch (step.op) {
    case 'parameter':
      return parameters[step.index];
    case 'literal':
      return ring.literal(step.text);
    case 'add':
      return ring.add(results[step.left], results[step.right]);
    case 'subtract':
      return ring.subtract(results[step.left], results[step.right]);
    case 'multiply':
      return ring.multiply(results[step.left], results[step.right]);
    case 'divide':
      return ring.divide(results[step.left], results[step.right]);
  }
}

export function runProgram<T>(program: Program, ring: Ring<T>, parameters: readonly T[]): T[] {
  const results: T[] = [];
  for (const step of program.steps) results.push(runStep(step, ring, parameters, results));
  return program.outputs.map((value) => (value > 0 ? results[value - 1] : ring.negate(results[-value - 1])));
}

/**
 * Records scalar arithmetic. Integers are folded and repeated steps are shared. Each step also runs on random
 * parameters in three prime fields: a result that is zero in all of them is taken to be identically zero.
 */
export class ProgramBuilder {
  private readonly steps: Step[] = [];
  private readonly known = new Map<string, Value>();
  private readonly integers = new Map<Value, number>();
  private readonly probes: { field: PrimeField; parameters: number[]; results: number[] }[];

  constructor() {
    this.probes = [...primeFields(3)].map((field) => ({
      field,
      parameters: field.genericValues(LIMITS.parameters),
      results: [],
    }));
  }

  parameter(index: number): Value {
    return this.record(`p${index}`, { op: 'parameter', index });
  }

  literal(text: string): Value {
    if (/^\d{1,15}(\.0*)?$/.test(text)) return this.integer(Number(text));
    return /^[0.]+(e|$)/i.test(text) ? 0 : this.record(text, { op: 'literal', text });
  }

  integer(integer: number): Value {
    if (integer === 0) return 0;
    const text = String(Math.abs(integer));
    const value = this.record(text, { op: 'literal', text });
    this.integers.set(value, Math.abs(integer));
    return Math.sign(integer) * value;
  }

  /** The integer that `value` is known to be, or NaN. */
  integerOf(value: Value): number {
    return value === 0 ? 0 : Math.sign(value) * (this.integers.get(Math.abs(value)) ?? Number.NaN);
  }

  add(a: Value, b: Value): Value {
    if (a === 0 || b === 0) return a + b;
    const folded = this.integerOf(a) + this.integerOf(b);
    if (Number.isSafeInteger(folded)) return this.integer(folded);
    const [first, second] = Math.abs(a) < Math.abs(b) ? [a, b] : [b, a];
    return Math.sign(first) * this.operate(a * b > 0 ? 'add' : 'subtract', first, second);
  }

  multiply(a: Value, b: Value): Value {
    if (a === 0 || b === 0) return 0;
    const [integerA, integerB] = [this.integerOf(a), this.integerOf(b)];
    if (Number.isSafeInteger(integerA * integerB)) return this.integer(integerA * integerB);
    if (Math.abs(integerA) === 1) return integerA * b;
    if (Math.abs(integerB) === 1) return integerB * a;
    const [first, second] = Math.abs(a) < Math.abs(b) ? [a, b] : [b, a];
    return Math.sign(a * b) * this.operate('multiply', first, second);
  }

  /** `b` must not be zero. */
  divide(a: Value, b: Value): Value {
    if (a === 0) return 0;
    if (Math.abs(this.integerOf(b)) === 1) return Math.sign(b) * a;
    return Math.sign(a * b) * this.operate('divide', a, b);
  }

  /** The steps that the non-zero `outputs` need, in the order recorded. */
  finish(outputs: readonly Value[]): Program {
    const isNeeded = new Uint8Array(this.steps.length);
    for (const value of outputs) isNeeded[Math.abs(value) - 1] = 1;
    for (let index = this.steps.length - 1; index >= 0; index--) {
      const step = this.steps[index];
      if (isNeeded[index] && 'left' in step) isNeeded[step.left] = isNeeded[step.right] = 1;
    }
    const moved = new Int32Array(this.steps.length);
    const steps: Step[] = [];
    this.steps.forEach((step, index) => {
      if (!isNeeded[index]) return;
      moved[index] = steps.length;
      steps.push('left' in step ? { op: step.op, left: moved[step.left], right: moved[step.right] } : step);
    });
    return { steps, outputs: outputs.map((value) => Math.sign(value) * (moved[Math.abs(value) - 1] + 1)) };
  }

  private operate(op: Operator, a: Value, b: Value): Value {
    return this.record(`${Math.abs(a)}${op}${Math.abs(b)}`, { op, left: Math.abs(a) - 1, right: Math.abs(b) - 1 });
  }

  private record(key: string, step: Step): Value {
    const known = this.known.get(key);
    if (known !== undefined) return known;
    if (this.steps.length >= LIMITS.operations) {
      throw new GeomError('limit-exceeded', `the coefficients take more than ${LIMITS.operations} operations`);
    }
    const probed = this.probes.map(({ field, parameters, results }) => runStep(step, field, parameters, results));
    const cancels = step.op === 'add' || step.op === 'subtract';
    if (cancels && probed.every((result) => result === 0)) return 0;
    for (const [index, probe] of this.probes.entries()) probe.results.push(probed[index]);
    this.known.set(key, this.steps.push(step));
    return this.steps.length;
  }
}
