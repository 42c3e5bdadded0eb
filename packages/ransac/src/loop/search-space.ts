/** A problem as the search reads it. Our kernels are one, and a user's `Estimator` is made into one. */
import { doubles } from '@geom/core/pooled-arrays.ts';
import type { Estimator, Scorer } from './estimator.ts';
import { rowsWithin, type SquaredErrors, thinned } from './rows.ts';

export interface SearchSpace<Model> extends Required<Omit<Estimator<Model>, 'squaredErrors' | 'refine'>> {
  /** The squared errors of at least the first `count` rows. They hold until the next call on this object. */
  squaredErrors(model: Model, count: number): SquaredErrors;
  /** A support that may be cheaper than the scorer's, and is never less. */
  roughSupport(model: Model, threshold: number): number;
  /** A fit to at most `mostRows` of the rows within `reach` of the model, or else the model itself. */
  refit?(model: Model, reach: number, mostRows: number): Model;
}

export function searchSpaceOf<Model>(estimator: Estimator<Model>): SearchSpace<Model> {
  const { rowCount, sampleSize, hasDegenerateSubsets = false } = estimator;
  const errors = doubles(rowCount);
  const squaredErrors = (model: Model): Float64Array => {
    estimator.squaredErrors(model, errors);
    return errors;
  };
  const scorer = (rows?: Uint32Array): Scorer<Model> =>
    estimator.scorer?.(rows) ??
    ((model, threshold) => {
      squaredErrors(model);
      let support = 0;
      for (let i = 0, count = (rows ?? errors).length; i < count; i++) {
        const gain = 1 - errors[rows ? rows[i] : i] / (threshold * threshold);
        if (gain > 0) support += gain * gain;
      }
      return support;
    });
  const refit = (model: Model, reach: number, mostRows: number): Model => {
    const rows = thinned(rowsWithin(squaredErrors(model), reach), mostRows);
    return (rows.length > sampleSize ? estimator.refine?.(model, rows, reach) : null) ?? model;
  };
  const score = scorer();
  return {
    rowCount,
    sampleSize,
    hasDegenerateSubsets,
    squaredErrors,
    scorer,
    solve: (sample) => estimator.solve(sample),
    keep: (model) => estimator.keep?.(model) ?? model,
    onBest: (model) => estimator.onBest?.(model),
    roughSupport: (model, threshold) => score(model, threshold, 0),
    refit: estimator.refine && refit,
  };
}
