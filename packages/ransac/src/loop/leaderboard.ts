import type { Estimator } from './estimator.ts';
import { LocalOptimiser, type Scored } from './local-optimiser.ts';

/** An optimum with this share of the best support is a contender. */
const CONTENDING_SHARE = 0.97;
/** Two models are the same if their errors agree on nearly all of this many rows, outliers included. */
const COMPARED_ROWS = 64;
const MOST_DIFFERING_ROWS = 3;

/** The best optimum so far, the others that come close, and how often a new start has led to it again. */
export class Leaderboard<Model> {
  readonly optimiser: LocalOptimiser<Model>;
  best: Scored<Model> | undefined;
  confirmations = 0;
  private readonly estimator: Estimator<Model>;
  private readonly threshold: number;
  private readonly others: Scored<Model>[] = [];
  private bestErrors = new Float64Array(0);

  constructor(estimator: Estimator<Model>, threshold: number) {
    this.estimator = estimator;
    this.threshold = threshold;
    this.optimiser = new LocalOptimiser(estimator, threshold);
  }

  /** Optima other than the best, with nearly its support. */
  get contenders(): Scored<Model>[] {
    return this.others.filter(({ support }) => support >= CONTENDING_SHARE * (this.best?.support ?? 0));
  }

  /** Optimises a model, and says whether it is the new best. */
  offer(model: Model): boolean {
    const { best, optimiser } = this;
    const optimum = optimiser.optimise(model, best?.support ?? 0);
    if (best && optimum.support < CONTENDING_SHARE * best.support) return false;
    const errors = optimiser.squaredErrors(optimum.model).slice(0, COMPARED_ROWS).map(Math.sqrt);
    const isBetter = !best || optimum.support > best.support;
    if (best && this.agreesWithBest(errors)) this.confirmations++;
    else if (best) {
      this.others.push(isBetter ? best : optimum);
      if (isBetter) this.confirmations = 0;
    }
    if (!isBetter) return false;
    this.best = optimum;
    this.bestErrors = errors;
    this.estimator.onBest?.(optimum.model);
    return true;
  }

  private agreesWithBest(errors: Float64Array): boolean {
    let differing = 0;
    for (let i = 0; i < errors.length; i++) {
      differing += +(Math.abs(errors[i] - this.bestErrors[i]) > this.threshold + 0.01 * errors[i]);
    }
    return differing <= MOST_DIFFERING_ROWS;
  }
}
