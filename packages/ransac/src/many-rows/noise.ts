/** How large the inliers' noise is, read from the errors of a fitted model. */
import { doubles } from '@geom/core/pooled-arrays.ts';
import { sphereArea } from '../few-rows/likelihood.ts';
import { countWithin, rowsWithin, thinned } from '../loop/rows.ts';
import { TUNING } from '../tuning.ts';

const MOST_ERRORS_READ = 400;
const EM_STEPS = 6;
/** Errors whose fourth moment is below this many times that of normal ones have no background worth fitting. */
const NORMAL_KURTOSIS = 1.2;

export interface NoiseBounds {
  /** Where to look first, in px. */
  readonly window: number;
  /** The largest standard deviation allowed. */
  readonly largest: number;
  /** Of a row's residual. */
  readonly dimensions: number;
  /** Of the model: it absorbs this many residuals. */
  readonly freedom: number;
}

interface Mixture {
  readonly variance: number;
  /** Of the rows, the share that are inliers. */
  readonly share: number;
  /** Against errors that are spread evenly over the window. */
  readonly logLikelihood: number;
}

/** Normal errors on an even background, by expectation-maximisation. `volume` is that of the window. */
function fitMixture(errors: Float64Array, dimensions: number, volume: number, start: number): Mixture {
  let [variance, share, logLikelihood] = [start, 0.8, 0];
  for (let step = 1; step <= EM_STEPS && variance > 0; step++) {
    const peak = (share * volume) / (2 * Math.PI * variance) ** (dimensions / 2);
    const falloff = -0.5 / variance;
    let [weights, squares] = [0, 0];
    for (let i = 0; i < errors.length; i++) {
      const density = peak * Math.exp(errors[i] * falloff);
      const weight = density / (density + 1 - share);
      weights += weight;
      squares += weight * errors[i];
      if (step === EM_STEPS) logLikelihood += Math.log(density + 1 - share);
    }
    [variance, share] = [squares / (dimensions * weights), Math.min(0.98, weights / errors.length)];
  }
  return { variance, share, logLikelihood };
}

/**
 * The noise of the errors within `window`. A background takes up the near misses of wrong matches, which would otherwise
 * pass for noise, widen the window and let in more. But a model can always be bent to fit a few rows closely: so a peak
 * must stand out by more than the model's freedom, or else all the errors are taken as noise.
 */
function noiseWithin(
  squaredErrors: Float64Array,
  rows: Uint32Array,
  window: number,
  { dimensions, freedom }: NoiseBounds,
): number {
  const read = thinned(rows, MOST_ERRORS_READ);
  const errors = doubles(read.length);
  let [sum, squares] = [0, 0];
  for (let i = 0; i < read.length; i++) {
    errors[i] = squaredErrors[read[i]];
    sum += errors[i];
    squares += errors[i] * errors[i];
  }
  const plain = sum / (dimensions * errors.length);
  const unbiased = (variance: number, share: number): number => {
    const residuals = rows.length * dimensions * share;
    return Math.sqrt((variance * residuals) / Math.max(residuals - freedom, residuals / 4));
  };
  // Normal errors have mean e⁴ = (1 + 2/d)·(mean e²)². A background, which reaches to the window's edge, adds to that.
  const kurtosis = (squares * errors.length) / (sum * sum) / (1 + 2 / dimensions);
  if (kurtosis < NORMAL_KURTOSIS && window * window > 16 * plain) return unbiased(plain, 1);
  const volume = (sphereArea(dimensions) * window ** dimensions) / dimensions;
  const mixture = fitMixture(errors, dimensions, volume, (window / TUNING.noise.window) ** 2);
  const plainLikelihood =
    errors.length * (Math.log(volume) - 0.5 * dimensions * Math.log(2 * Math.PI * Math.E * plain));
  // Occam's factor: a narrower peak leaves the model that much less room in each of its directions.
  const penalty = freedom * (1 + 0.5 * Math.log(Math.max(1, plain / (mixture.variance + 1e-300))));
  const standsOut = mixture.logLikelihood > Math.max(0, plainLikelihood) + penalty;
  return standsOut ? unbiased(mixture.variance, mixture.share) : unbiased(plain, 1);
}

/** The standard deviation of one residual. The window that it is read in follows it, until both settle. */
export function noiseOf(squaredErrors: Float64Array, bounds: NoiseBounds): number {
  const { window: deviations, leastCore } = TUNING.noise;
  const first = countWithin(squaredErrors, bounds.window);
  let sigma = bounds.window / deviations;
  for (let round = 0; round < 8; round++) {
    const window = deviations * sigma;
    const rows = rowsWithin(squaredErrors, window);
    if (rows.length * bounds.dimensions <= bounds.freedom) return sigma;
    const next = Math.min(noiseWithin(squaredErrors, rows, window, bounds), bounds.largest);
    // Keypoints on a grid give a core of errors that are exactly zero. It is no measure of the other rows' noise.
    if (next < sigma && countWithin(squaredErrors, deviations * next) < leastCore * first)
      return Math.max(next, sigma / 2);
    const hasSettled = next < 1.2 * sigma && next > 0.5 * sigma;
    sigma = next;
    if (hasSettled || sigma === 0) break;
  }
  return sigma;
}

/** Whether clearly more one-dimensional errors lie 2.5 to 5 deviations out than the 1.2% that normal noise puts there. */
export function hasHeavyTails(squaredErrors: Float64Array, sigma: number): boolean {
  const [core, all] = [2.5, 5].map((deviations) => countWithin(squaredErrors, deviations * sigma));
  return all - core > TUNING.noise.heavyTailShare * all + 3;
}
