import { type Estimator, type Scorer, scorerOf } from './estimator.ts';
import { rowsWithin, thinned } from './rows.ts';

export interface Scored<Model> {
  readonly model: Model;
  readonly support: number;
}

const K = (globalThis as any).K ?? {};
/** The bands, in thresholds, within which a new model is refitted, one after the other. */
const BANDS = K.BANDS ?? [8, 4, 2];
/** It is then refitted within the last band while that adds this share to its support. */
const WORTHWHILE_GAIN = 0.01;
const MOST_EXTRA_ROUNDS = 8;
const MOST_FITTED_ROWS = K.FIT ?? 160;

/** Turns a model from a noisy minimal sample into the best one near it. */
export class LocalOptimiser<Model> {
  readonly score: Scorer<Model>;
  private readonly estimator: Estimator<Model>;
  private readonly threshold: number;
  private readonly errors: Float64Array;

  constructor(estimator: Estimator<Model>, threshold: number) {
    this.estimator = estimator;
    this.threshold = threshold;
    this.score = scorerOf(estimator);
    this.errors = new Float64Array(estimator.rowCount);
  }

  /** Valid until the next call on this object. */
  squaredErrors(model: Model): Float64Array {
    this.estimator.squaredErrors(model, this.errors);
    return this.errors;
  }

  optimise(start: Model): Scored<Model> {
    const { estimator, threshold } = this;
    let model = estimator.keep?.(start) ?? start;
    let best = { model, support: this.score(model, threshold, 0) };
    for (let round = 0; estimator.refine && round < BANDS.length + MOST_EXTRA_ROUNDS; round++) {
      const band = threshold * BANDS[Math.min(round, BANDS.length - 1)];
      const rows = thinned(rowsWithin(this.squaredErrors(model), band), MOST_FITTED_ROWS);
      model = (rows.length > estimator.sampleSize ? estimator.refine(model, rows, band) : null) ?? model;
      const support = this.score(model, threshold, 0);
      const isGaining = support > best.support * (1 + WORTHWHILE_GAIN);
      if (support >= best.support) best = { model, support };
      if (round >= BANDS.length - 1 && !isGaining) break;
    }
    return best;
  }
}
