/** One vector for each image, by VLAD (Jégou, Douze, Schmid and Pérez, 2010), whose dot products rank likely pairs. */
import { DESCRIPTOR_LENGTH } from '@geom/features/describer.ts';
import { residualsOf } from '@geom/features/vocabulary.ts';

/** The size of the vocabulary. */
export const APPEARANCE_WORDS = 32;

/** Each word's part has length 1, so that a repeated texture does not outweigh the rest. */
export function signatureOf(descriptors: Uint8Array, words: Uint8Array): Float32Array {
  const sums = Float32Array.from(residualsOf(descriptors, words).sums);
  for (let from = 0; from < sums.length; from += DESCRIPTOR_LENGTH) {
    const part = sums.subarray(from, from + DESCRIPTOR_LENGTH);
    const length = Math.hypot(...part) || 1;
    for (let k = 0; k < DESCRIPTOR_LENGTH; k++) part[k] /= length;
  }
  return sums;
}

/** How alike each two images look. Larger is more alike. */
export function likenesses(signatures: readonly Float32Array[]): Float32Array[] {
  const table = signatures.map(() => new Float32Array(signatures.length));
  for (const [a, first] of signatures.entries())
    for (let b = 0; b < a; b++) {
      const second = signatures[b];
      let sum = 0;
      for (let k = 0; k < first.length; k++) sum += first[k] * second[k];
      table[a][b] = sum;
      table[b][a] = sum;
    }
  return table;
}
