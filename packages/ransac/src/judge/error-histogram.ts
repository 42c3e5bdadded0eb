/** Squared errors in bins of their logarithm. The noise model reads these few bins in place of all the matches. */
import { doubles } from '@geom/core/pooled-arrays.ts';

/** The bins that hold any match, by rising error. */
export interface ErrorHistogram {
  readonly length: number;
  /** For each bin, four numbers: its matches, the sum of their weights, their mean squared error, and the largest. */
  readonly bins: Float64Array;
}

/** There are two bins to each octave of the squared error, so that its leading bits name its bin. They start at 2⁻¹². */
const FIRST_BIN = 2 * (1023 - 12);
const BINS = 2 * 64;
const HIGH_WORD = new Uint32Array(Float64Array.of(1).buffer)[0] === 0 ? 1 : 0;

/** Scratch, which is all zeros between calls: each bin's sums, and a bit for each bin that has any. */
const sums = new Float64Array(4 * BINS);
const occupied = new Int32Array(BINS / 32);

/** An infinite error is in no bin. */
export function histogramOf(squaredErrors: Float64Array, weights: Float64Array): ErrorHistogram {
  const words = new Int32Array(squaredErrors.buffer, squaredErrors.byteOffset, 2 * squaredErrors.length);
  for (let row = 0; row < squaredErrors.length; row++) {
    const bin = Math.max(0, (words[2 * row + HIGH_WORD] >> 19) - FIRST_BIN);
    if (bin >= BINS) continue;
    const error = squaredErrors[row];
    if (sums[4 * bin]++ === 0) occupied[bin >> 5] |= 1 << bin;
    sums[4 * bin + 1] += weights[row];
    sums[4 * bin + 2] += weights[row] * error;
    if (error > sums[4 * bin + 3]) sums[4 * bin + 3] = error;
  }
  const bins = doubles(4 * Math.min(BINS, squaredErrors.length));
  let end = 0;
  for (let word = 0; word < occupied.length; word++) {
    for (; occupied[word] !== 0; occupied[word] &= occupied[word] - 1) {
      const at = 4 * (32 * word + 31 - Math.clz32(occupied[word] & -occupied[word]));
      sums[at + 2] /= sums[at + 1];
      for (let i = at; i < at + 4; i++) {
        bins[end++] = sums[i];
        sums[i] = 0;
      }
    }
  }
  return { length: end / 4, bins };
}
