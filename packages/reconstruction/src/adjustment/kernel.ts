import { GeomError } from '@geom/core/errors.ts';
import { compileProgram } from '@geom/core/formula/compile.ts';
import type { Formula, Routine } from '@geom/core/formula/routine.ts';
import { decodeBase64 } from '@geom/core/kernel/machine.ts';
import { adjustmentKernel } from '../generated/adjustment-kernel.ts';

/** The exports of `assembly/index.ts`, where their arguments are explained. */
type Routines = Record<
  'factorise' | 'substitute' | 'eliminatePoints' | 'factorPoints' | 'movePoints',
  (...values: number[]) => number
>;

const PAGE_BYTES = 65536;
/** Addresses stay positive as 32-bit integers. */
const MOST_BYTES = 2 ** 31 - PAGE_BYTES;

/** The routines of bundle adjustment, and the memory that they work on. */
export class Kernel {
  readonly run: Routines;
  /** Views of the whole memory. `allocate` may replace them. */
  f64 = new Float64Array(0);
  i32 = new Int32Array(0);
  private top = PAGE_BYTES;
  private readonly memory: WebAssembly.Memory;
  private readonly formulas = new Map<string, Routine>();

  constructor() {
    try {
      this.memory = new WebAssembly.Memory({ initial: 1 });
      this.run = this.instantiate(decodeBase64(adjustmentKernel)) as Routines;
    } catch {
      throw new GeomError(
        'limit-exceeded',
        "Bundle adjustment needs WebAssembly with SIMD, which is missing or forbidden here. A content policy must allow 'wasm-unsafe-eval'.",
      );
    }
  }

  /** The formula of that name, which is compiled on its first use. */
  routine(name: string, formula: () => Formula): Routine {
    if (!this.formulas.has(name))
      this.formulas.set(name, this.instantiate(compileProgram({ formula })).formula as Routine);
    return this.formulas.get(name) as Routine;
  }

  /** The address, a multiple of 64, of space that is not cleared. */
  allocate(bytes: number): number {
    const address = this.top;
    this.top += 64 * Math.ceil(bytes / 64);
    if (this.top > this.f64.byteLength) this.grow();
    return address;
  }

  storeIntegers(values: ArrayLike<number>): number {
    const address = this.allocate(4 * values.length);
    this.i32.set(values, address / 4);
    return address;
  }

  /** Frees everything that was allocated. */
  clear(): void {
    this.top = PAGE_BYTES;
  }

  private instantiate(bytes: Uint8Array<ArrayBuffer>): WebAssembly.Exports {
    return new WebAssembly.Instance(new WebAssembly.Module(bytes), { env: { memory: this.memory } }).exports;
  }

  private grow(): void {
    try {
      if (this.top > MOST_BYTES) throw new RangeError();
      const wanted = Math.min(MOST_BYTES, 1.25 * this.top);
      this.memory.grow(Math.ceil((wanted - this.memory.buffer.byteLength) / PAGE_BYTES));
    } catch {
      const megabytes = Math.ceil(this.top / 2 ** 20);
      throw new GeomError(
        'limit-exceeded',
        `Bundle adjustment has no memory for ${megabytes} MB. Use fewer images, or fewer features of each.`,
      );
    }
    [this.f64, this.i32] = [new Float64Array(this.memory.buffer), new Int32Array(this.memory.buffer)];
  }
}
