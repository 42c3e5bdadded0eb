/** The one choice that the number of matches makes: whether all minimal samples can be listed, or must be drawn. */
import type { Random } from '../input/random.ts';
import { Prosac } from './prosac.ts';
import { choose, Subsets } from './subsets.ts';

export interface Sampling {
  readonly prosac: Prosac;
  /** Present where the samples are listed. */
  readonly subsets?: Subsets;
  readonly random: Random;
}

const MOST_LISTED_SAMPLES = 2000;

/** Each listed sample is solved in `turns` orders of its matches. */
export function samplingOf(
  rows: Uint32Array,
  sampleSize: number,
  priorities: Float64Array | undefined,
  seed: number,
  random: Random,
  turns = 1,
): Sampling {
  const isListed = choose(rows.length, sampleSize) <= MOST_LISTED_SAMPLES;
  return {
    prosac: new Prosac(rows, sampleSize, priorities),
    subsets: isListed ? new Subsets(rows.length, sampleSize, seed, turns) : undefined,
    random,
  };
}
