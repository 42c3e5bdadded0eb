import { GeomError } from '@geom/core/errors.ts';
import { featureKernel } from './generated/feature-kernel.ts';

/** The exports of `assembly/index.ts`, where their arguments are explained. */
type Routines = Record<
  | 'blurAcross'
  | 'blurDown'
  | 'describe'
  | 'findExtrema'
  | 'findNeighbours'
  | 'halveRow'
  | 'mixRows'
  | 'orientationHistogram'
  | 'packDescriptors'
  | 'packRow'
  | 'resampleRow',
  (...values: number[]) => number
>;

const PAGE_BYTES = 65536;
/** Addresses stay positive as 32-bit integers. */
const MOST_BYTES = 2 ** 31 - PAGE_BYTES;

let compiled: WebAssembly.Module | undefined;
/** A WebAssembly memory cannot shrink. Held weakly, it serves the next photograph and is still given back in the end. */
let idle: WeakRef<Kernel> | undefined;

function compile(): WebAssembly.Module {
  try {
    return new WebAssembly.Module(Uint8Array.from(atob(featureKernel), (letter) => letter.charCodeAt(0)));
  } catch {
    throw new GeomError(
      'limit-exceeded',
      "Features need WebAssembly with SIMD, which is missing or forbidden here. A content policy must allow 'wasm-unsafe-eval'.",
    );
  }
}

/** The routines, and the memory that they work on. */
export class Kernel {
  readonly run: Routines;
  /** Views of the whole memory. `allocate` may replace them. */
  u8 = new Uint8Array(0);
  i32 = new Int32Array(0);
  f32 = new Float32Array(0);
  /** The first free address. Setting it back frees everything allocated since. */
  top = PAGE_BYTES;
  private readonly memory = new WebAssembly.Memory({ initial: 1 });

  constructor(module: WebAssembly.Module) {
    this.run = new WebAssembly.Instance(module, { env: { memory: this.memory } }).exports as Routines;
  }

  /** The address, a multiple of 64, of space that is not cleared. */
  allocate(bytes: number): number {
    const address = this.top;
    this.top += 64 * Math.ceil(bytes / 64);
    if (this.top > this.u8.length) this.grow();
    return address;
  }

  storeFloats(values: ArrayLike<number>): number {
    const address = this.allocate(4 * values.length);
    this.f32.set(values, address / 4);
    return address;
  }

  storeIntegers(values: ArrayLike<number>): number {
    const address = this.allocate(4 * values.length);
    this.i32.set(values, address / 4);
    return address;
  }

  private grow(): void {
    try {
      if (this.top > MOST_BYTES) throw new RangeError();
      const wanted = Math.min(MOST_BYTES, 1.5 * this.top + 2 ** 22);
      this.memory.grow(Math.ceil((wanted - this.memory.buffer.byteLength) / PAGE_BYTES));
    } catch {
      const megabytes = Math.ceil(this.top / 2 ** 20);
      throw new GeomError(
        'limit-exceeded',
        `There is no memory for ${megabytes} MB: search the image at a lower size.`,
      );
    }
    const { buffer } = this.memory;
    [this.u8, this.i32, this.f32] = [new Uint8Array(buffer), new Int32Array(buffer), new Float32Array(buffer)];
  }
}

/** Lends a kernel with nothing allocated. A job that starts inside another, from its listener, gets its own. */
export function withKernel<Result>(job: (kernel: Kernel) => Result): Result {
  compiled ??= compile();
  const kernel = idle?.deref() ?? new Kernel(compiled);
  idle = undefined;
  kernel.top = PAGE_BYTES;
  const result = job(kernel);
  idle = new WeakRef(kernel);
  return result;
}
