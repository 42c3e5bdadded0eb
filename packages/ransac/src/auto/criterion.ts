/**
 * Torr's GRIC, with one noise σ for all candidates:  Σ ρ(e² / σ²) + (a price for each parameter) + (one for each row
 * that is left free to slide along its epipolar line). docs/auto.md explains the prices.
 */
import { median } from '@geom/geometry/median.ts';
import type { AnyModel } from '@geom/geometry/models.ts';
import { determinant } from '@geom/geometry/vectors.ts';
import type { Success } from '../result.ts';
import type { Candidate } from './candidates.ts';

/** ρ(x) = ν·ln(1 + x/ν) is x for small errors, and lenient to a matcher's heavy tails. It stops at the cost of an outlier. */
const TAIL_FREEDOM = 4;
const OUTLIER_COST = 16;
/** Every real camera differs a little from every model. A parameter must lower the mean cost of a row by this much. */
const LEAST_GAIN = 0.1;
/** Of a row's free coordinate. Where a map is true, an epipolar model saves 0.67 a row by ignoring that coordinate's noise. */
const SLIDE_PRICE = Math.log(4);
/** Exact rows would show no noise at all. */
const THRESHOLD_PER_LEAST_NOISE = 20;
/** No fit is taken to have undercut the noise by more than this factor. */
const MOST_LUCK = 6;
const COPY = { px: 0.01, share: 1 / 3 };
/** The median of χ² for 1, 2 and 3 degrees of freedom. */
const MEDIAN_CHI_SQUARE = [0.4549, 1.3863, 2.366];

/** A candidate's fit to the rows that all candidates are judged on. */
export interface Trial {
  readonly candidate: Candidate;
  readonly result: Success;
  /** For each row, the squared distance that it must move to fit, in all of its coordinates together. */
  readonly squaredErrors: Float64Array;
}

/** How many times larger image 2 is than image 1 at each row, squared. */
function squaredScales({ H }: AnyModel, rows: Float64Array, inliers: readonly number[]): (row: number) => number {
  if (H)
    return (row) => Math.abs(determinant(H) / (H[2][0] * rows[4 * row] + H[2][1] * rows[4 * row + 1] + H[2][2]) ** 3);
  const variance = (column: number): number => {
    const mean = inliers.reduce((sum, row) => sum + rows[4 * row + column], 0) / inliers.length;
    return inliers.reduce((sum, row) => sum + (rows[4 * row + column] - mean) ** 2, 0);
  };
  const ratio = (variance(2) + variance(3)) / (variance(0) + variance(1));
  return () => ratio;
}

/** A map's error is measured in image 2, and so holds the noise of both images: 1 + scale² times that of one. */
export function trialOf(candidate: Candidate, result: Success, rows: Float64Array): Trial {
  const isMap = candidate.problem.cameras.length === 2 && candidate.equations === 2;
  const scaleAt = isMap ? squaredScales(result.model, rows, result.inliers) : () => 0;
  const squaredErrors = Float64Array.from(
    result.errorsPx ?? [],
    (error, row) => (error ?? Infinity) ** 2 / (1 + scaleAt(row)) || (error === 0 ? 0 : Infinity),
  );
  return { candidate, result, squaredErrors };
}

/** From the inliers' median error.  */
export function noiseOf({ candidate, result, squaredErrors }: Trial): number {
  const { inliers, stats } = result;
  const variance = median(inliers.map((row) => squaredErrors[row])) / MEDIAN_CHI_SQUARE[candidate.equations - 1];
  return Math.max(Math.sqrt(variance), stats.thresholdPx / THRESHOLD_PER_LEAST_NOISE);
}

/**
 * A model with few equations to spare can fit few rows far more closely than their noise. So the noise is that of the
 * trial with the most to spare, among those whose errors the closest fit's could have undercut by luck.
 */
export function noiseOfFew(trials: readonly Trial[]): number {
  const levels = trials.map(({ candidate, result: { inliers, stats }, squaredErrors }) => {
    const spare = Math.max(0, inliers.length * candidate.equations - candidate.freedom);
    const squares = inliers.reduce((sum, row) => sum + squaredErrors[row], 0);
    return {
      spare,
      noise: Math.max(Math.sqrt(squares / Math.max(1, spare)), stats.thresholdPx / THRESHOLD_PER_LEAST_NOISE),
    };
  });
  if (levels.length === 0) return 0;
  const closest = levels.reduce((best, level) => (level.noise < best.noise ? level : best));
  // The 1% quantile of χ²/ν, after Wilson and Hilferty.
  const spread = 2 / (9 * Math.max(1, closest.spare));
  const luck = Math.max(1 / MOST_LUCK ** 2, Math.max(0, 1 - spread - 2.33 * Math.sqrt(spread)) ** 3);
  const plausible = levels.filter(({ noise }) => noise * Math.sqrt(luck) <= closest.noise);
  return plausible.reduce((best, level) => (level.spare > best.spare ? level : best)).noise;
}

export function shareWithin({ squaredErrors }: Trial, distance: number): number {
  return squaredErrors.filter((error) => error < distance * distance).length / squaredErrors.length;
}

/** Whether a map fits many matches more closely than two photographs ever agree, so that the images share their pixels. */
export function isCopy(trial: Trial): boolean {
  return trial.result.stats.unit === 'px' && shareWithin(trial, COPY.px) >= COPY.share;
}

/** Each row's cost, ascending. */
export function costsOf({ squaredErrors }: Trial, noise: number): Float64Array {
  return squaredErrors
    .map((error) => Math.min(OUTLIER_COST, TAIL_FREEDOM * Math.log1p(error / (TAIL_FREEDOM * noise * noise))))
    .sort();
}

const sum = (values: Float64Array): number => values.reduce((total, value) => total + value, 0);

/** A pose is worth more than a bare F of as many parameters, unless the scene leaves its lens open. */
function parameterCount({ candidate, result }: Trial): number {
  const isOpen = result.warnings.some(({ code }) => code.endsWith('-unobservable'));
  return candidate.freedom + (isOpen ? 1 : 0) + (result.pose || candidate.equations > 1 ? 0 : 0.5);
}

/** Ranks candidates that set a row equally many equations. Lower is better. */
export function scoreAmongLike(trial: Trial, noise: number): number {
  const count = trial.squaredErrors.length;
  return sum(costsOf(trial, noise)) + parameterCount(trial) * (Math.log(4 * count) + LEAST_GAIN * count);
}

/**
 * Ranks an epipolar model against a map. The worst `forgiven` rows of each do not count: on a plane the epipole is
 * free, and goes where it takes in the most wrong rows. A parameter only pays back the 1 that it saves by fitting noise.
 */
export function scoreAcrossKinds(trial: Trial, noise: number, forgiven: number): number {
  const costs = costsOf(trial, noise);
  const count = Math.max(0, costs.length - forgiven);
  const { equations, freedom } = trial.candidate;
  return sum(costs.subarray(0, count)) - SLIDE_PRICE * equations * count + freedom;
}
