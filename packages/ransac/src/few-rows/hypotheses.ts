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

  /** Refits until the inliers settle. It leaves the result measured. */
  private settled(start: Hypothesis): Hypothesis {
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
    return best;
  }

  /** The inliers of the measured hypothesis whose errors are large, the farthest first. */
  private doubtfulRows({ set, count, cost }: Hypothesis): number[] {
    const { order, errors, likelihood } = this;
    const limit = (TUNING.fewRows.doubtfulVariances * cost) / likelihood.redundancy(count);
    const rows: number[] = [];
    for (let i = order.length - 1; i >= 0 && errors[order[i]] > limit; i--)
      if (holds(set, order[i])) rows.push(order[i]);
    return rows;
  }

  /** Several small blunders hide each other: with any one of them left out, the others still pass for noise. */
  private withoutAll(start: Hypothesis, rows: readonly number[]): Hypothesis {
    let { set } = start;
    for (const row of rows) set -= BITS[row];
    const closest = this.closestRows(this.fitted(start, set, start.count - rows.length).model);
    return closest && closest.set !== start.set ? this.settled(closest) : start;
  }

  /**
   * Once the inliers have settled, it tries the nearest outliers as inliers, and the farthest inliers as outliers, since a
   * row's error says little until the model has been refitted with it, or without it.
   */
  polished(start: Hypothesis): Hypothesis {
    const { order, errors, likelihood } = this;
    const settled = this.settled(start);
    if (this.rules.takesAll) return settled;

    const doubtful = this.doubtfulRows(settled);
    let best = settled;
    for (let grown = best; grown.score > best.score - TUNING.fewRows.patience; ) {
      const { set } = grown;
      const nearest = order.find((row) => !holds(set, row));
      if (nearest === undefined || errors[nearest] === Infinity) break;
      grown = this.fitted(grown, set + BITS[nearest], grown.count + 1);
      if (grown.score > best.score) best = grown;
      if (grown.score === -Infinity) break;
    }
    const spare = best.count - likelihood.rows.sampleSize;
    if (best !== settled || doubtful.length === 0 || spare <= 0) return best;
    if (doubtful.length > 1 && doubtful.length < spare) {
      const trimmed = this.withoutAll(best, doubtful);
      if (trimmed.set !== best.set && trimmed.score > best.score) return this.polished(trimmed);
    }
    const shrunk = this.fitted(best, best.set - BITS[doubtful[0]], best.count - 1);
    return shrunk.score > best.score ? this.polished(shrunk) : best;
  }
}
