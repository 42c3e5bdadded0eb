import { GeomError } from '../errors.ts';
import { interpret } from '../formula/interpret.ts';
import type { Program, Routine } from '../formula/routine.ts';
import { resultantKernel } from '../generated/resultant-kernel.ts';
import { warnOfSlowPath } from './slow-path-warning.ts';

export type KernelName = 'wasm-simd' | 'reference';

export type ClosedForm = (coefficients: number, out: number, blockBytes: number) => number;

/** What `assembly/index.ts` exports: the loops that are the same for every program. */
export interface SharedKernel {
  findCandidates(plan: number, coefficients: number, out: number, blockBytes: number): number;
  readonly cubicRoots: ClosedForm;
  readonly quarticRoots: ClosedForm;
  rowsWithin(errors: number, first: number, count: number, limit: number, list: number, length: number): number;
  gatherRows(table: number, columns: number, list: number, count: number, out: number): void;
}

const PAGE_BYTES = 65536;
/**
 * Enough for a few thousand matches. Pages cost nothing until they are used, but growing detaches a buffer, after which V8
 * checks every access to any typed array.
 */
const FIRST_PAGES = 192;
/** The AssemblyScript module keeps its static tables below this address. */
const FIRST_FREE_ADDRESS = 16384;

export function decodeBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

let resultantModule: WebAssembly.Module | undefined;

interface Wasm {
  readonly memory: WebAssembly.Memory;
  readonly shared: SharedKernel;
  readonly routines: Readonly<Record<string, Routine>>;
}

/** A module whose one function holds a SIMD constant: the least that an engine without SIMD refuses. */
const simdProbe = (): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(
    [
      [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      [1, 5, 1, 0x60, 0, 1, 0x7b], // The type () → v128.
      [3, 2, 1, 0], // One function of that type.
      [10, 22, 1, 20, 0, 0xfd, 0x0c, ...new Array(16).fill(0), 0x0b], // Its body: v128.const 0.
    ].flat(),
  );

/** `undefined` where WebAssembly is missing, lacks SIMD, is forbidden by a content policy, or cannot get its memory. */
function reserveMemory(): WebAssembly.Memory | undefined {
  try {
    new WebAssembly.Instance(new WebAssembly.Module(simdProbe()));
    return new WebAssembly.Memory({ initial: FIRST_PAGES });
  } catch {
    return undefined;
  }
}

/** Older browsers forbid their main thread to compile more than a few kilobytes at once, and say so in a RangeError. */
function instantiate(compile: () => WebAssembly.Module, memory: WebAssembly.Memory): WebAssembly.Exports | undefined {
  try {
    return new WebAssembly.Instance(compile(), { env: { memory } }).exports;
  } catch (error) {
    if ((error as Error).name === 'RangeError' && /main thread/.test((error as Error).message)) return undefined;
    throw error;
  }
}

/** Where WebAssembly is allowed, a program that does not compile is a fault of ours, and its error is passed on. */
function startWasm(programBytes: () => Uint8Array<ArrayBuffer>): Wasm | undefined {
  const memory = reserveMemory();
  if (!memory) return undefined;
  const kernel = instantiate(() => (resultantModule ??= new WebAssembly.Module(decodeBase64(resultantKernel))), memory);
  const routines = kernel && instantiate(() => new WebAssembly.Module(programBytes()), memory);
  if (!routines) return undefined;
  return {
    memory,
    shared: kernel as unknown as SharedKernel,
    routines: routines as Record<string, Routine>,
  };
}

/** A program and the linear memory that it runs on: in WebAssembly where that works, and else interpreted. */
export class Machine {
  readonly kernel: KernelName;
  /** The reference path has none. */
  readonly shared: SharedKernel | undefined;
  /** Views of the whole memory. `allocate` may replace them, so they are not to be kept. */
  f64 = new Float64Array(0);
  f32 = new Float32Array(0);
  i32 = new Int32Array(0);
  /** The first free address. Setting it back frees everything allocated since. */
  top = FIRST_FREE_ADDRESS;
  private readonly wasm: Wasm | undefined;
  private readonly program: Program;

  /** `programBytes` gives the compiled form of `program`. */
  constructor(program: Program, programBytes: () => Uint8Array<ArrayBuffer>, wanted: KernelName = 'wasm-simd') {
    this.program = program;
    this.wasm = wanted === 'wasm-simd' ? startWasm(programBytes) : undefined;
    this.kernel = this.wasm ? 'wasm-simd' : 'reference';
    if (this.kernel !== wanted) warnOfSlowPath();
    this.shared = this.wasm?.shared;
    if (this.wasm) this.view(this.wasm.memory.buffer);
  }

  routine(name: string): Routine {
    if (this.wasm) return this.wasm.routines[name];
    let interpreted: Routine | undefined;
    return (first, second, out, rows, blocks, rowsOut) => {
      interpreted ??= interpret(this.program[name](), this);
      interpreted(first, second, out, rows, blocks, rowsOut);
    };
  }

  /** The address, a multiple of 16, of space for `count` doubles. It is not cleared. */
  allocate(count: number): number {
    const address = this.top;
    const end = address + 16 * Math.ceil(count / 2);
    if (end > this.f64.byteLength) this.grow(Math.ceil(end / PAGE_BYTES) + 16);
    this.top = end;
    return address;
  }

  storeDoubles(values: ArrayLike<number>): number {
    const address = this.allocate(values.length);
    this.f64.set(values, address / 8);
    return address;
  }

  storeIntegers(values: ArrayLike<number>): number {
    const address = this.allocate(values.length / 2);
    this.i32.set(values, address / 4);
    return address;
  }

  private grow(pages: number): void {
    const memory = this.wasm?.memory;
    let buffer: ArrayBuffer;
    try {
      memory?.grow(pages - memory.buffer.byteLength / PAGE_BYTES);
      buffer = memory ? memory.buffer : new ArrayBuffer(pages * PAGE_BYTES);
    } catch {
      throw new GeomError(
        'limit-exceeded',
        `There is no memory for ${Math.ceil(pages / 16)} MB of data: use fewer matches.`,
      );
    }
    if (!memory) new Int32Array(buffer).set(this.i32);
    this.view(buffer);
  }

  private view(buffer: ArrayBuffer): void {
    this.f64 = new Float64Array(buffer);
    this.f32 = new Float32Array(buffer);
    this.i32 = new Int32Array(buffer);
  }
}
