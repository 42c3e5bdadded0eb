/// <reference path="./alea.d.ts" />
import { firstIndices, indices } from '@geom/core/pooled-arrays.ts';
import alea from 'seedrandom/lib/alea.js';

/** Uniform on [0, 1). */
export type Random = () => number;

export function seededRandom(seed: number): Random {
  // Seeding takes as long as a solve, and a call on a few matches never draws a number.
  let stream: Random | undefined;
  return () => {
    stream ??= alea(String(seed));
    return stream();
  };
}

/** `count` of `rows`, or all of them, in random order. */
export function shuffled(rows: Uint32Array, random: Random, count = rows.length): Uint32Array {
  const order = indices(rows.length);
  order.set(rows);
  const kept = Math.min(count, order.length);
  for (let i = 0; i < kept; i++) {
    const j = i + ((random() * (order.length - i)) | 0);
    const held = order[i];
    order[i] = order[j];
    order[j] = held;
  }
  return firstIndices(order, kept);
}

/** Fills `sample` from `start` to `end` with distinct rows, from the first `poolSize` of `pool`. */
export function draw(
  sample: Uint32Array,
  start: number,
  end: number,
  pool: Uint32Array,
  poolSize: number,
  random: Random,
): void {
  for (let i = start; i < end; ) {
    const row = pool[(random() * poolSize) | 0];
    let earlier = start;
    while (earlier < i && sample[earlier] !== row) earlier++;
    if (earlier === i) sample[i++] = row;
  }
}
