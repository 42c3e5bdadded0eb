/** Visual words: the centres of clusters of descriptors, found by k-means on the images' own. */
import { DESCRIPTOR_LENGTH } from './describer.ts';
import { countOf, findNeighbours } from './neighbours.ts';

const TRAINING_PER_WORD = 64;
const ROUNDS = 3;

export function pickDescriptors(descriptors: Uint8Array, indices: readonly number[]): Uint8Array {
  const picked = new Uint8Array(indices.length * DESCRIPTOR_LENGTH);
  for (let place = 0; place < indices.length; place++) {
    const from = indices[place] * DESCRIPTOR_LENGTH;
    picked.set(descriptors.subarray(from, from + DESCRIPTOR_LENGTH), place * DESCRIPTOR_LENGTH);
  }
  return picked;
}

/** `wanted` descriptors at even steps through all the images, from the part `phase` of the first step. There must be some. */
function evenlyOf(images: readonly Uint8Array[], wanted: number, phase: number): Uint8Array {
  const step = images.reduce((sum, { length }) => sum + length / DESCRIPTOR_LENGTH, 0) / wanted;
  const picked = new Uint8Array(wanted * DESCRIPTOR_LENGTH);
  for (let place = 0, image = 0, before = 0; place < wanted; place++) {
    const index = Math.floor((place + phase) * step);
    while (index >= before + countOf(images[image])) before += countOf(images[image++]);
    const from = (index - before) * DESCRIPTOR_LENGTH;
    picked.set(images[image].subarray(from, from + DESCRIPTOR_LENGTH), place * DESCRIPTOR_LENGTH);
  }
  return picked;
}

/** The nearest word of each descriptor. */
export const wordsOf = (descriptors: Uint8Array, words: Uint8Array): Int32Array =>
  findNeighbours(descriptors, words)[0].nearest;

/** For each word: the sum of its descriptors less the word, and how many it has. */
export function residualsOf(descriptors: Uint8Array, words: Uint8Array): { sums: Int32Array; counts: Uint32Array } {
  const [sums, counts] = [new Int32Array(words.length), new Uint32Array(countOf(words))];
  const nearest = wordsOf(descriptors, words);
  for (let i = 0; i < nearest.length; i++) {
    const from = i * DESCRIPTOR_LENGTH;
    const word = nearest[i] * DESCRIPTOR_LENGTH;
    counts[nearest[i]]++;
    for (let k = 0; k < DESCRIPTOR_LENGTH; k++) sums[word + k] += descriptors[from + k] - words[word + k];
  }
  return { sums, counts };
}

/** `size` words for the descriptors of these images. Each `phase` from 0 up to 1 gives other words. */
export function vocabularyOf(images: readonly Uint8Array[], size: number, phase = 0): Uint8Array {
  if (images.every(({ length }) => length === 0)) return new Uint8Array(size * DESCRIPTOR_LENGTH);
  const training = evenlyOf(images, TRAINING_PER_WORD * size, phase);
  const words = evenlyOf([training], size, phase);
  for (let round = 0; round < ROUNDS; round++) {
    const { sums, counts } = residualsOf(training, words);
    for (let k = 0; k < words.length; k++)
      words[k] += Math.round(sums[k] / (counts[Math.floor(k / DESCRIPTOR_LENGTH)] || 1));
  }
  return words;
}
