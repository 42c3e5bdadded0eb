import type { Tape } from './routine.ts';
import { ARGUMENT, ARGUMENT_COUNT, arithmetic, type Bytes, op } from './wasm-encoding.ts';

/**
 * An engine keeps loads and stores in their order, but moves arithmetic towards the store that needs it. In a long
 * formula all the loads then come first, and are spilled. So a value that lives for more than this many instructions is
 * also stored at address 0, which nothing reads: that holds the arithmetic near the place where it was traced.
 */
const LONG_LIFE = 120;

/** Writes one function's code, and lends each value a local from its definition to its last use. */
export class FunctionWriter {
  readonly code: Bytes = [];
  localCount = 0;
  private readonly tape: Tape;
  private readonly localOf = new Map<number, number>();
  private readonly freeLocals: number[] = [];
  /** The value stored last, and where in `code` that was done. */
  private newest = { position: -1, start: 0, end: -1 };
  private readonly usesLeft: number[];
  private readonly lastUse: number[];
  private readonly pickedColumns: number;

  constructor(tape: Tape, pickedColumns = 0) {
    this.pickedColumns = pickedColumns;
    this.tape = tape;
    this.usesLeft = tape.instructions.map(() => 0);
    this.lastUse = tape.instructions.map(() => -1);
    tape.instructions.forEach(({ operands }, user) => {
      for (const operand of operands) {
        this.usesLeft[operand]++;
        this.lastUse[operand] = user;
      }
    });
    for (const position of [...tape.results, ...tape.sums, ...tape.rowResults]) this.usesLeft[position]++;
    for (const position of tape.rowResults) this.lastUse[position] = tape.instructions.length;
  }

  write(...pieces: Bytes[]): void {
    for (const piece of pieces) for (let i = 0; i < piece.length; i++) this.code.push(piece[i]);
  }

  freshLocal(): number {
    return ARGUMENT_COUNT + this.localCount++;
  }

  /** Puts a value on the stack. Constants and arguments are fetched at each use, which is cheaper than a spill. */
  push(position: number, single: boolean): void {
    const { operation, source, value } = this.tape.instructions[position];
    if (!this.localOf.has(position) && (source === 'row' || source === 'picked')) this.readCell(position);
    const local = this.localOf.get(position);
    if (local !== undefined) {
      const isLastUse = --this.usesLeft[position] === 0;
      if (isLastUse) this.freeLocals.push(local);
      // A value used once, straight away, can stay on the stack.
      if (isLastUse && this.newest.position === position && this.newest.end === this.code.length)
        this.code.length = this.newest.start;
      else this.write(op.get(local));
      this.newest.end = -1;
    } else if (operation === 'constant') this.write(op.constant(value, single));
    else this.write(op.get(source === 'first' ? ARGUMENT.first : ARGUMENT.second), op.loadSplat(8 * value));
  }

  compute(position: number, single: boolean): void {
    const { instructions } = this.tape;
    const { operation, operands } = instructions[position];
    if (operation === 'constant' || operation === 'input') return;
    const commutes = operation === 'add' || operation === 'mul';
    const other = instructions[operands[1]];
    // A choice between a value and zero only masks the value.
    const isMasking = operation === 'select' && other.operation === 'constant' && other.value === 0;
    const used = isMasking ? [operands[0], operands[2]] : operands;
    for (const operand of commutes && used[1] === this.newest.position ? used.toReversed() : used)
      this.push(operand, single);
    this.write(arithmetic(isMasking ? 'and' : operation, single));
    const local = this.pop(position);
    if (this.lastUse[position] - position > LONG_LIFE) this.write(op.zeroAddress(), op.get(local), op.storeVector(0));
  }

  /** Keeps a value common to all rows alive through the loop, in the loop's precision. */
  pin(position: number, single: boolean): void {
    const { operation } = this.tape.instructions[position];
    this.usesLeft[position] = Infinity;
    // A mask with equal lanes is the same bits in both precisions.
    if (!single || ['constant', 'less', 'and', 'or'].includes(operation)) return;
    this.push(position, false);
    this.write(op.narrowNumber());
    this.pop(position);
  }

  /** A row's cell is read once. The two lanes of a picked one come from two rows. */
  private readCell(position: number): void {
    const { source, value } = this.tape.instructions[position];
    const rows = op.get(ARGUMENT.rows);
    if (source === 'row') this.write(rows, op.loadVector(16 * value));
    else {
      const [row, offset] = [Math.floor(value / this.pickedColumns), 16 * (value % this.pickedColumns)];
      this.write(rows, op.loadAddress(8 * row), op.loadSplat(offset));
      this.write(rows, op.loadAddress(8 * row + 4), op.loadDouble(offset), op.replaceSecondLane());
    }
    this.pop(position);
  }

  private pop(position: number): number {
    const local = this.freeLocals.pop() ?? this.freshLocal();
    this.localOf.set(position, local);
    const start = this.code.length;
    this.write(op.set(local));
    this.newest = { position, start, end: this.code.length };
    return local;
  }
}
