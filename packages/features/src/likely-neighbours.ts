/**
 * Nearest neighbours that are nearly always the true ones, for a fraction of the comparisons. Only descriptors with the
 * same visual word are compared. Several vocabularies make up for the neighbours that a border between two words parts.
 */
import { type Cell, countOf, findNeighbours, findNeighboursIn, type Neighbours } from './neighbours.ts';
import { vocabularyOf, wordsOf } from './vocabulary.ts';

const VOCABULARIES = 4;
/** A vocabulary is so large that a word has about this many descriptors of the richest image. */
const DESCRIPTORS_PER_WORD = 96;
/** With fewer comparisons than this, the words would cost as much as they save. */
const FEW_COMPARISONS = 800 ** 2;

/** An image's descriptors, listed word by word through all the vocabularies. */
export interface InvertedFile {
  readonly members: Int32Array;
  /** Those of word w are the members from `starts[w]` up to `starts[w + 1]`. */
  readonly starts: Int32Array;
}

export interface IndexedDescriptors {
  readonly descriptors: Uint8Array;
  readonly index: InvertedFile;
}

/** From the descriptors of each image that is to be matched. */
export function vocabulariesOf(images: readonly Uint8Array[]): Uint8Array[] {
  const size = Math.ceil(Math.max(1, ...images.map(countOf)) / DESCRIPTORS_PER_WORD);
  return Array.from({ length: VOCABULARIES }, (_, i) => vocabularyOf(images, size, i / VOCABULARIES));
}

export function invertedFileOf(descriptors: Uint8Array, vocabularies: readonly Uint8Array[]): InvertedFile {
  const size = countOf(vocabularies[0]);
  const words = vocabularies.map((vocabulary) => wordsOf(descriptors, vocabulary));
  const starts = new Int32Array(words.length * size + 1);
  for (const [i, own] of words.entries()) for (let k = 0; k < own.length; k++) starts[i * size + own[k] + 1]++;
  for (let word = 1; word < starts.length; word++) starts[word] += starts[word - 1];
  const [members, next] = [new Int32Array(starts[starts.length - 1]), starts.slice()];
  for (const [i, own] of words.entries()) for (let k = 0; k < own.length; k++) members[next[i * size + own[k]]++] = k;
  return { members, starts };
}

/** Both must have been indexed with the same vocabularies. */
export function findLikelyNeighbours(a: IndexedDescriptors, b: IndexedDescriptors): Neighbours[] {
  if (countOf(a.descriptors) * countOf(b.descriptors) < FEW_COMPARISONS)
    return findNeighbours(a.descriptors, b.descriptors);
  const membersOf = ({ members, starts }: InvertedFile, word: number): Int32Array =>
    members.subarray(starts[word], starts[word + 1]);
  const cells = Array.from(
    { length: a.index.starts.length - 1 },
    (_, word): Cell => [membersOf(a.index, word), membersOf(b.index, word)],
  );
  return findNeighboursIn(cells, a.descriptors, b.descriptors);
}
