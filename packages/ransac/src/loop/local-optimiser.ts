import { type Estimator, type Scorer, scorerOf } from './estimator.ts';
import { rowsWithin, thinned } from './rows.ts';

export interface Scored<Model> {
  readonly model: Model;
  readonly support: number;
}

/**
 * The bands, in thresholds, within which a new model is refitted before it settles. A wide band reaches far, and a
 * narrow one keeps close to the start, so they take turns: they end in different optima.
 */
const APPROACHES = [[8, 3], [24, 6, 3], [2], [12, 3]];
/** A model settles within this band, for as long as each refit adds this share to its support. */
const LAST_BAND = 2;
const WORTHWHILE_GAIN = 0.01;
const MOST_SETTLING_ROUNDS = 8;
/** A model is given up with less than this share of the support to beat: after its approach, and while it settles. */
const HOPELESS_SHARE = { approach: 0.85, settling: 0.95 };
const MOST_FITTED_ROWS = { approach: 200, settling: 400 };

/** Turns a model from a noisy minimal sample into the best one near it. */
export class LocalOptimiser<Model> {
  readonly score: Scorer<Model>;
  private readonly estimator: Estimator<Model>;
  private readonly threshold: number;
  private readonly errors: Float64Array;
  private runs = 0;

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

  /** Never returns a worse model than `start`. */
  optimise(start: Model, toBeat: number): Scored<Model> {
    const scored = (model: Model): Scored<Model> => ({ model, support: this.score(model, this.threshold, 0) });
    if (!this.estimator.refine) return scored(start);
    let model = start;
    for (const band of APPROACHES[this.runs++ % APPROACHES.length])
      model = this.refit(model, band, MOST_FITTED_ROWS.approach);
    let best = scored(model);
    // A wide band can drag a good model towards a larger, looser structure.
    const unmoved = this.score(start, this.threshold, best.support);
    if (unmoved > best.support) best = { model: start, support: unmoved };
    if (best.support < HOPELESS_SHARE.approach * toBeat) return best;

    for (let round = 0; round < MOST_SETTLING_ROUNDS; round++) {
      const next = scored(this.refit(best.model, LAST_BAND, MOST_FITTED_ROWS.settling));
      const isGaining = next.support > best.support * (1 + WORTHWHILE_GAIN);
      if (next.support >= best.support) best = next;
      if (!isGaining || best.support < HOPELESS_SHARE.settling * toBeat) break;
    }
    return best;
  }

  private refit(model: Model, band: number, mostRows: number): Model {
    const { estimator, threshold } = this;
    const rows = thinned(rowsWithin(this.squaredErrors(model), band * threshold), mostRows);
    return (rows.length > estimator.sampleSize ? estimator.refine?.(model, rows, band * threshold) : null) ?? model;
  }
}
