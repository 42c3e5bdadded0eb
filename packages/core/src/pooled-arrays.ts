/**
 * Typed arrays of zeros that cost little to make. A buffer of its own costs an array more than most of the loops that
 * read it, so these are cut from shared ones. They are used like any others, except that their `buffer` is not theirs
 * alone, and that those made inside `withScratch` end with it.
 */
const SLAB_BYTES = 2 ** 17;
const LARGEST_IN_SLAB = 2 ** 13;
const SCRATCH_BYTES = 2 ** 23;
/** Even the view of an array up to this long costs more than its use, so the views are kept too, up to so many a length. */
const SHORT = 128;
const MOST_KEPT = 64;

/** No part of a slab is handed out twice. */
let slab = new ArrayBuffer(0);
let slabUsed = 0;

/** All zeros beyond `scratchUsed`. */
let scratch = new Uint8Array(0);
let scratchUsed = 0;
let isScratchOpen = false;
/** How many times `withScratch` has begun. */
let era = 0;

/** The buffer in which `reserve` last found room. */
let reserved: ArrayBuffer = slab;

/** Where in `reserved` there is room for so many bytes. */
function reserve(wanted: number, isScratch: boolean): number {
  const bytes = (wanted + 7) & ~7;
  if (isScratch && scratchUsed + wanted <= SCRATCH_BYTES) {
    reserved = scratch.buffer;
    scratchUsed += bytes;
    return scratchUsed - bytes;
  }
  if (wanted > LARGEST_IN_SLAB) {
    reserved = new ArrayBuffer(wanted);
    return 0;
  }
  if (slabUsed + bytes > slab.byteLength) {
    slab = new ArrayBuffer(SLAB_BYTES);
    slabUsed = 0;
  }
  reserved = slab;
  slabUsed += bytes;
  return slabUsed - bytes;
}

/** The kept views of one kind and length. The first `lent` are in use, if that was counted in this era. */
class Shelf<View> {
  readonly views: View[] = [];
  private lent = 0;
  private era = 0;

  /** A view that is free, with whatever its last user left in it. */
  take(): View | undefined {
    if (this.era !== era) this.lent = 0;
    this.era = era;
    return this.lent < this.views.length ? this.views[this.lent++] : undefined;
  }

  add(view: View): View {
    if (this.views.length < MOST_KEPT) this.lent = this.views.push(view);
    return view;
  }
}

const shelvesOf = <View>(): Shelf<View>[] => Array.from({ length: SHORT + 1 }, () => new Shelf<View>());
const doubleShelves = shelvesOf<Float64Array<ArrayBuffer>>();
const indexShelves = shelvesOf<Uint32Array<ArrayBuffer>>();

function newDoubles(length: number, isScratch: boolean): Float64Array<ArrayBuffer> {
  const offset = reserve(8 * length, isScratch);
  return new Float64Array(reserved, offset, length);
}

function newIndices(length: number, isScratch: boolean): Uint32Array<ArrayBuffer> {
  const offset = reserve(4 * length, isScratch);
  return new Uint32Array(reserved, offset, length);
}

export function doubles(length: number): Float64Array<ArrayBuffer> {
  if (!isScratchOpen || length > SHORT) return newDoubles(length, isScratchOpen);
  const view = doubleShelves[length].take();
  if (!view) return doubleShelves[length].add(newDoubles(length, false));
  for (let i = 0; i < length; i++) view[i] = 0;
  return view;
}

export function indices(length: number): Uint32Array<ArrayBuffer> {
  if (!isScratchOpen || length > SHORT) return newIndices(length, isScratchOpen);
  const view = indexShelves[length].take();
  if (!view) return indexShelves[length].add(newIndices(length, false));
  for (let i = 0; i < length; i++) view[i] = 0;
  return view;
}

export function singles(length: number): Float32Array<ArrayBuffer> {
  const offset = reserve(4 * length, isScratchOpen);
  return new Float32Array(reserved, offset, length);
}

export function copyOf(values: ArrayLike<number>, length = values.length): Float64Array<ArrayBuffer> {
  const copy = doubles(length);
  for (let i = 0; i < length; i++) copy[i] = values[i];
  return copy;
}

/** The first `count` of `values`, as a view or as a copy, whichever is cheaper. */
export function firstIndices(values: Uint32Array, count: number): Uint32Array {
  if (count === values.length) return values;
  if (!isScratchOpen || count > SHORT) return values.subarray(0, count);
  const first = indices(count);
  for (let i = 0; i < count; i++) first[i] = values[i];
  return first;
}

/**
 * Runs `body`, and afterwards takes back the memory of all the arrays that were made meanwhile, for the next call to use.
 * So none of them may be kept or returned. Within another such call, that one takes them back.
 */
export function withScratch<T>(body: () => T): T {
  if (isScratchOpen) return body();
  if (scratch.length === 0) scratch = new Uint8Array(SCRATCH_BYTES);
  isScratchOpen = true;
  era++;
  try {
    return body();
  } finally {
    isScratchOpen = false;
    if (scratchUsed > 0) scratch.fill(0, 0, scratchUsed);
    scratchUsed = 0;
    // A large array must not outlive its user.
    reserved = slab;
  }
}
