import { GeomError } from './errors.ts';
import { Budget } from './generator/budget.ts';
import { genericInstance } from './generator/instance.ts';
import { quotientOf } from './generator/quotient.ts';
import { ModularResultant } from './generator/resultant.ts';
import { areCoprime, squarefreePart } from './generator/univariate.ts';
import { layoutOf, monomialFinder } from './resultant-layout.ts';
import { LIMITS } from './system/limits.ts';
import { parseShearedSystem, parseSystem, type System } from './system/parse.ts';
import type { Monomial, Template } from './template.ts';

const MAX_CHARACTERS = 20_000_000;
const MAX_EXPONENT = 500;
const MAX_SHEAR = 1000;
const MAX_CHECK_STEPS = 4e9;

/** One field a line, and one line for each equation's support and for each row. */
export function templateToJson(template: Template): string {
  const inline = (key: keyof Template): string => `  "${key}": ${JSON.stringify(template[key])}`;
  const listed = (key: 'supports' | 'rows'): string =>
    `  "${key}": [\n${template[key].map((item) => `    ${JSON.stringify(item)}`).join(',\n')}\n  ]`;
  const fields = [
    ...(['format', 'version', 'system', 'unknowns', 'parameters', 'hidden', 'shear'] as const).map(inline),
    ...(['degree', 'lowestDegree', 'solutionCount', 'deletedRow', 'deletedColumn', 'basis'] as const).map(inline),
    listed('rows'),
    listed('supports'),
  ];
  return `{\n${fields.join(',\n')}\n}\n`;
}

/**
 * Reads a solver file, as text or already parsed. Every field is checked against the system that the file holds, the
 * degrees and the solution count by computing them again, so what this returns is safe to run.
 */
export function readTemplate(json: string | unknown): Template {
  const data = readObject(json);
  if (typeof data.system !== 'string') corrupt('"system" must be the text of a system');
  const text = data.system;
  const { unknowns, parameters } = inSystem(() => parseSystem(text));
  const hidden = readInteger(data.hidden, 'hidden', 0, unknowns.length - 1);
  const shear = readList(data.shear, 'shear', unknowns.length, unknowns.length).map((weight, index) => {
    const isValid = typeof weight === 'number' && Math.abs(weight) <= (index === hidden ? 0 : MAX_SHEAR);
    return isValid ? weight : corrupt(`"shear" must hold numbers within ±${MAX_SHEAR}, and 0 for the hidden unknown`);
  });
  const system = inSystem(() => parseShearedSystem(text, { hidden, shear }));
  for (const key of ['unknowns', 'parameters', 'supports'] as const) {
    if (!isCopyOf(system[key], data[key])) corrupt(`"${key}" does not match the system`);
  }

  const readMonomial = (value: unknown, name: string): Monomial =>
    readList(value, name, unknowns.length, unknowns.length).map((exponent, index) =>
      readInteger(exponent, name, 0, index === hidden ? 0 : MAX_EXPONENT),
    );
  const basis = readList(data.basis, 'basis', 1, LIMITS.matrixSize).map((item, at) =>
    readMonomial(item, `basis[${at}]`),
  );
  const rows = readList(data.rows, 'rows', basis.length, basis.length).map((row, at) => {
    if (!isRecord(row)) corrupt(`"rows[${at}]" must be an object`);
    return {
      equation: readInteger(row.equation, `rows[${at}].equation`, 0, system.supports.length - 1),
      multiplier: readMonomial(row.multiplier, `rows[${at}].multiplier`),
    };
  });
  const degree = readInteger(data.degree, 'degree', 1, LIMITS.determinantDegree);
  const template: Template = {
    format: 'geom-solver',
    version: 1,
    system: text,
    unknowns,
    parameters,
    hidden,
    shear,
    supports: system.supports,
    basis,
    rows,
    degree,
    lowestDegree: readInteger(data.lowestDegree, 'lowestDegree', 0, degree),
    solutionCount: readInteger(data.solutionCount, 'solutionCount', 1, degree),
    deletedRow: readInteger(data.deletedRow, 'deletedRow', 0, basis.length - 1),
    deletedColumn: readInteger(data.deletedColumn, 'deletedColumn', 0, basis.length - 1),
  };
  checkBasis(template);
  checkAlgebra(template, system);
  return template;
}

function readObject(json: unknown): Record<string, unknown> {
  let data = json;
  if (typeof json === 'string') {
    if (json.length > MAX_CHARACTERS) {
      throw new GeomError('limit-exceeded', `a solver file may have at most ${MAX_CHARACTERS} characters`);
    }
    try {
      data = JSON.parse(json.replace(/^\uFEFF/, ''));
    } catch (error) {
      corrupt(`it is not JSON (${(error as Error).message})`);
    }
  }
  if (!isRecord(data) || data.format !== 'geom-solver') {
    throw new GeomError(
      'invalid-input',
      'not a solver file: "format" must be "geom-solver", as `geom generate` writes it',
    );
  }
  if (data.version !== 1) {
    const found = typeof data.version === 'number' ? `version ${data.version}` : 'no version number';
    throw new GeomError(
      'invalid-input',
      `the solver file has ${found}, and this library reads version 1: generate it again`,
    );
  }
  return data;
}

function checkBasis(template: Template): void {
  const { basis, hidden, unknowns } = template;
  const columnOf = monomialFinder(basis);
  if (basis.some((monomial, column) => columnOf(monomial) !== column)) corrupt('"basis" repeats a monomial');
  // For the hidden unknown this looks for the monomial 1.
  if (unknowns.some((_, unknown) => columnOf(unknowns.map((_, at) => +(at === unknown && at !== hidden))) < 0)) {
    corrupt('"basis" must hold 1 and each unknown that is not hidden');
  }
  const entryBound = (LIMITS.degree + 1) * basis.length;
  const overflows = template.rows.some(({ equation }) => template.supports[equation].length > entryBound);
  if (overflows || layoutOf(template).cells.some((cell) => cell.column < 0)) corrupt('a row leaves "basis"');
}

function checkAlgebra(template: Template, system: System): void {
  const instance = inSystem(() => genericInstance(system));
  const { field } = instance;
  const resultant = new ModularResultant(instance, template, new Budget('checking its matrix', MAX_CHECK_STEPS));
  const determinant = resultant.determinant();
  if (determinant.length === 0) corrupt('its matrix is singular');
  if (determinant.length - 1 !== template.degree) corrupt('"degree" does not match the matrix');
  if (determinant.findIndex((coefficient) => coefficient !== 0) !== template.lowestDegree) {
    corrupt('"lowestDegree" does not match the matrix');
  }
  const trueFactor = squarefreePart(
    field,
    inSystem(() => quotientOf(instance).minimalPolynomialOf(template.hidden)),
  );
  if (trueFactor.length - 1 !== template.solutionCount) corrupt('"solutionCount" does not match the system');
  if (!areCoprime(field, trueFactor, resultant.minorsOfColumn(template.deletedColumn)(template.deletedRow))) {
    corrupt('"deletedRow" and "deletedColumn" fail the GCD test');
  }
}

function corrupt(reason: string): never {
  throw new GeomError('invalid-input', `the solver file is corrupt: ${reason}. Write it again with \`geom generate\``);
}

function inSystem<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof GeomError) corrupt(`in "system", ${error.message}`);
    throw error;
  }
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

function isCopyOf(expected: unknown, found: unknown): boolean {
  if (!Array.isArray(expected)) return expected === found;
  return (
    Array.isArray(found) && found.length === expected.length && expected.every((item, at) => isCopyOf(item, found[at]))
  );
}

function readInteger(value: unknown, name: string, min: number, max: number): number {
  const isValid = typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max;
  return isValid ? value : corrupt(`"${name}" needs a whole number from ${min} to ${max}`);
}

function readList(value: unknown, name: string, min: number, max: number): unknown[] {
  if (Array.isArray(value) && value.length >= min && value.length <= max) return Array.from(value);
  return corrupt(`"${name}" must be a list of ${min === max ? min : `${min} to ${max}`} items`);
}
