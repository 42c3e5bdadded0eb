import { invalidArgument } from '@geom/runtime/arguments.ts';
import { MOST_ROWS } from '@geom/runtime/match-list.ts';
import { seededRandom, shuffled } from '../input/random.ts';
import { allRows, rowsWithin } from '../input/rows.ts';
import { checkOptions, limitsOf, type SearchOptions, scoresOf, thresholdOf } from '../options.ts';
import type { Estimator } from './estimator.ts';
import { samplingOf } from './sampling.ts';
import { Search } from './search.ts';
import { searchSpaceOf } from './search-space.ts';

export interface RansacOptions extends SearchOptions {
  /** The largest error of an inlier, in the estimator's unit. */
  threshold: number;
}

export interface RansacResult<Model> {
  /** `null` if no sample gave one. Whether its support is better than chance is for the caller to judge. */
  model: Model | null;
  inliers: number[];
  iterations: number;
  /** False if a limit ended the search first. */
  isConfident: boolean;
}

const DEFAULT_MAX_ITERATIONS = 10_000;
const LEAST_KEPT_SCORE = 0.9;

function checkEstimator<Model>(estimator: Estimator<Model>): void {
  if (typeof estimator?.solve !== 'function' || typeof estimator.squaredErrors !== 'function') {
    throw invalidArgument('estimator', 'an object with solve and squaredErrors', estimator);
  }
  for (const [name, least] of [
    ['rowCount', 0],
    ['sampleSize', 1],
  ] as const) {
    const value = estimator[name];
    if (!Number.isInteger(value) || value < least || value > MOST_ROWS) {
      throw invalidArgument(`estimator.${name}`, `a whole number from ${least} to ${MOST_ROWS}`, value);
    }
  }
}

/** The loop behind `estimate`, for a model of one's own: guided sampling, MSAC, local optimisation and a last refit. */
export function ransac<Model>(estimator: Estimator<Model>, options: RansacOptions): RansacResult<Model> {
  checkEstimator(estimator);
  checkOptions(options);
  const threshold = thresholdOf(options);
  if (threshold === undefined) throw invalidArgument('threshold', 'given', threshold);
  const limits = limitsOf(options, DEFAULT_MAX_ITERATIONS);
  const scores = scoresOf(options, estimator.rowCount);
  if (estimator.rowCount < estimator.sampleSize) return { model: null, inliers: [], iterations: 0, isConfident: false };

  const space = searchSpaceOf(estimator);
  const random = seededRandom(limits.seed);
  const rows = shuffled(allRows(space.rowCount), random);
  const search = new Search(
    space,
    samplingOf(rows, space.sampleSize, scores, limits.seed, random),
    threshold,
    limits.confidence,
  );
  search.run(limits);
  const [{ iterations, isConfident }, { best }] = [search, search.optima];
  if (!best) return { model: null, inliers: [], iterations, isConfident };
  const inliersOf = (model: Model): Uint32Array => rowsWithin(space.squaredErrors(model), threshold);
  const inliers = inliersOf(best.model);
  const refit = inliers.length > estimator.sampleSize ? estimator.refine?.(best.model, inliers, threshold) : null;
  // A least-squares fit may give up a little of the score that the search maximised, but a failed one loses far more.
  const isSound =
    refit !== null && refit !== undefined && space.support(refit, threshold) >= LEAST_KEPT_SCORE * best.support;
  const model = isSound ? refit : best.model;
  return { model, inliers: Array.from(inliersOf(model)), iterations, isConfident };
}
