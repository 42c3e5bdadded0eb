import { DESCRIPTOR_LENGTH } from './describer.ts';
import { type Kernel, withKernel } from './kernel.ts';

/** For each descriptor of one set, its two nearest in the other. Distances are squared. */
export interface Neighbours {
  nearest: Int32Array;
  least: Int32Array;
  /** At least `FAR` where the other set has only one. */
  second: Int32Array;
}

const PANEL = 16;
/** Further than any two descriptors lie apart. It is the squared length of those that only fill the last panel. Twice it still leaves the kernel four bits. */
export const FAR = 2 ** 24;

interface StoredSet {
  descriptors: number;
  table: number;
  /** Rounded up to whole panels. */
  count: number;
}

/** Lays a set out as `assembly/neighbours.ts` describes, with `lanes` descriptors side by side. */
function store(kernel: Kernel, bytes: Uint8Array, lanes: number): StoredSet {
  const given = bytes.length / DESCRIPTOR_LENGTH;
  const count = PANEL * Math.ceil(given / PANEL);
  const pairs = DESCRIPTOR_LENGTH / 2;
  const descriptors = kernel.allocate(4 * pairs * count);
  const table = kernel.allocate(4 * 4 * count);
  const source = kernel.allocate(bytes.length);
  kernel.u8.set(bytes, source);
  const lastPanel = descriptors / 4 + pairs * Math.max(0, count - PANEL);
  kernel.i32.fill(0, lastPanel, table / 4).fill(FAR, table / 4, table / 4 + 4 * count);
  kernel.run.packDescriptors(source, given, lanes, descriptors, table);
  return { descriptors, table, count };
}

/** By brute force, which at these counts is as quick as a tree, and exact. */
export function findNeighbours(a: Uint8Array, b: Uint8Array, onProgress?: (share: number) => void): Neighbours[] {
  return withKernel((kernel) => {
    const [setA, setB] = [store(kernel, a, 1), store(kernel, b, PANEL)];
    for (let first = 0; first < setB.count; first += PANEL) {
      if (first % (32 * PANEL) === 0) onProgress?.(first / setB.count);
      kernel.run.findNeighbours(
        setA.descriptors,
        setA.table,
        setA.count,
        setB.descriptors,
        setB.table,
        setB.count,
        first,
      );
    }
    onProgress?.(1);
    return [setA, setB].map(({ table, count }) => {
      const array = (index: number): Int32Array =>
        kernel.i32.slice(table / 4 + index * count, table / 4 + (index + 1) * count);
      return { least: array(1), second: array(2), nearest: array(3) };
    });
  });
}
