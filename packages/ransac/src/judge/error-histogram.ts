/** Squared errors in bins of their logarithm. The noise model reads these few bins in place of all the matches. */
import { doubles } from '@geom/core/pooled-arrays.ts';
import { HIGH_WORD } from './quick-math.ts';

/** The bins that hold any match, by rising error. */
export interface ErrorHistogram {
  readonly length: number;
  /** For each bin, four numbers: its matches, the sum of their weights, their mean squared error, and a close bound on the largest. */
  readonly bins: Float64Array;
}

/** There are two bins to each octave of the squared error, so that its leading bits name its bin. They start at 2⁻¹². */
const FIRST_BIN = 2 * (1023 - 12);
const BINS = 2 * 64;

/**
 * Scratch, which is all zeros between calls. For each bin, and one more for infinite errors: its weight and its weighted
 * errors, and then its count and the high word of its largest error.
 */
const sums = new Float64Array(2 * (BINS + 1));
const tallies = new Int32Array(2 * (BINS + 1));
/** A bit for each bin that has a match. */
const occupied = new Int32Array(BINS / 32 + 1);

const bits = new Float64Array(1);
const words = new Int32Array(bits.buffer);

/** The errors come in no order, so a branch on them would often be mispredicted. */
const positivePart = (value: number): number => value & ~(value >> 31);

function tally(squaredErrors: Float64Array, weights: Float64Array): void {
  for (let row = 0; row < squaredErrors.length; row++) {
    bits[0] = squaredErrors[row];
    const high = words[HIGH_WORD] & 0x7fffffff;
    const bin = BINS - positivePart(BINS - positivePart((high >> 19) - FIRST_BIN));
    occupied[bin >> 5] |= 1 << bin;
    sums[2 * bin] += weights[row];
    sums[2 * bin + 1] += weights[row] * squaredErrors[row];
    tallies[2 * bin]++;
    tallies[2 * bin + 1] += positivePart(high - tallies[2 * bin + 1]);
  }
}

/** Moves the occupied bins out of the scratch, and returns their count. */
function collect(bins: Float64Array): number {
  let end = 0;
  words[1 - HIGH_WORD] = 0;
  for (let word = 0; word < occupied.length; word++) {
    for (; occupied[word] !== 0; occupied[word] &= occupied[word] - 1) {
      const at = 2 * (32 * word + 31 - Math.clz32(occupied[word] & -occupied[word]));
      if (at < 2 * BINS) {
        words[HIGH_WORD] = tallies[at + 1] + 1;
        bins[end++] = tallies[at];
        bins[end++] = sums[at];
        bins[end++] = sums[at + 1] / sums[at];
        bins[end++] = bits[0];
      }
      sums[at] = sums[at + 1] = tallies[at] = tallies[at + 1] = 0;
    }
  }
  return end / 4;
}

/** An infinite error is in no bin. */
export function histogramOf(squaredErrors: Float64Array, weights: Float64Array): ErrorHistogram {
  const bins = doubles(4 * Math.min(BINS, squaredErrors.length));
  tally(squaredErrors, weights);
  return { length: collect(bins), bins };
}
