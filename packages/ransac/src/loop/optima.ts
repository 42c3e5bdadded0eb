import { doubles } from '@geom/core/pooled-arrays.ts';
import { TUNING } from '../tuning.ts';
import type { Scorer } from './estimator.ts';
import { optimised } from './local-optimiser.ts';
import type { SearchSpace } from './search-space.ts';

export interface Scored<Model> {
  readonly model: Model;
  readonly support: number;
}

/** Two models agree if their errors do on nearly all of this many rows, outliers included. */
const COMPARED_ROWS = 64;
const MOST_DIFFERING_ROWS = 3;

/** Where local optimisation has ended so far, and how often a new start has led to the best optimum again. */
export class Optima<Model> {
  readonly score: Scorer<Model>;
  /** Best first. */
  readonly all: Scored<Model>[] = [];
  confirmations = 0;
  private readonly space: SearchSpace<Model>;
  private readonly threshold: number;
  private readonly bestErrors: Float64Array;

  constructor(space: SearchSpace<Model>, threshold: number) {
    this.space = space;
    this.threshold = threshold;
    this.score = space.scorer();
    this.bestErrors = doubles(Math.min(COMPARED_ROWS, space.rowCount));
  }

  get best(): Scored<Model> | undefined {
    return this.all[0];
  }

  /** Optimises a model, and says whether it is the new best. */
  offer(start: Model): boolean {
    const { best, all, space, threshold, bestErrors } = this;
    const toBeat = best?.support ?? 0;
    const model = optimised(space, start, threshold, toBeat);
    const support = this.score(model, threshold, 0);
    const isBetter = !best || support > toBeat;
    const { confirmingShare, agreement, sameness } = TUNING.search;
    const confirms = best && support >= confirmingShare * toBeat && this.isNearBest(model, agreement);
    if (confirms) this.confirmations++;
    else if (isBetter) this.confirmations = 0;
    if (confirms && this.isNearBest(model, sameness)) {
      if (isBetter) all[0] = { model, support };
    } else {
      let at = all.length;
      while (at > 0 && all[at - 1].support < support) at--;
      all.splice(at, 0, { model, support });
      if (all.length > TUNING.search.optimaKept) all.pop();
    }
    if (!isBetter) return false;
    const errors = space.squaredErrors(model, bestErrors.length);
    for (let i = 0; i < bestErrors.length; i++) bestErrors[i] = Math.sqrt(errors[i]);
    space.onBest(model);
    return true;
  }

  private isNearBest(model: Model, thresholds: number): boolean {
    const { bestErrors } = this;
    const errors = this.space.squaredErrors(model, bestErrors.length);
    const slack = thresholds * this.threshold;
    let differing = 0;
    for (let i = 0; i < bestErrors.length && differing <= MOST_DIFFERING_ROWS; i++) {
      const error = Math.sqrt(errors[i]);
      differing += +(Math.abs(error - bestErrors[i]) > slack + 0.01 * error);
    }
    return differing <= MOST_DIFFERING_ROWS;
  }
}
