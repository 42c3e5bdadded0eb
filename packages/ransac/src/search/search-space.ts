/** A problem as the search reads it. Our kernels are one, and a user's `Estimator` is made into one. */
import { doubles } from '@geom/core/pooled-arrays.ts';
import { rowsWithin, type SquaredErrors, thinned } from '../input/rows.ts';
import type { Estimator, Scorer } from './estimator.ts';
import type { PairTest } from './prosac.ts';

export interface SearchSpace<Model> extends Pick<Required<Estimator<Model>>, Shared> {
  /** What a part of the inliers, such as those on a plane, can leave open. The more it is, the more optima the support has. */
  readonly degeneracy: 'plain' | 'two-poses' | 'a-family' | 'many-optima';
  /** About how many times as long as a closed form a sample takes to solve. */
  readonly sampleCost: number;
  /** False where the matches are so few that every solution of a sample fits them all, and is an answer. */
  readonly hasSpareMatches: boolean;
  /** Whether to use `solvePair`, which gives the models of two samples for less than twice the work. */
  readonly solvesPairs?: boolean;
  solvePair?(first: Uint32Array, second: Uint32Array): readonly Model[];
  /** A soft count of the model's inliers. `rough` is its rough support, if that is known in full. */
  support(model: Model, threshold: number, rough?: number): number;
  /** A support that may be cheaper, and is never less. But it may give up, with any lesser value, below `toBeat`. */
  readonly roughSupport: Scorer<Model>;
  /** Each match's squared error. The array belongs to the space, and holds until the next call. */
  squaredErrors(model: Model): SquaredErrors;
  /** A fit to at most `mostRows` of the matches within `reach` of the model, or else the model itself. */
  refit(model: Model, reach: number, mostRows: number): Model;
  /** How far apart two models are. Those within 1 are the same answer. */
  distance(a: Model, b: Model, threshold: number): number;
  /** Whether these matches all lie in a small patch. */
  areCrowded?(rows: Uint32Array): boolean;
  /** The test of a pair of matches at a threshold, where the problem has one. */
  readonly pairTest?: (threshold: number) => PairTest;
}

type Shared = 'rowCount' | 'sampleSize' | 'solve' | 'keep' | 'onBest';

export function searchSpaceOf<Model>(estimator: Estimator<Model>): SearchSpace<Model> {
  const { rowCount, sampleSize } = estimator;
  const [errors, otherErrors] = [doubles(rowCount), doubles(rowCount)];
  const squaredErrors = (model: Model): Float64Array => {
    estimator.squaredErrors(model, errors);
    return errors;
  };
  const plainSupport: Scorer<Model> = (model, threshold) => {
    squaredErrors(model);
    let support = 0;
    for (let row = 0; row < rowCount; row++) {
      const gain = 1 - errors[row] / (threshold * threshold);
      if (gain > 0) support += gain * gain;
    }
    return support;
  };
  const support = estimator.scorer?.() ?? plainSupport;
  return {
    rowCount,
    sampleSize,
    degeneracy: estimator.hasDegenerateSubsets ? 'a-family' : 'plain',
    sampleCost: 1,
    hasSpareMatches: rowCount > sampleSize,
    squaredErrors,
    support: (model, threshold, rough) => rough ?? support(model, threshold, 0),
    roughSupport: support,
    solve: (sample) => estimator.solve(sample),
    keep: (model) => estimator.keep?.(model) ?? model,
    onBest: (model) => estimator.onBest?.(model),
    refit(model, reach, mostRows) {
      if (!estimator.refine) return model;
      const rows = thinned(rowsWithin(squaredErrors(model), reach), mostRows);
      return (rows.length > sampleSize ? estimator.refine(model, rows, reach) : null) ?? model;
    },
    // A user's model is opaque, so this is the mean difference of the errors of either's inliers, in half thresholds.
    distance(a, b, threshold) {
      estimator.squaredErrors(b, otherErrors);
      let [sum, count] = [0, 0];
      for (const [row, error] of squaredErrors(a).entries()) {
        if (!(Math.min(error, otherErrors[row]) < threshold ** 2)) continue;
        sum += Math.abs(Math.sqrt(error) - Math.sqrt(otherErrors[row]));
        count++;
      }
      return (2 * sum) / (count * threshold);
    },
  };
}
