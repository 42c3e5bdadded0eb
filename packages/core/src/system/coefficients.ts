import { GeomError } from '../errors.ts';
import type { Ring } from '../ring.ts';
import type { Template } from '../template.ts';
import { parseShearedSystem } from './parse.ts';
import { type Program, runProgram } from './program.ts';

const programs = new WeakMap<Template, Program>();

/**
 * The coefficients of the sheared system, equation by equation in the order of `template.supports`.
 *
 * The system is multiplied out on the first call for a template. After that a call makes only the ring operations
 * that the coefficients need, each once.
 */
export function coefficientsOf<T>(template: Template, ring: Ring<T>, parameters: readonly T[]): T[] {
  if (parameters.length !== template.parameters.length) {
    throw new GeomError(
      'invalid-argument',
      `expected ${template.parameters.length} parameters, found ${parameters.length}`,
    );
  }
  let program = programs.get(template);
  if (!program) {
    program = parseShearedSystem(template.system, template).program;
    programs.set(template, program);
  }
  return runProgram(program, ring, parameters);
}
