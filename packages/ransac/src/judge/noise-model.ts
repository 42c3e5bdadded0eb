/**
 * The one noise model. A match is of one of three kinds:
 * - A right match has a normal error, of an unknown deviation σ with a log-normal prior.
 * - A near miss has an error of Cauchy's distribution, a few times as wide. These are a matcher's heavy tails.
 * - A wrong match lies anywhere among the data, or is a blunder of any size.
 *
 * A minimal sample fits whatever its matches are, so only the ν residuals beyond the model's freedom count.
 */
import { kindOfError, TUNING } from '../tuning.ts';
import { decay, logarithm } from './quick-math.ts';

/** A log-normal prior on the noise, in px. */
export interface NoisePrior {
  readonly median: number;
  /** The standard deviation of log σ. */
  readonly width: number;
}

export interface Setting {
  readonly sampleSize: number;
  /** The residuals of a match, and those that the model absorbs. */
  readonly dimensions: number;
  readonly freedom: number;
  /** The side of the square, in px, in which a wrong match may fall. */
  readonly extent: number;
  readonly prior: NoisePrior;
}

const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

/** The usual exponents need no call of the slow general power. */
export const power = (base: number, exponent: number): number =>
  exponent === 0 ? 1 : exponent === 1 ? base : exponent === 2 ? base * base : base ** exponent;

/** Of the unit sphere in so many dimensions. */
const sphereArea = (dimensions: number): number =>
  dimensions === 1 ? 2 : dimensions === 2 ? 2 * Math.PI : (2 * Math.PI * sphereArea(dimensions - 2)) / (dimensions - 2);

export class NoiseModel {
  readonly setting: Setting;
  /** A closer fit than this noise earns nothing: keypoints on a grid, or that stand still, can fit exactly. */
  readonly leastNoise: number;
  private readonly pickingGain: number;
  private readonly logMedian: number;
  private readonly logExtent: number;
  private readonly squaredLeastBlunder: number;
  private readonly blunderDensity: number;

  constructor(setting: Setting) {
    const { dimensions, extent, prior } = setting;
    const kind = kindOfError(dimensions);
    const leastBlunder = TUNING.noise.leastBlunder[kind];
    this.setting = setting;
    this.leastNoise = TUNING.noise.resolution[kind] * Math.min(1, prior.median);
    this.pickingGain = TUNING.noise.pickingGain[kind] * Math.min(1, prior.median) ** 2;
    this.logMedian = Math.log(prior.median);
    this.logExtent = Math.log(extent / ROOT_TWO_PI);
    this.squaredLeastBlunder = (leastBlunder * prior.median) ** 2;
    // A blunder's size is log-uniform from there up to the extent.
    const octaves = Math.log1p(extent / (leastBlunder * prior.median));
    this.blunderDensity = power(extent, dimensions) / (sphereArea(dimensions) * octaves);
  }

  /** ν: the residuals of `count` inliers that the model does not absorb. */
  redundancy(count: number): number {
    return Math.max(0, count * this.setting.dimensions - this.setting.freedom);
  }

  /** The density of a right match's error at zero. Like the other densities, it is relative to an even one over the extent. */
  rightPeak(sigma: number): number {
    return power(this.setting.extent / (ROOT_TWO_PI * sigma), this.setting.dimensions);
  }

  /** The same for a near miss, whose error has Cauchy's distribution. */
  nearMissPeak(sigma: number): number {
    const { extent, dimensions } = this.setting;
    return (2 * power(extent / (TUNING.noise.nearMissScale * sigma), dimensions)) / sphereArea(dimensions + 1);
  }

  /** The density of a wrong match's error. */
  wrongDensity(squaredError: number): number {
    const size = Math.sqrt(squaredError + this.squaredLeastBlunder);
    return 0.5 + (0.5 * this.blunderDensity) / power(size, this.setting.dimensions);
  }

  /**
   * What integrating over the model and over σ adds to the log likelihood at their peak, by Laplace's method. The model
   * could have absorbed `freedom` residuals of any size, so those earn nothing.
   */
  priceOf(sigma: number, count: number): number {
    const { freedom, prior } = this.setting;
    const logNoise = logarithm(sigma);
    const ofNoise =
      ((logNoise - this.logMedian) / prior.width) ** 2 +
      logarithm(1 + 2 * this.redundancy(count) * prior.width * prior.width);
    return -freedom * (this.logExtent - logNoise) - 0.5 * ofNoise;
  }

  /** The most probable σ where no fit counts as closer than `leastNoise`. */
  rankedNoise(count: number, cost: number): number {
    const nu = this.redundancy(count);
    return Math.exp(this.logNoise(nu, cost + nu * this.leastNoise ** 2 + this.pickingGain));
  }

  /** The most probable log σ, by Newton's method on −ν·s − cost·e^(−2s)/2 − (s − μ)²/(2τ²). */
  private logNoise(nu: number, cost: number): number {
    const precision = 1 / this.setting.prior.width ** 2;
    if (nu === 0) return this.logMedian;
    // The slope is convex, so steps from below rise to its root without overshooting.
    // The root lies between the prior's peak and the errors' own, and the prior pulls it no further than this from the latter.
    const own = 0.5 * logarithm(cost / nu);
    const pulled = own > this.logMedian ? own - 0.5 * logarithm(1 + ((own - this.logMedian) * precision) / nu) : own;
    let s = Math.max(pulled, this.logMedian - nu / precision, -300);
    for (let step = 1; Math.abs(step) > 1e-3 && s > -300; s += step) {
      const scaled = cost * Math.exp(-2 * s);
      step = (scaled - nu - (s - this.logMedian) * precision) / (2 * scaled + precision);
    }
    return s;
  }

  /** The most probable σ, for inliers whose squared errors sum to `cost`. */
  noise(count: number, cost: number): number {
    return Math.max(TUNING.leastNoise, Math.exp(this.logNoise(this.redundancy(count), cost)));
  }

  /**
   * The root of the posterior mean of σ². It turns (JᵀJ)⁻¹ into the covariance of Student's t, whose tails are heavier
   * the fewer residuals there are to measure the noise by.
   */
  rootMeanSquareNoise(count: number, cost: number): number {
    const [nu, { width }] = [this.redundancy(count), this.setting.prior];
    const peak = this.logNoise(nu, cost);
    if (peak < Math.log(TUNING.leastNoise)) return Math.exp(peak);
    const stride = 0.75 / Math.sqrt(2 * nu + 1 / width ** 2);
    const [ofErrors, growth] = [nu > 0 ? 0.5 * cost * Math.exp(-2 * peak) : 0, Math.exp(2 * stride)];
    let mass = 0;
    let moment = 0;
    // `variance` is σ² over its value at the peak, and `fall` is how far the log density lies below the peak's.
    for (let i = -6, variance = Math.exp(-12 * stride); i <= 14; i++, variance *= growth) {
      const shift = i * stride;
      const ofPrior = (shift * (0.5 * shift + peak - this.logMedian)) / (width * width);
      const fall = nu * shift + ofErrors * (1 / variance - 1) + ofPrior;
      const weight = decay(Math.max(0, fall));
      mass += weight;
      moment += weight * variance;
    }
    return Math.exp(peak) * Math.sqrt(moment / mass);
  }
}
