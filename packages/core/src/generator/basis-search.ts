import {
  degreeOfEntry,
  entriesByEquation,
  monomialFinder,
  multiplyMonomials,
  type ResultantShape,
} from '../resultant-layout.ts';
import { LIMITS } from '../system/limits.ts';
import { totalDegree } from '../system/polynomial.ts';
import type { Monomial } from '../template.ts';
import type { Budget } from './budget.ts';
import { Echelon } from './echelon.ts';
import type { Instance } from './instance.ts';
import { evaluateEntry } from './resultant.ts';

/** The search starts from at most this many monomials. */
export const MAX_START_SIZE = 500;

/** A monomial multiple of an equation, at a random value of the hidden unknown. */
interface Row {
  readonly equation: number;
  readonly multiplier: Monomial;
  readonly hiddenDegree: number;
  /** Indices into the search's monomials. */
  readonly columns: readonly number[];
  readonly values: readonly number[];
}

/** Monomials, by index and highest first, with every row that stays inside them. */
interface Block {
  readonly columns: readonly number[];
  readonly rows: readonly Row[];
}

/** Looks for small sets of monomials on which the multiples of the equations have full column rank. */
export class BasisSearch {
  private readonly instance: Instance;
  private readonly supports: ResultantShape['supports'];
  private readonly hidden: number;
  private readonly random: () => number;
  private readonly budget: Budget;
  /** Every monomial in the other unknowns up to some degree, lowest first: so 1 and the unknowns lead. */
  private readonly monomials: Monomial[];
  /** The closure of all the monomials. */
  private start: Block = { columns: [], rows: [] };

  constructor(instance: Instance, hidden: number, random: () => number, budget: Budget) {
    this.instance = instance;
    this.supports = instance.equations.map((terms) => terms.map((term) => term.monomial));
    this.hidden = hidden;
    this.random = random;
    this.budget = budget;
    this.monomials = [new Array<number>(instance.unknownCount).fill(0)];
  }

  /** Raises the degree until the closure holds 1 and each unknown. False if that takes too many monomials. */
  widen(): boolean {
    if (this.instance.unknownCount === 1 && this.start.columns.length > 0) return false;
    for (;;) {
      const next = this.nextDegree();
      if (this.monomials.length + next.length > MAX_START_SIZE) return false;
      this.monomials.push(...next);
      const start = this.closure({ columns: this.monomials.map((_, index) => index).reverse(), rows: this.allRows() });
      if (!start) continue;
      this.start = start;
      return true;
    }
  }

  /** Drops monomials from the start, highest first under a random weighting, until `deadline` steps. */
  shrink(deadline: number): Block {
    let block = this.start;
    const weights = this.monomials[0].map(() => 0.1 + this.random());
    const noise = this.random() < 0.5 ? 0.01 : 3 * this.random();
    const heights = this.monomials.map(
      (monomial) => totalDegree(monomial.map((exponent, index) => exponent * weights[index])) + noise * this.random(),
    );
    for (const dropped of block.columns.toSorted((a, b) => heights[b] - heights[a])) {
      if (this.budget.spent > deadline) break;
      if (dropped < this.instance.unknownCount || !block.columns.includes(dropped)) continue;
      block = this.closure(restrict(block, new Set([dropped]))) ?? block;
    }
    return block;
  }

  /** A square matrix from the block: independent rows, lowest degree in the hidden unknown first, ties at random. */
  square(block: Block): ResultantShape | undefined {
    if (block.columns.length > LIMITS.matrixSize) return undefined;
    const weights = this.monomials[0].map(() => this.random() - 0.5);
    const priorities = this.supports.map(() => this.random());
    const [byMultiplier, byEquation] = [this.random() < 0.5 ? 1 : 0.001, this.random() < 0.5 ? 10 : 0.01];
    const tieBreak = ({ equation, multiplier }: Row): number =>
      byEquation * priorities[equation] +
      byMultiplier * totalDegree(multiplier.map((exponent, index) => exponent * weights[index]));
    const ordered = block.rows.toSorted((a, b) => a.hiddenDegree - b.hiddenDegree || tieBreak(a) - tieBreak(b));
    const chosen = new Set(this.eliminate({ ...block, rows: ordered }).independent);
    return {
      hidden: this.hidden,
      supports: this.supports,
      basis: block.columns.map((column) => this.monomials[column]),
      rows: block.rows.filter((row) => chosen.has(row)).map(({ equation, multiplier }) => ({ equation, multiplier })),
    };
  }

  private nextDegree(): Monomial[] {
    const degree = totalDegree(this.monomials[this.monomials.length - 1]);
    return this.monomials
      .filter((monomial) => totalDegree(monomial) === degree)
      .flatMap((monomial) => {
        const last = monomial.findLastIndex((exponent) => exponent > 0);
        return monomial.flatMap((exponent, index) =>
          index >= last && index !== this.hidden ? [monomial.with(index, exponent + 1)] : [],
        );
      });
  }

  private allRows(): Row[] {
    const { field, equations } = this.instance;
    const coefficients = equations.flat().map((term) => term.coefficient);
    const x = field.random(this.random);
    const indexOf = monomialFinder(this.monomials);
    const topDegree = totalDegree(this.monomials[this.monomials.length - 1]);
    return entriesByEquation({ supports: this.supports, hidden: this.hidden }).flatMap((entries, equation) => {
      const values = entries.map((entry) => evaluateEntry(field, entry, coefficients, x));
      const hiddenDegree = entries.reduce((max, entry) => Math.max(max, degreeOfEntry(entry)), 0);
      const degree = entries.reduce((max, entry) => Math.max(max, totalDegree(entry.monomial)), 0);
      const multipliers = this.monomials.filter((multiplier) => totalDegree(multiplier) + degree <= topDegree);
      this.budget.spend(50 * (coefficients.length + this.monomials.length + multipliers.length * entries.length));
      return multipliers.map((multiplier) => {
        const columns = entries.map((entry) => indexOf(multiplyMonomials(entry.monomial, multiplier)));
        return { equation, multiplier, hiddenDegree, columns, values };
      });
    });
  }

  /** The largest part of the block with full column rank, if that holds 1 and each unknown. */
  private closure(start: Block): Block | undefined {
    for (let block = start; ; ) {
      const { echelon } = this.eliminate(block);
      if (echelon.rank === block.columns.length) return block;
      const kernel = echelon.kernelVector(block.columns.length, () => this.instance.field.random(this.random));
      const loose = block.columns.filter((_, at) => kernel[at] !== 0);
      if (loose.some((column) => column < this.instance.unknownCount)) return undefined;
      block = restrict(block, new Set(loose));
    }
  }

  private eliminate({ columns, rows }: Block): { echelon: Echelon; independent: Row[] } {
    const positions = new Int32Array(this.monomials.length);
    for (let at = 0; at < columns.length; at++) positions[columns[at]] = at;
    const echelon = new Echelon(this.instance.field, columns.length, this.budget);
    const independent: Row[] = [];
    let dense = new Float64Array(columns.length);
    for (const row of rows) {
      if (echelon.rank === columns.length) break;
      for (let at = 0; at < row.columns.length; at++) dense[positions[row.columns[at]]] = row.values[at];
      // A dependent row is reduced to zeros, so its storage serves the next.
      if (!echelon.add(dense)) continue;
      independent.push(row);
      dense = new Float64Array(columns.length);
    }
    return { echelon, independent };
  }
}

function restrict({ columns, rows }: Block, dropped: ReadonlySet<number>): Block {
  return {
    columns: columns.filter((column) => !dropped.has(column)),
    rows: rows.filter((row) => !row.columns.some((column) => dropped.has(column))),
  };
}
