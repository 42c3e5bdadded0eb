/** The few pieces of the WebAssembly binary format that compiled formulas need. */

export type Bytes = number[];

export function unsigned(value: number): Bytes {
  const low = value & 0x7f;
  return value < 0x80 ? [low] : [low | 0x80, ...unsigned(value >>> 7)];
}

const simd = (opcode: number): Bytes => [0xfd, ...unsigned(opcode)];
/** A memory operand: the alignment's logarithm, then the offset from the address on the stack. */
const at = (offset: number): Bytes => [3, ...unsigned(offset)];

/** A function's locals of 32 bits: the arguments of a `Routine`, and then two for its loops. */
export const ARGUMENT = { first: 0, second: 1, out: 2, rows: 3, blocks: 4, rowsOut: 5, cursor: 6, counter: 7 };
export const ARGUMENT_COUNT = 8;

export const op = {
  get: (local: number): Bytes => [0x20, ...unsigned(local)],
  set: (local: number): Bytes => [0x21, ...unsigned(local)],
  tee: (local: number): Bytes => [0x22, ...unsigned(local)],
  zeroAddress: (): Bytes => [0x41, 0],
  loadAddress: (offset: number): Bytes => [0x28, 2, ...unsigned(offset)],
  loadVector: (offset: number): Bytes => [...simd(0x00), ...at(offset)],
  loadDouble: (offset: number): Bytes => [0x2b, ...at(offset)],
  loadSplat: (offset: number): Bytes => [0x2b, ...at(offset), ...simd(0x14)],
  replaceSecondLane: (): Bytes => [...simd(0x22), 1],
  storeLane: (offset: number, lane: number): Bytes => [...simd(0x21), lane, 0x39, ...at(offset)],
  /** Takes the same vector twice. */
  swapHalves: (): Bytes => [...simd(0x0d), 8, 9, 10, 11, 12, 13, 14, 15, 0, 1, 2, 3, 4, 5, 6, 7],
  storeVector: (offset: number): Bytes => [...simd(0x0b), ...at(offset)],
  storeDouble: (offset: number): Bytes => [0x39, ...at(offset)],
  constant: (value: number, single: boolean): Bytes => {
    const lanes = single ? new Float32Array(4) : new Float64Array(2);
    return [...simd(0x0c), ...new Uint8Array(lanes.fill(value).buffer)];
  },
  laneAsDouble: (lane: number, single: boolean): Bytes =>
    single ? [...simd(0x1f), lane, 0xbb] : [...simd(0x21), lane],
  addDoubles: (): Bytes => [0xa0],
  /** f64x2 with equal lanes to f32x4. */
  narrowNumber: (): Bytes => [...simd(0x21), 0, 0xb6, ...simd(0x13)],
  /** `local += amount`, for an amount that is not negative. A last zero byte keeps the signed encoding positive. */
  advance: (local: number, amount: number): Bytes => [
    ...[0x20, local, 0x41],
    ...unsigned(amount).map((byte) => byte | 0x80),
    ...[0, 0x6a, 0x21, local],
  ],
  /** Opens a loop that runs as many times as the local `times` says. */
  beginLoop: (times: number): Bytes => [0x20, times, 0x22, ARGUMENT.counter, 0x04, 0x40, 0x03, 0x40],
  endLoop: (): Bytes => [0x20, ARGUMENT.counter, 0x41, 1, 0x6b, 0x22, ARGUMENT.counter, 0x0d, 0, 0x0b, 0x0b],
};

/** Opcodes for f64x2 and for f32x4. `min` and `max` are the pseudo-minimum and -maximum, one x86 instruction each. */
const ARITHMETIC = {
  add: [0xf0, 0xe4],
  sub: [0xf1, 0xe5],
  mul: [0xf2, 0xe6],
  div: [0xf3, 0xe7],
  min: [0xf6, 0xea],
  max: [0xf7, 0xeb],
  abs: [0xec, 0xe0],
  neg: [0xed, 0xe1],
  sqrt: [0xef, 0xe3],
  less: [0x49, 0x43],
  and: [0x4e, 0x4e],
  or: [0x50, 0x50],
  select: [0x52, 0x52],
};

export type Arithmetic = keyof typeof ARITHMETIC;
export const arithmetic = (name: Arithmetic, single: boolean): Bytes => simd(ARITHMETIC[name][Number(single)]);

export interface WasmFunction {
  readonly name: string;
  /** All of them v128, numbered after the arguments. */
  readonly localCount: number;
  readonly code: Bytes;
}

/** Bytes in pieces, so that a large function is copied only once. */
type Pieces = Uint8Array[];

const raw = (...bytes: Bytes): Pieces => [Uint8Array.from(bytes)];
const lengthOf = (pieces: Pieces): number => pieces.reduce((sum, { length }) => sum + length, 0);
const sized = (...parts: Pieces[]): Pieces => raw(...unsigned(lengthOf(parts.flat()))).concat(...parts);
const text = (name: string): Pieces => sized(raw(...[...name].map((character) => character.charCodeAt(0))));
const section = (id: number, items: Pieces[]): Pieces =>
  raw(id).concat(sized(raw(...unsigned(items.length)), ...items));

/** A module that imports `env.memory` and exports each function, all taking six i32 and returning nothing. */
export function encodeModule(functions: readonly WasmFunction[]): Uint8Array<ArrayBuffer> {
  const signature = raw(0x60, ARGUMENT.cursor, ...new Array(ARGUMENT.cursor).fill(0x7f), 0);
  const types = functions.map(() => raw(0));
  const exports = functions.map(({ name }, index) => text(name).concat(raw(0, ...unsigned(index))));
  const names = functions.map(({ name }, index) => raw(...unsigned(index)).concat(text(name)));
  const bodies = functions.map(({ localCount, code }) =>
    sized(
      raw(2, ARGUMENT_COUNT - ARGUMENT.cursor, 0x7f, ...unsigned(localCount), 0x7b),
      [new Uint8Array(code)],
      raw(0x0b),
    ),
  );
  const pieces = raw(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0).concat(
    section(1, [signature]),
    section(2, [text('env').concat(text('memory'), raw(2, 0, 1))]),
    section(3, types),
    section(7, exports),
    section(10, bodies),
    // The custom section from which a profiler reads the functions' names.
    raw(0).concat(sized(text('name'), section(1, names))),
  );
  const bytes = new Uint8Array(lengthOf(pieces));
  pieces.reduce((at, piece) => {
    bytes.set(piece, at);
    return at + piece.length;
  }, 0);
  return bytes;
}
