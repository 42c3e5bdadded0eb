import { totalDegree } from '../system/polynomial.ts';
import { modulo, type PrimeField } from '../system/prime-field.ts';
import type { Monomial } from '../template.ts';
import { type Budget, tooLarge } from './budget.ts';
import type { Instance, Term } from './instance.ts';

/** Terms in falling degree-reverse-lexicographic order. Keys compare as their monomials do, and add as they multiply. */
export interface Sparse {
  readonly keys: number[];
  readonly coefficients: number[];
}

interface Member {
  readonly polynomial: Sparse;
  readonly lead: Monomial;
  /** A later member's leading monomial divides this one's. */
  isRedundant: boolean;
}

interface Pair {
  readonly first: Member;
  readonly second: Member;
  readonly lcm: Monomial;
  readonly key: number;
}

export const divides = (a: Monomial, b: Monomial): boolean => a.every((exponent, index) => exponent <= b[index]);
const lcmOf = (a: Monomial, b: Monomial): Monomial => a.map((exponent, index) => Math.max(exponent, b[index]));

/** A Gröbner basis over a prime field, by Buchberger's algorithm with the criteria of Gebauer and Möller. */
export class GroebnerBasis {
  private readonly budget: Budget;
  private readonly field: PrimeField;
  private readonly unknownCount: number;
  /** Keys have one digit in this base for each unknown, and must stay exact in a double. */
  private readonly base: number;
  private readonly members: Member[] = [];
  private readonly reducers = new Map<number, Sparse | null>();
  private pairs: Pair[] = [];

  constructor({ field, unknownCount, equations }: Instance, budget: Budget) {
    this.budget = budget;
    this.field = field;
    this.unknownCount = unknownCount;
    this.base = Math.min(1024, Math.floor(2 ** (52 / unknownCount)));
    const inputs = equations.map((terms) => this.fromTerms(terms)).sort((a, b) => a.keys[0] - b.keys[0]);
    for (const input of inputs) this.insert(input);
    for (let pair = this.pairs.pop(); pair; pair = this.pairs.pop()) {
      const [first, second] = [pair.first.polynomial, pair.second.polynomial];
      const multiple = this.addMultiple({ keys: [], coefficients: [] }, 0, 1, pair.key - first.keys[0], first);
      this.insert(this.addMultiple(multiple, 0, field.negate(1), pair.key - second.keys[0], second));
    }
  }

  get leadingMonomials(): Monomial[] {
    return this.members.filter((member) => !member.isRedundant).map((member) => member.lead);
  }

  /** The digits are the total degree, then that less the last exponent, and so on down to the first exponent. */
  keyOf(monomial: Monomial): number {
    let rest = totalDegree(monomial);
    if (rest >= this.base) throw tooLarge(`in ${this.unknownCount} unknowns, degrees must stay below ${this.base}`);
    let key = 0;
    for (let index = this.unknownCount - 1; index >= 0; index--) {
      key = key * this.base + rest;
      rest -= monomial[index];
    }
    return key;
  }

  /** The terms of `a` from `start` on, plus `factor` times the monomial with key `shift` times `b`. */
  addMultiple(a: Sparse, start: number, factor: number, shift: number, b: Sparse): Sparse {
    this.budget.spend(a.keys.length - start + b.keys.length + 10);
    const { prime } = this.field;
    const keys: number[] = [];
    const coefficients: number[] = [];
    for (let atA = start, atB = 0; atA < a.keys.length || atB < b.keys.length; ) {
      const keyA = atA < a.keys.length ? a.keys[atA] : -1;
      const keyB = atB < b.keys.length ? b.keys[atB] + shift : -1;
      let coefficient = keyA >= keyB ? a.coefficients[atA++] : 0;
      if (keyB >= keyA) coefficient = modulo(coefficient + factor * b.coefficients[atB++], prime);
      if (coefficient === 0) continue;
      keys.push(Math.max(keyA, keyB));
      coefficients.push(coefficient);
    }
    return { keys, coefficients };
  }

  /** The remainder on division by the basis. */
  reduce(polynomial: Sparse): Sparse {
    const remainder: Sparse = { keys: [], coefficients: [] };
    for (let rest = polynomial, at = 0; at < rest.keys.length; ) {
      const reducer = this.reducerOf(rest.keys[at]);
      if (reducer) {
        const factor = this.field.negate(rest.coefficients[at]);
        rest = this.addMultiple(rest, at, factor, rest.keys[at] - reducer.keys[0], reducer);
        at = 0;
      } else {
        remainder.keys.push(rest.keys[at]);
        remainder.coefficients.push(rest.coefficients[at++]);
      }
    }
    return remainder;
  }

  private monomialOf(key: number): Monomial {
    const monomial: number[] = [];
    for (let rest = key, below = 0; monomial.length < this.unknownCount; rest = Math.floor(rest / this.base)) {
      monomial.push((rest % this.base) - below);
      below = rest % this.base;
    }
    return monomial;
  }

  private fromTerms(terms: readonly Term<number>[]): Sparse {
    const sorted = terms.map((term) => [this.keyOf(term.monomial), term.coefficient]).sort((a, b) => b[0] - a[0]);
    return { keys: sorted.map(([key]) => key), coefficients: sorted.map(([, coefficient]) => coefficient) };
  }

  private reducerOf(key: number): Sparse | null {
    let reducer = this.reducers.get(key);
    if (reducer === undefined) {
      this.budget.spend(this.members.length + 20);
      const monomial = this.monomialOf(key);
      reducer =
        this.members.find((member) => !member.isRedundant && divides(member.lead, monomial))?.polynomial ?? null;
      this.reducers.set(key, reducer);
    }
    return reducer;
  }

  private insert(polynomial: Sparse): void {
    const { keys, coefficients } = this.reduce(polynomial);
    if (keys.length === 0) return;
    const inverse = this.field.invert(coefficients[0]);
    const monic = { keys, coefficients: coefficients.map((coefficient) => this.field.multiply(coefficient, inverse)) };
    const added: Member = { polynomial: monic, lead: this.monomialOf(keys[0]), isRedundant: false };
    this.updatePairs(added);
    for (const member of this.members) member.isRedundant ||= divides(added.lead, member.lead);
    this.members.push(added);
    this.reducers.clear();
  }

  private updatePairs(added: Member): void {
    const hasCoprimeLeads = (pair: Pair): boolean =>
      pair.first.lead.every((exponent, index) => exponent === 0 || added.lead[index] === 0);
    const candidates = this.members
      .filter((member) => !member.isRedundant)
      .map((first): Pair => {
        const lcm = lcmOf(first.lead, added.lead);
        // A pair with coprime leads is never reduced, so its degree need not fit in a key.
        const pair = { first, second: added, lcm, key: -1 };
        return hasCoprimeLeads(pair) ? pair : { ...pair, key: this.keyOf(lcm) };
      })
      .sort((a, b) => totalDegree(a.lcm) - totalDegree(b.lcm) || a.key - b.key);
    const minimal: Pair[] = [];
    for (const pair of candidates) if (!minimal.some((other) => divides(other.lcm, pair.lcm))) minimal.push(pair);
    this.budget.spend(candidates.length * minimal.length + 10 * this.pairs.length);

    const isChained = ({ first, second, lcm }: Pair): boolean =>
      divides(added.lead, lcm) && [first, second].every((member) => !divides(lcm, lcmOf(member.lead, added.lead)));
    this.pairs = [
      ...this.pairs.filter((pair) => !isChained(pair)),
      ...minimal.filter((pair) => !hasCoprimeLeads(pair)),
    ];
    this.pairs.sort((a, b) => b.key - a.key);
  }
}
