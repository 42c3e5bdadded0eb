import { GeomError } from '../errors.ts';
import type { System } from '../system/parse.ts';
import { type PrimeField, primeFields } from '../system/prime-field.ts';
import { runProgram } from '../system/program.ts';
import type { Monomial } from '../template.ts';

export interface Term<T> {
  readonly monomial: Monomial;
  readonly coefficient: T;
}

/** A system over a prime field, with values in the place of its parameters. */
export interface Instance {
  readonly field: PrimeField;
  readonly unknownCount: number;
  readonly equations: readonly (readonly Term<number>[])[];
}

/** Pairs flat coefficients with their monomials. */
export function equationsOf<T>(supports: System['supports'], coefficients: readonly T[]): Term<T>[][] {
  let next = 0;
  return supports.map((support) => support.map((monomial) => ({ monomial, coefficient: coefficients[next++] })));
}

/** The system on random parameters, in the first field where no coefficient or divisor vanishes by accident. */
export function genericInstance(system: System): Instance {
  for (const field of primeFields(16)) {
    const coefficients = runProgram(system.program, field, field.genericValues(system.parameters.length));
    if (coefficients.every((coefficient) => coefficient > 0)) {
      return { field, unknownCount: system.unknowns.length, equations: equationsOf(system.supports, coefficients) };
    }
  }
  throw new GeomError('ill-conditioned', 'a coefficient is a multiple of each prime that the generator works with');
}
