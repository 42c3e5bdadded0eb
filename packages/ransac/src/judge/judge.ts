/** Weighs models against the matches, by the noise model. */
import type { PackedModel } from '@geom/runtime/definition/parameters.ts';
import type { Job } from '@geom/runtime/job.ts';
import type { MatchSet } from '../input/match-set.ts';
import { keepClosestOfEachPoint } from '../input/repeats.ts';
import type { Request } from '../options.ts';
import { TUNING } from '../tuning.ts';
import { histogramOf } from './error-histogram.ts';
import { allAsInliers, type Inliers, mostProbableInliers, NO_INLIERS } from './inliers.ts';
import { NoiseModel, type NoisePrior } from './noise-model.ts';

/** A model with its most probable inliers. */
export interface Hypothesis {
  readonly model: PackedModel;
  /** Of the matches that share a point, all but the closest have an infinite error. */
  readonly squaredErrors: Float64Array;
  readonly inliers: Inliers;
  /** Who found those inliers. */
  readonly judge: Judge;
}

function priorOf({ noise, threshold }: Request, usualNoise = 1): NoisePrior {
  const { width, knownWidth } = TUNING.noise;
  if (noise) return { median: noise, width: knownWidth };
  return { median: threshold ? threshold / TUNING.thresholdDeviations : usualNoise, width };
}

function weightedSum(values: Float64Array, weights: Float64Array | undefined): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i] * (weights ? weights[i] : 1);
  return sum;
}

export class Judge {
  readonly job: Job;
  readonly matches: MatchSet;
  readonly request: Request;
  readonly noiseModel: NoiseModel;
  /** How much each match counts. */
  readonly weights: Float64Array;
  /** The largest noise allowed, in px. */
  largestNoise: number;
  /** The factor on the residuals of the problem's priors in a fit. */
  priorWeight = 1;
  /** What the test against chance has found so far. */
  readonly falseAlarms = new Map<Inliers, number>();
  /** For the inliers that another judge found, those that this one finds. */
  private readonly reweighed = new Map<Inliers, Inliers>();
  private readonly total: number;
  /** The last that `assessOnce` found. */
  private last: Hypothesis | undefined;

  constructor(job: Job, matches: MatchSet, request: Request, weights: Float64Array, largestNoise = Infinity) {
    const { fit, definition } = job.workspace;
    const { sampleSize } = job.problem;
    const dimensions = fit.noisyDimensions;
    // A solver that trusts a prior needs fewer matches than the refined model can fit. Its helper needs them all.
    const freedom = Math.min(fit.size, Math.max(sampleSize, definition.helper?.sampleSize ?? 0) * dimensions);
    const extent = job.normalisation.extent / job.normalisation.pixel;
    this.job = job;
    this.matches = matches;
    this.request = request;
    this.noiseModel = new NoiseModel({
      sampleSize,
      dimensions,
      freedom,
      extent,
      prior: priorOf(request, definition.usualNoise),
    });
    this.weights = weights;
    this.largestNoise = Math.min(largestNoise, request.threshold ?? Infinity);
    this.total = weightedSum(weights, request.isRobust ? matches.shares : undefined);
  }

  /** A judge of the same matches with other weights, who allows no more noise than `largestNoise` either. */
  weighing(weights: Float64Array, largestNoise: number): Judge {
    return new Judge(this.job, this.matches, this.request, weights, Math.min(largestNoise, this.largestNoise));
  }

  limitNoise(largestNoise: number): void {
    this.largestNoise = Math.min(this.largestNoise, largestNoise);
  }

  /** `undefined` if the model has fewer inliers than a minimal sample has matches. */
  assess(model: PackedModel): Hypothesis | undefined {
    const { table, sharedPoints } = this.matches;
    const squaredErrors = this.job.workspace.fit.squaredErrors(model, table);
    if (this.request.isRobust) keepClosestOfEachPoint(squaredErrors, sharedPoints);
    const inliers = this.inliersAmong(squaredErrors);
    return inliers.count < this.noiseModel.setting.sampleSize
      ? undefined
      : { model, squaredErrors, inliers, judge: this };
  }

  /** The same, unless this model was the last one that was asked for. */
  assessOnce(model: PackedModel | undefined): Hypothesis | undefined {
    if (model !== this.last?.model) this.last = model && this.assess(model);
    return this.last;
  }

  assessAll(models: readonly PackedModel[]): Hypothesis[] {
    const hypotheses: Hypothesis[] = [];
    for (const model of models) {
      const hypothesis = this.assess(model);
      if (hypothesis) hypotheses.push(hypothesis);
    }
    return hypotheses;
  }

  /** The inliers that this judge finds for a hypothesis, which may be another's. */
  inliersOf({ judge, inliers, squaredErrors }: Hypothesis): Inliers {
    if (judge === this) return inliers;
    const own = this.reweighed.get(inliers) ?? this.inliersAmong(squaredErrors);
    this.reweighed.set(inliers, own);
    return own;
  }

  private inliersAmong(squaredErrors: Float64Array): Inliers {
    const { noiseModel, total } = this;
    const histogram = histogramOf(squaredErrors, this.weights, noiseModel.leastNoise / 2);
    if (histogram.length === 0) return NO_INLIERS;
    return this.request.isRobust
      ? mostProbableInliers(noiseModel, histogram, total, this.largestNoise)
      : allAsInliers(noiseModel, histogram, total);
  }

  /** The standard deviation of one residual, in px. */
  noiseOf({ inliers }: Hypothesis): number {
    return this.request.noise ?? inliers.noise;
  }
}
