/** One vector for each image, by VLAD (Jégou, Douze, Schmid and Pérez, 2010), whose dot products rank likely pairs. */
import { DESCRIPTOR_LENGTH } from '@geom/features/describer.ts';
import { pickDescriptors } from '@geom/features/likely-neighbours.ts';
import { findNeighbours } from '@geom/features/neighbours.ts';

const WORDS = 32;
const TRAINING = { descriptors: 16_000, rounds: 6 };

/** The sum of each word's descriptors less the word, and how many it has. */
function residualsOf(descriptors: Uint8Array, words: Uint8Array): { sums: Float32Array; counts: Uint32Array } {
  const [sums, counts] = [new Float32Array(words.length), new Uint32Array(WORDS)];
  if (descriptors.length === 0) return { sums, counts };
  const [{ nearest }] = findNeighbours(descriptors, words);
  for (let from = 0, i = 0; from < descriptors.length; from += DESCRIPTOR_LENGTH, i++) {
    const word = nearest[i] * DESCRIPTOR_LENGTH;
    counts[nearest[i]]++;
    for (let k = 0; k < DESCRIPTOR_LENGTH; k++) sums[word + k] += descriptors[from + k] - words[word + k];
  }
  return { sums, counts };
}

function evenlyOf(descriptors: Uint8Array, wanted: number): Uint8Array {
  const count = descriptors.length / DESCRIPTOR_LENGTH;
  const indices = Array.from({ length: count === 0 ? 0 : wanted }, (_, i) => Math.floor((i * count) / wanted));
  return pickDescriptors(descriptors, indices);
}

/** By k-means on the images' own descriptors. */
function vocabularyOf(images: readonly Uint8Array[]): Uint8Array {
  const parts = images.map((descriptors) => evenlyOf(descriptors, Math.ceil(TRAINING.descriptors / images.length)));
  const training = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((at, part) => {
    training.set(part, at);
    return at + part.length;
  }, 0);
  let words = evenlyOf(training, WORDS);
  for (let round = 0; round < TRAINING.rounds; round++) {
    const { sums, counts } = residualsOf(training, words);
    words = words.map((value, k) => Math.round(value + sums[k] / (counts[Math.floor(k / DESCRIPTOR_LENGTH)] || 1)));
  }
  return words;
}

/** Each word's part has length 1, so that a repeated texture does not outweigh the rest. */
function signatureOf(descriptors: Uint8Array, words: Uint8Array): Float32Array {
  const { sums } = residualsOf(descriptors, words);
  for (let from = 0; from < sums.length; from += DESCRIPTOR_LENGTH) {
    const part = sums.subarray(from, from + DESCRIPTOR_LENGTH);
    const length = Math.hypot(...part) || 1;
    for (let k = 0; k < DESCRIPTOR_LENGTH; k++) part[k] /= length;
  }
  return sums;
}

/** From the descriptors of each image: how alike each two look. Larger is more alike. */
export function likenesses(images: readonly Uint8Array[]): Float32Array[] {
  const words = vocabularyOf(images);
  const signatures = images.map((descriptors) => signatureOf(descriptors, words));
  const table = images.map(() => new Float32Array(images.length));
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
