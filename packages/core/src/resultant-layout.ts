import { monomialKey } from './system/polynomial.ts';
import type { Monomial, Template } from './template.ts';

/** The part of a template that fixes M(x). */
export type ResultantShape = Pick<Template, 'hidden' | 'supports' | 'basis' | 'rows'>;

/** The polynomial in the hidden unknown that multiplies `monomial` in one equation. M's entries are copies of these. */
export interface Entry {
  readonly monomial: Monomial;
  /** `coefficient` is an index into the flat list of all the equations' coefficients. */
  readonly terms: { readonly power: number; readonly coefficient: number }[];
}

/** Each equation as a polynomial in the unknowns that are not hidden. */
export function entriesByEquation({ supports, hidden }: Pick<Template, 'supports' | 'hidden'>): Entry[][] {
  let coefficient = 0;
  return supports.map((support) => {
    const entries = new Map<string, Entry>();
    for (const full of support) {
      const monomial = full.with(hidden, 0);
      const entry = entries.get(monomialKey(monomial)) ?? { monomial, terms: [] };
      entry.terms.push({ power: full[hidden], coefficient: coefficient++ });
      entries.set(monomialKey(monomial), entry);
    }
    return [...entries.values()];
  });
}

export function multiplyMonomials(a: Monomial, b: Monomial): Monomial {
  return a.map((exponent, index) => exponent + b[index]);
}

/** Finds a monomial's index in `monomials`, or −1. */
export function monomialFinder(monomials: readonly Monomial[]): (monomial: Monomial) => number {
  const indices = new Map(monomials.map((monomial, index) => [monomialKey(monomial), index]));
  return (monomial) => indices.get(monomialKey(monomial)) ?? -1;
}

/** The non-zero cells of M(x). `entry` is an index into `entries`; `column` is −1 where a row leaves the basis. */
export interface ResultantLayout {
  readonly size: number;
  readonly entries: readonly Entry[];
  readonly cells: readonly { readonly row: number; readonly column: number; readonly entry: number }[];
}

export function layoutOf(shape: ResultantShape): ResultantLayout {
  const byEquation = entriesByEquation(shape);
  const columnOf = monomialFinder(shape.basis);
  const indices = new Map<Entry, number>();
  const cells = shape.rows.flatMap(({ equation, multiplier }, row) =>
    byEquation[equation].map((entry) => {
      const index = indices.get(entry) ?? indices.size;
      indices.set(entry, index);
      return { row, column: columnOf(multiplyMonomials(entry.monomial, multiplier)), entry: index };
    }),
  );
  return { size: shape.basis.length, entries: [...indices.keys()], cells };
}

export function degreeOfEntry(entry: Entry): number {
  return Math.max(...entry.terms.map((term) => term.power));
}
