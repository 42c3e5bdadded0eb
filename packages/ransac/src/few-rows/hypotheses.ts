/** A hypothesis is a set of inliers with its least-squares model. This finds the best one near a rough model. */
import type { PackedModel } from '@geom/runtime/definition/parameters.ts';
import { type Fit, refining } from '@geom/runtime/kernel/fit.ts';
import type { RowTable } from '@geom/runtime/kernel/row-table.ts';
import { leastSquaresLoss } from '../fitting/fitted.ts';
import { logLensPrior } from '../fitting/lens-prior.ts';
import { keepClosestOfEachPoint, type SharedPoints } from '../fitting/repeats.ts';
import { TUNING } from '../tuning.ts';
import type { Likelihood } from './likelihood.ts';

export interface Hypothesis {
  readonly model: PackedModel;
  /** Σ 2^row over the inliers. */
  readonly set: number;
  readonly count: number;
  /** The sum of the inliers' squared errors. */
  readonly cost: number;
  /** The logarithm of the Bayes factor against chance. */
  readonly score: number;
}

export interface Rules {
  /** No inlier has a larger error, in px. */
  readonly threshold: number;
  /** Every row that the model can see is an inlier. */
  readonly takesAll: boolean;
  readonly sharedPoints: SharedPoints;
}

const BITS = Array.from({ length: 53 }, (_, row) => 2 ** row);
export const holds = (set: number, row: number): boolean => ((set / BITS[row]) & 1) === 1;

export const withModel = ({ set, count, cost, score }: Hypothesis, model: PackedModel): Hypothesis => ({
  model,
  set,
  count,
  cost,
  score,
});

const MOST_REFITS = 6;
/** A squared error under this many times the mean of the closer rows' is plainly one of theirs. */
const USUAL_ERROR = 4;
/** Under `takesAll`, what it costs a model not to see a row. */
const UNSEEN_ROW = -1e3;

export class HypothesisMaker {
  private readonly fit: Fit;
  private readonly table: RowTable;
  private readonly likelihood: Likelihood;
  private readonly rules: Rules;
  /** Of the model measured last: the squared errors, and the rows by rising error. */
  private readonly errors: number[];
  private readonly order: number[];

  constructor(fit: Fit, table: RowTable, likelihood: Likelihood, rules: Rules) {
    this.fit = fit;
    this.table = table;
    this.likelihood = likelihood;
    this.rules = rules;
    this.errors = new Array(table.count).fill(0.5);
    this.order = this.errors.map((_, row) => row);
  }

  private measure(model: PackedModel): void {
    const { errors, order } = this;
    const measured = this.fit.squaredErrors(model, this.table);
    for (let row = 0; row < errors.length; row++) errors[row] = measured[row];
    keepClosestOfEachPoint(errors, this.rules.sharedPoints);
    for (let i = 1; i < order.length; i++) {
      const row = order[i];
      let at = i;
      for (; at > 0 && errors[order[at - 1]] > errors[row]; at--) order[at] = order[at - 1];
      order[at] = row;
    }
  }

  /** A model as it is, with the number of its closest rows that scores best. `undefined` if it sees too few. */
  rough(model: PackedModel): Hypothesis | undefined {
    this.measure(model);
    return this.closestRows(model);
  }

  private closestRows(model: PackedModel): Hypothesis | undefined {
    const { errors, order, likelihood, rules } = this;
    const limit = Math.min(rules.threshold ** 2, Number.MAX_VALUE);
    const { sampleSize } = likelihood.rows;
    let [cost, set, outliers, odds] = [0, 0, 0, 1];
    let [bestCount, bestCost, bestSet, bestScore] = [0, 0, 0, -Infinity];
    for (let i = 0; i < order.length; i++) {
      const error = errors[order[i]];
      // Summed over the rows so far, this is what they would add as outliers: so its negative ranks as the others' sum.
      if (rules.takesAll) outliers += UNSEEN_ROW;
      else if (i >= sampleSize) odds *= likelihood.outlierOdds(error);
      if (odds > 1e100) [outliers, odds] = [outliers + Math.log(odds), 1];
      if (!(error <= limit)) continue;
      cost += error;
      set += BITS[order[i]];
      if (i + 1 < sampleSize) continue;
      // A next row that fits as these do would only raise the score, whose logarithms are most of the work here.
      const next = i + 1 < order.length ? errors[order[i + 1]] : Infinity;
      if (next <= limit && next * (i + 1 - sampleSize) < USUAL_ERROR * cost && i + 1 > sampleSize) continue;
      const score = likelihood.roughInlierTerm(i + 1, cost) - outliers - Math.log(odds);
      if (score <= bestScore) continue;
      bestCount = i + 1;
      bestCost = cost;
      bestSet = set;
      bestScore = score;
    }
    if (bestCount === 0) return undefined;
    const score = bestScore + outliers + Math.log(odds) + logLensPrior(this.fit.parameters, model);
    return { model, set: bestSet, count: bestCount, cost: bestCost, score };
  }

  /** The least-squares fit to a set of rows, from `start`. It leaves that model measured. */
  fitted(start: Hypothesis, set: number, count: number, relativeTolerance = 1e-2): Hypothesis {
    const { fit, table, likelihood, errors, rules } = this;
    for (let row = 0; row < table.count; row++) table.setWeight(row, Number(holds(set, row)));
    const loss = leastSquaresLoss(likelihood.noise(start.count, start.cost));
    const model = fit.refine(start.model, table, refining(loss, 30, 1e-22, relativeTolerance));
    const { cost } = fit;
    this.measure(model);
    let score = likelihood.inlierTerm(count, cost) + logLensPrior(fit.parameters, model);
    for (let row = 0; row < table.count; row++) {
      if (!holds(set, row)) score += rules.takesAll ? UNSEEN_ROW : Math.log(likelihood.outlierOdds(errors[row]));
      else if (!(errors[row] <= rules.threshold ** 2 && errors[row] < Infinity)) score = -Infinity;
    }
    return { model, set, count, cost, score };
  }

  /**
   * Refits until the inliers settle. Then it tries the nearest outliers as inliers, and the farthest inlier as an outlier,
   * since a row's error says little until the model has been refitted with it, or without it.
   */
  polished(start: Hypothesis): Hypothesis {
    const { order, errors, likelihood } = this;
    let best = this.fitted(start, start.set, start.count);
    for (let round = 0; round < MOST_REFITS; round++) {
      const closest = this.closestRows(best.model);
      if (!closest || closest.set === best.set) break;
      const next = this.fitted(closest, closest.set, closest.count);
      if (next.score > best.score) best = next;
      else {
        this.measure(best.model);
        break;
      }
    }
    if (this.rules.takesAll) return best;

    const settled = best;
    const farthest = order.findLast((row) => holds(settled.set, row)) as number;
    const isDoubtful =
      errors[farthest] * likelihood.redundancy(settled.count) > TUNING.fewRows.doubtfulVariances * settled.cost;
    for (let grown = best; grown.score > best.score - TUNING.fewRows.patience; ) {
      const { set } = grown;
      const nearest = order.find((row) => !holds(set, row));
      if (nearest === undefined || errors[nearest] === Infinity) break;
      grown = this.fitted(grown, set + BITS[nearest], grown.count + 1);
      if (grown.score > best.score) best = grown;
      if (grown.score === -Infinity) break;
    }
    if (best !== settled || !isDoubtful || best.count <= likelihood.rows.sampleSize) return best;
    const shrunk = this.fitted(best, best.set - BITS[farthest], best.count - 1);
    return shrunk.score > best.score ? this.polished(shrunk) : best;
  }
}
