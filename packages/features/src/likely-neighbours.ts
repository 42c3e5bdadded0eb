/**
 * Nearest neighbours that are nearly always the true ones, for a fraction of the comparisons. Some descriptors serve as
 * the centres of cells, and only descriptors in one cell are compared. Several such partitions make up for the
 * neighbours that a border parts.
 */
import { DESCRIPTOR_LENGTH } from './describer.ts';
import { FAR, findNeighbours, type Neighbours } from './neighbours.ts';

const PARTITIONS = 3;
const CELLS = 48;
const TRAINING = 1024;
/** With fewer comparisons than this, the partitions would cost as much as they save. */
const FEW_COMPARISONS = 1500 ** 2;

const countOf = (descriptors: Uint8Array): number => descriptors.length / DESCRIPTOR_LENGTH;

/** The members of each cell. */
function partition(descriptors: Uint8Array, centres: Uint8Array): number[][] {
  const cells = Array.from({ length: CELLS }, (): number[] => []);
  const [{ nearest }] = findNeighbours(descriptors, centres);
  for (let index = 0; index < countOf(descriptors); index++) cells[nearest[index]].push(index);
  return cells;
}

export function pickDescriptors(descriptors: Uint8Array, indices: readonly number[]): Uint8Array {
  const picked = new Uint8Array(indices.length * DESCRIPTOR_LENGTH);
  for (let place = 0; place < indices.length; place++) {
    const from = indices[place] * DESCRIPTOR_LENGTH;
    picked.set(descriptors.subarray(from, from + DESCRIPTOR_LENGTH), place * DESCRIPTOR_LENGTH);
  }
  return picked;
}

/** One step of k-means on the first descriptors, which makes the cells far more even. */
function recentred(descriptors: Uint8Array, centres: Uint8Array): Uint8Array {
  const means = centres.slice();
  const sums = new Uint32Array(DESCRIPTOR_LENGTH);
  for (const [cell, members] of partition(descriptors.subarray(0, TRAINING * DESCRIPTOR_LENGTH), centres).entries()) {
    sums.fill(0);
    for (const index of members)
      for (let k = 0; k < DESCRIPTOR_LENGTH; k++) sums[k] += descriptors[index * DESCRIPTOR_LENGTH + k];
    if (members.length > 0)
      for (let k = 0; k < DESCRIPTOR_LENGTH; k++) means[cell * DESCRIPTOR_LENGTH + k] = sums[k] / members.length;
  }
  return means;
}

/** Adds what one cell found for its `members` among `others`. An earlier partition may have found the same neighbour. */
function merge(all: Neighbours, found: Neighbours, members: readonly number[], others: readonly number[]): void {
  for (let place = 0; place < members.length; place++) {
    const index = members[place];
    const nearest = others[found.nearest[place]];
    const beaten = nearest === all.nearest[index] ? FAR : Math.max(all.least[index], found.least[place]);
    all.second[index] = Math.min(all.second[index], found.second[place], beaten);
    if (found.least[place] >= all.least[index]) continue;
    all.least[index] = found.least[place];
    all.nearest[index] = nearest;
  }
}

export function findLikelyNeighbours(a: Uint8Array, b: Uint8Array): Neighbours[] {
  if (countOf(a) * countOf(b) < FEW_COMPARISONS) return findNeighbours(a, b);
  const [forward, backward] = [a, b].map((descriptors) => {
    const far = (): Int32Array => new Int32Array(countOf(descriptors)).fill(FAR);
    return { nearest: far(), least: far(), second: far() };
  });
  for (let round = 0; round < PARTITIONS; round++) {
    const places = Array.from({ length: CELLS }, (_, cell) => (cell * PARTITIONS + round) / (CELLS * PARTITIONS));
    const starts = places.map((place) => Math.floor(place * Math.min(TRAINING, countOf(a))));
    const centres = recentred(a, pickDescriptors(a, starts));
    const [ofA, ofB] = [partition(a, centres), partition(b, centres)];
    for (let cell = 0; cell < CELLS; cell++) {
      if (ofA[cell].length === 0 || ofB[cell].length === 0) continue;
      const found = findNeighbours(pickDescriptors(a, ofA[cell]), pickDescriptors(b, ofB[cell]));
      merge(forward, found[0], ofA[cell], ofB[cell]);
      merge(backward, found[1], ofB[cell], ofA[cell]);
    }
  }
  return [forward, backward];
}
