/** The noise of a model's errors, and with it the model's inliers. */
import { TUNING } from '../tuning.ts';
import type { ErrorHistogram } from './error-histogram.ts';
import { type Mixture, Mixtures } from './mixture.ts';
import type { NoiseModel } from './noise-model.ts';

export interface Inliers extends Pick<Mixture, 'weight' | 'cost' | 'nearMisses' | 'logEvidence'> {
  readonly count: number;
  /** The largest error among them, and the least among the other matches, to within a bin. In px. */
  readonly reach: number;
  readonly nearestOutlier: number;
  /** Whether the errors have a clear peak at this noise. */
  readonly isSharp: boolean;
  /** The most probable standard deviation of one residual, in px. */
  readonly noise: number;
}

export const NO_INLIERS: Inliers = {
  count: 0,
  weight: 0,
  cost: 0,
  nearMisses: 0,
  reach: 0,
  nearestOutlier: Infinity,
  isSharp: false,
  logEvidence: -Infinity,
  noise: Infinity,
};

const MOST_NOISE_STEPS = 4;
/** Where every match is taken to be right, what it costs a model not to see one. */
const UNSEEN_MATCH = 1e3;

const largestIn = ({ bins, length }: ErrorHistogram, bin: number): number =>
  bin < length ? Math.sqrt(bins[4 * bin + 3]) * (1 + 1e-9) : Infinity;

function inliersOf(
  noise: NoiseModel,
  histogram: ErrorHistogram,
  { weight, cost, nearMisses, lastBin, logEvidence }: Mixture,
  isSharp: boolean,
): Inliers {
  let count = 0;
  for (let bin = 0; bin <= lastBin; bin++) count += histogram.bins[4 * bin];
  return {
    count,
    weight,
    cost,
    nearMisses,
    reach: largestIn(histogram, lastBin),
    nearestOutlier: largestIn(histogram, lastBin + 1),
    isSharp,
    logEvidence,
    noise: noise.noise(weight, cost),
  };
}

/** The noise of a clear peak within the right matches of `wide`, which is at most a quarter as wide; or `undefined`. */
function coreNoiseOf(mixtures: Mixtures, wide: Mixture, narrowest: number): number | undefined {
  let [best, most]: [number | undefined, number] = [undefined, TUNING.noise.clearOdds];
  for (let sigma = wide.sigma / 4; sigma >= narrowest; sigma /= Math.SQRT2) {
    const evidence = mixtures.evidenceOfCore(wide, sigma);
    if (evidence > most) [best, most] = [sigma, evidence];
  }
  return best;
}

/**
 * It doubles the noise until the evidence has clearly passed a peak, so that the narrowest clear peak is taken. A wider
 * one is wrong matches that fell near the right ones. `total` is the weight of all the matches.
 */
export function mostProbableInliers(
  noise: NoiseModel,
  histogram: ErrorHistogram,
  total: number,
  largestNoise: number,
): Inliers {
  const mixtures = new Mixtures(noise, histogram, total);
  const { clearOdds } = TUNING.noise;
  const narrowest = Math.SQRT2 * noise.leastNoise;
  const widest = Math.min(largestNoise, Math.sqrt(histogram.bins[4 * histogram.length - 1]));
  let best = mixtures.at(Math.min(largestNoise, narrowest));
  let isSharp = false;
  for (let next = best; !isSharp; ) {
    // A noise at which no further match would be an inlier explains nothing more.
    const nextError = next.lastBin + 1 < histogram.length ? largestIn(histogram, next.lastBin + 1) : 0;
    const sigma = Math.max(2 * next.sigma, Math.min(nextError / TUNING.thresholdDeviations, widest));
    if (sigma >= Math.SQRT2 * widest) break;
    next = mixtures.at(Math.min(sigma, largestNoise));
    if (next.logEvidence > best.logEvidence) best = next;
    else isSharp = best.logEvidence > clearOdds && next.logEvidence < best.logEvidence - clearOdds;
  }
  const core = coreNoiseOf(mixtures, best, narrowest);
  if (core) return inliersOf(noise, histogram, mixtures.at(core), true);
  for (let step = 0; step < MOST_NOISE_STEPS; step++) {
    const sigma = Math.min(largestNoise, noise.rankedNoise(best.weight, best.cost));
    if (Math.abs(sigma / best.sigma - 1) < 0.02) break;
    best = mixtures.at(sigma, best);
  }
  return inliersOf(noise, histogram, best, isSharp);
}

/** With every match that the model can see taken to be right. */
export function allAsInliers(noise: NoiseModel, histogram: ErrorHistogram, total: number): Inliers {
  const { bins, length } = histogram;
  let [weight, cost] = [0, 0];
  for (let bin = 0; bin < length; bin++) {
    weight += bins[4 * bin + 1];
    cost += bins[4 * bin + 1] * bins[4 * bin + 2];
  }
  const sigma = noise.rankedNoise(weight, cost);
  const atPeak = weight * Math.log(noise.rightPeak(sigma)) - cost / (2 * sigma * sigma);
  const logEvidence = atPeak + noise.priceOf(sigma, weight) - UNSEEN_MATCH * (total - weight);
  return inliersOf(noise, histogram, { sigma, weight, cost, nearMisses: 0, lastBin: length - 1, logEvidence }, false);
}
