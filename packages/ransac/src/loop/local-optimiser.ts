/** Local optimisation, as in LO-RANSAC (Chum, Matas and Kittler, 2003; Lebeda, Matas and Chum, 2012). */
import { TUNING } from '../tuning.ts';
import type { SearchSpace } from './search-space.ts';

/**
 * Turns a model from a noisy minimal sample into the best one near it. It refits to the rows within a wide multiple of the
 * threshold, and then within a narrow one for as long as that gains. It ends early far below `toBeat`. The result's rough
 * support is never less than that of `start`.
 */
export function optimised<Model>(space: SearchSpace<Model>, start: Model, threshold: number, toBeat: number): Model {
  if (!space.refit) return start;
  const { wideMultiple, narrowMultiple, hopelessShare, worthwhileGain, mostRows, mostRounds } =
    TUNING.localOptimisation;
  let best = space.refit(start, wideMultiple * threshold, mostRows / 2);
  let support = space.roughSupport(best, threshold);
  // A wide refit can drag a good model towards a larger, looser structure.
  const unmoved = space.roughSupport(start, threshold);
  if (unmoved > support) {
    best = start;
    support = unmoved;
  }
  for (let round = 0; round < mostRounds && support >= hopelessShare[Math.min(round, 1)] * toBeat; round++) {
    const next = space.refit(best, narrowMultiple * threshold, mostRows);
    const gain = space.roughSupport(next, threshold) - support;
    if (!(gain >= 0)) break;
    best = next;
    if (gain <= worthwhileGain * support) break;
    support += gain;
  }
  return best;
}
