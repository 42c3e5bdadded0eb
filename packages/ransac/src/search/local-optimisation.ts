/** Local optimisation, as in LO-RANSAC (Chum, Matas and Kittler, 2003; Lebeda, Matas and Chum, 2012). */
import { TUNING } from '../tuning.ts';
import type { SearchSpace } from './search-space.ts';

const MOST_ROUNDS = 8;

export interface Scored<Model> {
  readonly model: Model;
  readonly support: number;
}

/**
 * Turns the rough model of a noisy minimal sample into the best one near it. It refits to the matches within a wide
 * multiple of the threshold, and then within a narrow one for as long as that gains. No refit is kept that loses support.
 * It ends early far below `toBeat`, or once `knownEnd` gives the optimum that it is heading for.
 */
export function optimised<Model>(
  space: SearchSpace<Model>,
  start: Scored<Model>,
  threshold: number,
  toBeat: number,
  knownEnd?: (model: Model, support: number) => Scored<Model> | undefined,
): Scored<Model> {
  const { wideReach, narrowReach, wideRows, mostRows, hopelessShare, worthwhileGain } = TUNING.localOptimisation;
  let { model, support } = start;
  for (let round = 0; round <= MOST_ROUNDS; round++) {
    const known = knownEnd?.(model, support);
    if (known) return known;
    const next =
      round === 0
        ? space.refit(model, wideReach * threshold, wideRows)
        : space.refit(model, narrowReach * threshold, mostRows);
    const gain = next === model ? 0 : space.roughSupport(next, threshold, 0) - support;
    if (gain > 0) [model, support] = [next, support + gain];
    if (support < hopelessShare[Math.min(round, 1)] * toBeat || (round > 0 && !(gain > worthwhileGain * support)))
      break;
  }
  // A model that is far behind is of no further use, so its rough support will do.
  return {
    model,
    support:
      support < TUNING.search.leastShare * toBeat
        ? support
        : space.support(model, threshold, model === start.model ? undefined : support),
  };
}
