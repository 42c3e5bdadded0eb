import { DESCRIPTOR_LENGTH } from './describer.ts';
import { type Kernel, withKernel } from './kernel.ts';

/** For each descriptor of one set, its two nearest in the other. Distances are squared. */
export interface Neighbours {
  nearest: Int32Array;
  least: Int32Array;
  /** At least `FAR` where the other set has only one. */
  second: Int32Array;
}

/** The indices of some descriptors of the first set, and of those of the second that they are compared with. */
export type Cell = readonly [Int32Array, Int32Array];

const PANEL = 16;
/** Further than any two descriptors lie apart. It is the squared length of those that only fill the last panel. Twice it still leaves the kernel four bits. */
const FAR = 2 ** 24;

interface PackedSet {
  descriptors: number;
  table: number;
  /** Rounded up to whole panels. */
  count: number;
}

export const countOf = (descriptors: Uint8Array): number => descriptors.length / DESCRIPTOR_LENGTH;

function store(kernel: Kernel, descriptors: Uint8Array): number {
  const address = kernel.allocate(descriptors.length);
  kernel.u8.set(descriptors, address);
  return address;
}

/** Lays some of the descriptors at `source` out as `assembly/neighbours.ts` describes, with `lanes` side by side. */
function pack(kernel: Kernel, source: number, members: Int32Array, lanes: number): PackedSet {
  const count = PANEL * Math.ceil(members.length / PANEL);
  const pairs = DESCRIPTOR_LENGTH / 2;
  const descriptors = kernel.allocate(4 * pairs * count);
  const table = kernel.allocate(4 * 4 * count);
  const list = kernel.storeIntegers(members);
  const lastPanel = descriptors / 4 + pairs * (count - PANEL);
  kernel.i32.fill(0, lastPanel, table / 4).fill(FAR, table / 4, table / 4 + 4 * count);
  kernel.run.packDescriptors(source, list, members.length, lanes, descriptors, table);
  return { descriptors, table, count };
}

/** Adds what one cell found for its `members` among `others`. An earlier cell may have found the same neighbour. */
function merge(
  all: Neighbours,
  { i32 }: Kernel,
  { table, count }: PackedSet,
  members: Int32Array,
  others: Int32Array,
): void {
  for (let place = 0, at = table / 4 + count; place < members.length; place++, at++) {
    const index = members[place];
    const least = i32[at];
    const nearest = others[i32[at + 2 * count]];
    const beaten = nearest === all.nearest[index] ? FAR : Math.max(all.least[index], least);
    all.second[index] = Math.min(all.second[index], i32[at + count], beaten);
    if (least >= all.least[index]) continue;
    all.least[index] = least;
    all.nearest[index] = nearest;
  }
}

/** The neighbours of `a` in `b`, and of `b` in `a`, among the descriptors that share a cell. One with none has the index `FAR`. */
export function findNeighboursIn(
  cells: readonly Cell[],
  a: Uint8Array,
  b: Uint8Array,
  onProgress?: (share: number) => void,
): Neighbours[] {
  const [forward, backward] = [a, b].map((descriptors) => {
    const far = (): Int32Array => new Int32Array(countOf(descriptors)).fill(FAR);
    return { nearest: far(), least: far(), second: far() };
  });
  withKernel((kernel) => {
    const [sourceA, sourceB] = [store(kernel, a), store(kernel, b)];
    const { top } = kernel;
    for (const [done, [ofA, ofB]] of cells.entries()) {
      if (ofA.length === 0 || ofB.length === 0) continue;
      const [setA, setB] = [pack(kernel, sourceA, ofA, 1), pack(kernel, sourceB, ofB, PANEL)];
      for (let first = 0; first < setB.count; first += PANEL) {
        if (first % (32 * PANEL) === 0) onProgress?.((done + first / setB.count) / cells.length);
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
      merge(forward, kernel, setA, ofA, ofB);
      merge(backward, kernel, setB, ofB, ofA);
      kernel.top = top;
    }
  });
  onProgress?.(1);
  return [forward, backward];
}

function allOf(descriptors: Uint8Array): Int32Array {
  const members = new Int32Array(countOf(descriptors));
  for (let index = 0; index < members.length; index++) members[index] = index;
  return members;
}

/** By brute force, which at these counts is as quick as a tree, and exact. */
export function findNeighbours(a: Uint8Array, b: Uint8Array, onProgress?: (share: number) => void): Neighbours[] {
  return findNeighboursIn([[allOf(a), allOf(b)]], a, b, onProgress);
}
