/** Squared errors in bins of their logarithm. The noise model reads these few bins in place of all the matches. */
import { doubles } from '@geom/core/pooled-arrays.ts';
import { HIGH_WORD } from './quick-math.ts';

/** The bins that hold any match, by rising error. */
export interface ErrorHistogram {
  readonly length: number;
  /** For each bin, four numbers: its matches, the sum of their weights, their mean squared error, and a close bound on the largest. */
  readonly bins: Float64Array;
}

/** There are two bins to each octave of the squared error, so that its leading bits name its bin. */
const BINS = 2 * 64;

/**
 * Scratch, which is all zeros between calls. For each bin, and one more for infinite errors: its weight and its weighted
 * errors, and then its count and the high word of its largest error.
 */
const sums = new Float64Array(2 * (BINS + 1));
const tallies = new Int32Array(2 * (BINS + 1));

const bits = new Float64Array(1);
const words = new Int32Array(bits.buffer);

/** The errors come in no order, so a branch on them would often be mispredicted. */
const positivePart = (value: number): number => value & ~(value >> 31);

/** It returns a number that no bin with a finite error is above. */
function tally(squaredErrors: Float64Array, weights: Float64Array, firstBin: number): number {
  let last = 0;
  for (let row = 0; row < squaredErrors.length; row++) {
    const error = squaredErrors[row];
    const weight = weights[row];
    bits[0] = error;
    const high = words[HIGH_WORD] & 0x7fffffff;
    const bin = BINS - positivePart(BINS - positivePart((high >> 19) - firstBin));
    const at = (bin << 1) & 511;
    last |= bin;
    sums[at] += weight;
    sums[at + 1] += weight * error;
    tallies[at] = (tallies[at] + 1) | 0;
    tallies[at + 1] = (tallies[at + 1] + positivePart((high - tallies[at + 1]) | 0)) | 0;
  }
  return last & (BINS - 1);
}

/** Moves the occupied bins out of the scratch, and returns their count. */
function collect(bins: Float64Array, lastBin: number): number {
  let end = 0;
  words[1 - HIGH_WORD] = 0;
  for (let at = 0; at <= 2 * lastBin; at += 2) {
    if (tallies[at] === 0) continue;
    words[HIGH_WORD] = tallies[at + 1] + 1;
    bins[end++] = tallies[at];
    bins[end++] = sums[at];
    bins[end++] = sums[at + 1] / sums[at];
    bins[end++] = bits[0];
    sums[at] = sums[at + 1] = tallies[at] = tallies[at + 1] = 0;
  }
  sums[2 * BINS] = sums[2 * BINS + 1] = tallies[2 * BINS] = tallies[2 * BINS + 1] = 0;
  return end / 4;
}

/** All errors up to about `least` share the first bin. An infinite error is in none. */
export function histogramOf(squaredErrors: Float64Array, weights: Float64Array, least: number): ErrorHistogram {
  bits[0] = least * least;
  const lastBin = tally(squaredErrors, weights, words[HIGH_WORD] >> 19);
  const bins = doubles(4 * Math.min(lastBin + 1, squaredErrors.length));
  return { length: collect(bins, lastBin), bins };
}
