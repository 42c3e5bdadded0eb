import { GeomError } from '../errors.ts';
import type { Monomial, Template } from '../template.ts';
import { Cursor, quote, type Token } from './cursor.ts';
import { ExpressionReader, type Scope } from './expression.ts';
import { LIMITS } from './limits.ts';
import { buildMatrix, scalar } from './matrix.ts';
import { type Polynomial, PolynomialAlgebra, sortedTerms } from './polynomial.ts';
import { type Program, ProgramBuilder } from './program.ts';

/** A system file, multiplied out. */
export interface System {
  readonly unknowns: readonly string[];
  /** One name for each scalar parameter. A matrix counts entry by entry, row by row. */
  readonly parameters: readonly string[];
  /** Index of the unknown that the `hide:` line names. */
  readonly hide: number | undefined;
  readonly seed: number;
  /** The monomials of each equation. Equations that are identically zero are left out. */
  readonly supports: readonly (readonly Monomial[])[];
  /** Computes the coefficients, in the order of `supports`. */
  readonly program: Program;
}

/** The linear form that is hidden: see `Template`. */
export type HiddenForm = Pick<Template, 'hidden' | 'shear'>;

interface Draft extends Scope {
  readonly parameters: string[];
  readonly equations: Polynomial[];
  readonly headings: Set<string>;
  hide: number | undefined;
  seed: number;
}

/**
 * Reads a system file: docs/systems.md has the language. Errors give the line and the column.
 *
 * @example parseSystem('unknowns: x\nparameters: a[2]\na[1]*x - a[2]').parameters // ['a[1]', 'a[2]']
 */
export function parseSystem(text: string): System {
  const draft = readLines(text);
  return finish(draft, draft.equations);
}

/** The system with the hidden form in the place of the hidden unknown. */
export function parseShearedSystem(text: string, { hidden, shear }: HiddenForm): System {
  if (shear.every((weight) => weight === 0)) return parseSystem(text);
  const draft = readLines(text);
  const { algebra } = draft;
  const offsets = shear.map((weight, index) => {
    const size = weight === 0 ? 0 : algebra.scalars.literal(String(Math.abs(weight)));
    return algebra.multiply(algebra.constant(Math.sign(weight) * size), algebra.unknown(index));
  });
  const original = algebra.subtract(algebra.unknown(hidden), algebra.sum(offsets));
  return finish(
    draft,
    draft.equations.map((equation) => algebra.substitute(equation, hidden, original)),
  );
}

function finish({ unknowns, parameters, hide, seed, algebra }: Draft, equations: readonly Polynomial[]): System {
  const terms = equations.filter((equation) => equation.size > 0).map(sortedTerms);
  const supports = terms.map((equation) => equation.map((term) => term.monomial));
  const program = algebra.scalars.finish(terms.flat().map((term) => term.value));
  return { unknowns, parameters, hide, seed, supports, program };
}

function readLines(text: string): Draft {
  if (typeof text !== 'string') {
    throw new GeomError('invalid-argument', `expected the text of a system, found ${typeof text}`);
  }
  if (text.length > LIMITS.characters) {
    throw new GeomError(
      'limit-exceeded',
      `the system has ${text.length} characters; the limit is ${LIMITS.characters}`,
    );
  }
  const lines = text.replace(/^\uFEFF/, '').split(/\r\n?|\n/);
  let draft: Draft | undefined;
  for (const [index, line] of lines.entries()) {
    const cursor = new Cursor(line, index + 1);
    if (cursor.peek().kind === 'end') continue;
    if (!draft) draft = readUnknowns(cursor);
    else if (cursor.peek(1).text === ':' && cursor.peek().kind === 'name') readHeading(cursor, draft);
    else if (cursor.peek(1).text === '=' && cursor.peek().kind === 'name') readDefinition(cursor, draft);
    else readEquation(cursor, draft);
    cursor.expectEnd();
  }
  if (draft?.equations.length) return draft;
  const missing = draft ? 'no equation: write one polynomial a line' : 'no line of unknowns, such as "unknowns: x, y"';
  throw new GeomError('syntax', `line ${lines.length}, column 1: the system has ${missing}`);
}

function readUnknowns(cursor: Cursor): Draft {
  if (!cursor.accept('unknowns')) cursor.unexpected('a first line such as "unknowns: x, y"');
  cursor.expect(':');
  const names = [cursor.expectName()];
  while (cursor.accept(',')) names.push(cursor.expectName());
  if (names.length > LIMITS.unknowns) {
    cursor.fail(names[LIMITS.unknowns], `there are more than ${LIMITS.unknowns} unknowns`, 'limit-exceeded');
  }
  const draft: Draft = {
    algebra: new PolynomialAlgebra(new ProgramBuilder(), names.length),
    unknowns: names.map((name) => name.text),
    values: new Map(),
    parameters: [],
    equations: [],
    headings: new Set(['unknowns']),
    hide: undefined,
    seed: 0,
  };
  for (const [index, name] of names.entries()) {
    checkIsFree(cursor, draft, name);
    draft.values.set(name.text, scalar(draft.algebra.unknown(index)));
  }
  return draft;
}

function checkIsFree(cursor: Cursor, draft: Draft, name: Token, hint = ''): void {
  if (draft.values.has(name.text)) cursor.fail(name, `the name ${quote(name.text)} is already taken${hint}`);
}

function readHeading(cursor: Cursor, draft: Draft): void {
  const heading = cursor.next();
  cursor.expect(':');
  if (draft.headings.has(heading.text)) cursor.fail(heading, `there is already a "${heading.text}:" line`);
  draft.headings.add(heading.text);
  if (heading.text === 'parameters') {
    if (cursor.peek().kind === 'end') return;
    do readParameter(cursor, draft);
    while (cursor.accept(','));
  } else if (heading.text === 'hide') {
    if (!draft.unknowns.includes(cursor.peek().text)) cursor.unexpected('an unknown');
    draft.hide = draft.unknowns.indexOf(cursor.next().text);
  } else if (heading.text === 'seed') {
    draft.seed = cursor.expectInteger(0, 2 ** 32 - 1);
  } else {
    cursor.fail(heading, `there is no heading ${quote(heading.text)}, only unknowns, parameters, hide and seed`);
  }
}

function readParameter(cursor: Cursor, draft: Draft): void {
  const { algebra, parameters } = draft;
  const name = cursor.expectName();
  checkIsFree(cursor, draft, name);
  const sizes: number[] = [];
  if (cursor.accept('[')) {
    sizes.push(cursor.expectInteger(1, LIMITS.parameters));
    if (cursor.accept(',')) sizes.push(cursor.expectInteger(1, LIMITS.parameters));
    cursor.expect(']');
  }
  const [rows = 1, columns = 1] = sizes;
  if (parameters.length + rows * columns > LIMITS.parameters) {
    cursor.fail(name, `there are more than ${LIMITS.parameters} scalar parameters`, 'limit-exceeded');
  }
  const matrix = cursor.at(name, () =>
    buildMatrix(algebra, rows, columns, (row, column) => {
      parameters.push(sizes.length === 0 ? name.text : `${name.text}[${[row + 1, column + 1].slice(0, sizes.length)}]`);
      return algebra.constant(algebra.scalars.parameter(parameters.length - 1));
    }),
  );
  draft.values.set(name.text, matrix);
}

function readDefinition(cursor: Cursor, draft: Draft): void {
  const name = cursor.next();
  checkIsFree(cursor, draft, name, `; for an equation, write ${name.text} - (…) with no "="`);
  cursor.expect('=');
  draft.values.set(name.text, new ExpressionReader(cursor, draft).sum());
}

function readEquation(cursor: Cursor, draft: Draft): void {
  const start = cursor.peek();
  const { entries } = new ExpressionReader(cursor, draft).sum();
  if (cursor.peek().text === '=') {
    cursor.fail(cursor.peek(), 'a line is already set equal to zero: for a = b, write a - (b)');
  }
  if (draft.equations.length + entries.length > LIMITS.equations) {
    cursor.fail(start, `there are more than ${LIMITS.equations} equations`, 'limit-exceeded');
  }
  draft.equations.push(...entries);
}
