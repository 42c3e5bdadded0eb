import { termsOf } from './graph.ts';
import type { Operation, Scalar, Source, Term } from './scalar.ts';

/** A traced computation over two argument arrays and, where it has `columns`, a table of rows. */
export interface Formula {
  /** Rows are f32, four to a block, rather than f64, two to a block. What all rows share is still computed in f64. */
  readonly single?: boolean;
  /** Columns of the table that is read. */
  readonly columns?: number;
  /**
   * For a formula with no `columns` that reads a few rows where they lie, in tables of doubles. The `picked` inputs are this
   * many columns of the first row, then of the second, and so on. It runs on two such samples at once, one in each lane:
   * `rows` lists two addresses for each row, as 32-bit integers, and the second sample's results go to `rowsOut`.
   */
  readonly pickedColumns?: number;
  /** Values common to all rows, written to `out`. */
  readonly results?: readonly Scalar[];
  /** Values summed over the rows, written to `out` after the results. */
  readonly sums?: readonly Scalar[];
  /** The columns of a table written to `rowsOut`, which may be the table that is read. */
  readonly rowResults?: readonly Scalar[];
  /**
   * Pairs of the columns written, whose products are summed over the rows, and written to `out` after the sums. For many
   * products of few values this is faster than `sums`. The table written must then not be the one read.
   */
  readonly products?: readonly ColumnPair[];
}

export type ColumnPair = readonly [number, number];

/** Formulas by name. Each is traced only when it is compiled or interpreted. */
export type Program = Readonly<Record<string, () => Formula>>;

/** For formulas that come from one trace: it runs when the first of them is needed. */
export function once<T>(trace: () => T): () => T {
  let traced: T | undefined;
  return () => {
    traced ??= trace();
    return traced;
  };
}

/**
 * A formula that can be run. All but `blocks` are byte addresses in the machine's memory. A table is a run of blocks,
 * and a block holds column after column, each with one number for each lane.
 */
export type Routine = (
  first: number,
  second: number,
  out: number,
  rows: number,
  blocks: number,
  rowsOut: number,
) => void;

export interface Instruction {
  readonly operation: Operation | 'constant';
  /** Positions of earlier instructions. */
  readonly operands: readonly number[];
  readonly source?: Source;
  /** A constant's value, or an input's index. */
  readonly value: number;
  readonly varies: boolean;
}

/** A formula as a list of instructions with no repeats, and the positions of its outputs in that list. */
export interface Tape {
  readonly instructions: readonly Instruction[];
  readonly results: readonly number[];
  readonly sums: readonly number[];
  readonly rowResults: readonly number[];
}

export function toTape({ results = [], sums = [], rowResults = [] }: Formula): Tape {
  const instructions: Instruction[] = [];
  const leaves = new Map<string, number>();
  /** A repeat has the same latest operand, so it is sought only among the instructions that have that one. */
  const usersOf: number[][] = [];
  const byTerm = new Map<Term, number>();
  const intern = (instruction: Instruction): number => {
    const { operation, operands, source, value } = instruction;
    if (operands.length === 0) {
      const key = `${source} ${value}`;
      if (!leaves.has(key)) leaves.set(key, instructions.push(instruction) - 1);
      return leaves.get(key) as number;
    }
    const latest = Math.max(operands[0], operands[1] ?? 0, operands[2] ?? 0);
    while (usersOf.length <= latest) usersOf.push([]);
    for (const user of usersOf[latest]) {
      const other = instructions[user];
      if (other.operation === operation && other.operands.every((operand, i) => operand === operands[i])) return user;
    }
    usersOf[latest].push(instructions.length);
    return instructions.push(instruction) - 1;
  };
  const positionOf = (value: Scalar): number =>
    typeof value === 'number'
      ? intern({ operation: 'constant', operands: [], value, varies: false })
      : (byTerm.get(value) as number);

  for (const term of termsOf([...results, ...sums, ...rowResults])) {
    const { operation, source, varies } = term;
    const operands = term.operands.map(positionOf);
    if ((operation === 'add' || operation === 'mul') && operands[0] > operands[1]) operands.reverse();
    byTerm.set(term, intern({ operation, operands, source, value: term.index, varies }));
  }
  return {
    instructions,
    results: results.map(positionOf),
    sums: sums.map(positionOf),
    rowResults: rowResults.map(positionOf),
  };
}
