import { TUNING } from '../tuning.ts';
import type { Scored } from './local-optimisation.ts';
import type { SearchSpace } from './search-space.ts';

/** A model on its way is compared with this many of the best optima. */
const MOST_COMPARED = 6;
/** An optimum is a contender for the best from this many degrees away. */
const CONTESTING_DEGREES = 2;

/** An optimum, and how many starts have ended at it or near it. */
export interface Optimum<Model> extends Scored<Model> {
  readonly arrivals: number;
}

/** Where local optimisation has ended so far. */
export class Optima<Model> {
  /** Best first. */
  readonly all: Optimum<Model>[] = [];
  private readonly space: SearchSpace<Model>;
  private readonly threshold: number;

  constructor(space: SearchSpace<Model>, threshold: number) {
    this.space = space;
    this.threshold = threshold;
  }

  get best(): Optimum<Model> | undefined {
    return this.all[0];
  }

  /** Whether a distant optimum has nearly as much support as the best. */
  get isContested(): boolean {
    const [best, ...others] = this.all;
    const least = TUNING.search.confirmingShare * best.support;
    return others.some(
      ({ model, support }) => support >= least && this.distance(model, best.model) > CONTESTING_DEGREES,
    );
  }

  distance(a: Model, b: Model): number {
    return this.space.distance(a, b, this.threshold);
  }

  /** One of the best optima, if a model with this support is so near it that optimising would end there. */
  near(model: Model, support: number): Optimum<Model> | undefined {
    const { all } = this;
    for (let i = 0; i < Math.min(all.length, MOST_COMPARED) && all[i].support >= support; i++)
      if (this.distance(model, all[i].model) < TUNING.search.basinDegrees) return all[i];
    return undefined;
  }

  /** Keeps the end of one more start, and says whether it is the new best. Only an independent start counts as an arrival. */
  add({ model, support }: Scored<Model>, isIndependent: boolean): boolean {
    const { all } = this;
    const { confirmingShare, optimaKept } = TUNING.search;
    const arrival = Number(isIndependent);
    let [arrivals, isKnown] = [arrival, false];
    for (let i = all.length - 1; i >= 0; i--) {
      const other = all[i];
      if (Math.min(support, other.support) + 1 < confirmingShare * Math.max(support, other.support)) continue;
      const distance = model === other.model ? 0 : this.distance(model, other.model);
      if (!(distance < TUNING.agreeingDegrees)) continue;
      arrivals = Math.max(arrivals, other.arrivals + arrival);
      all[i] = { model: other.model, support: other.support, arrivals: other.arrivals + arrival };
      if (distance >= TUNING.sameModelDegrees) continue;
      if (support > other.support) all.splice(i, 1);
      else isKnown = true;
    }
    if (isKnown) return false;
    let at = all.length;
    while (at > 0 && all[at - 1].support < support) at--;
    all.splice(at, 0, { model, support, arrivals });
    if (all.length > optimaKept && this.space.hasSpareMatches) all.pop();
    return at === 0;
  }
}
