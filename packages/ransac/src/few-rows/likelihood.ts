/**
 * How much better a model and a set of inliers explain a few rows than chance does: the logarithm of a Bayes factor.
 *
 * Inliers have normal errors of an unknown deviation σ, which is integrated over a log-normal prior. An outlier lies
 * anywhere among the data, or is a blunder of any size. The share of outliers has a beta prior. A minimal sample fits
 * whatever its rows are, so only the ν residuals beyond the model's freedom count.
 */
import { TUNING } from '../tuning.ts';

/** A log-normal prior on the noise, in px. */
export interface NoisePrior {
  readonly median: number;
  /** The standard deviation of log σ. */
  readonly width: number;
}

export interface RowModel {
  readonly rowCount: number;
  readonly sampleSize: number;
  /** The residuals of a row, and those that the model absorbs. */
  readonly dimensions: number;
  readonly freedom: number;
  /** The side of the square, in px, in which a wrong match may fall. */
  readonly extent: number;
  readonly noise: NoisePrior;
}

const LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

/** Of the unit sphere in so many dimensions. */
export const sphereArea = (dimensions: number): number =>
  dimensions <= 2 ? [2, 2 * Math.PI][dimensions - 1] : (2 * Math.PI * sphereArea(dimensions - 2)) / (dimensions - 2);

export class Likelihood {
  readonly rows: RowModel;
  /** By the number of inliers, the logarithm of the prior probability of one particular set of them. */
  private readonly logSetPriors: number[] = [];
  private readonly logMedian: number;
  private readonly logExtent: number;
  private readonly squaredLeastBlunder: number;
  private readonly blunderDensity: number;

  constructor(rows: RowModel) {
    const { rowCount, dimensions, extent, noise } = rows;
    const { rightRowsPerWrong: right, leastBlunder } = TUNING.fewRows;
    this.rows = rows;
    this.logSetPriors[rowCount] = Math.log(right / (right + rowCount));
    for (let count = rowCount - 1; count >= 0; count--) {
      this.logSetPriors[count] = this.logSetPriors[count + 1] + Math.log((rowCount - count) / (right + count));
    }
    this.logMedian = Math.log(noise.median);
    this.logExtent = Math.log(extent) - LOG_ROOT_TWO_PI;
    this.squaredLeastBlunder = (leastBlunder * noise.median) ** 2;
    // A blunder's size is log-uniform from there up to the extent.
    const octaves = Math.log1p(extent / (leastBlunder * noise.median));
    this.blunderDensity = extent ** dimensions / (sphereArea(dimensions) * octaves);
  }

  /** ν: the residuals of `count` inliers that the model does not absorb. */
  redundancy(count: number): number {
    return Math.max(0, count * this.rows.dimensions - this.rows.freedom);
  }

  /** The factor that an outlier with this squared error adds to the odds. */
  outlierOdds(squaredError: number): number {
    const { dimensions } = this.rows;
    const size = squaredError + this.squaredLeastBlunder;
    const blunder = this.blunderDensity / (dimensions === 2 ? size : Math.sqrt(size) ** dimensions);
    return 0.5 + 0.5 * blunder;
  }

  /** The most probable log σ, by Newton's method on −ν·s − cost·e^(−2s)/2 − (s − μ)²/(2τ²). */
  private logNoise(count: number, cost: number): number {
    const [nu, precision] = [this.redundancy(count), 1 / this.rows.noise.width ** 2];
    if (nu === 0) return this.logMedian;
    // The slope is convex, so steps from below rise to its root without overshooting.
    let s = Math.max(Math.min(0.5 * Math.log(cost / nu), this.logMedian), this.logMedian - nu / precision);
    s = Math.max(s, Math.min(0.5 * Math.log(cost / (nu + 30 * precision)), this.logMedian + 30));
    for (let step = 1; Math.abs(step) > 1e-3; s += step) {
      const scaled = cost * Math.exp(-2 * s);
      step = (scaled - nu - (s - this.logMedian) * precision) / (2 * scaled + precision);
    }
    return s;
  }

  /** The most probable σ, for inliers whose squared errors sum to `cost`. */
  noise(count: number, cost: number): number {
    return Math.exp(this.logNoise(count, cost));
  }

  /**
   * The root of the posterior mean of σ². It turns (JᵀJ)⁻¹ into the covariance of Student's t, whose tails are heavier
   * the fewer residuals there are to measure the noise by.
   */
  rootMeanSquareNoise(count: number, cost: number): number {
    const [nu, peak, { width }] = [this.redundancy(count), this.logNoise(count, cost), this.rows.noise];
    const logDensity = (s: number): number =>
      -nu * s - (nu > 0 ? 0.5 * cost * Math.exp(-2 * s) : 0) - 0.5 * ((s - this.logMedian) / width) ** 2;
    const stride = 0.75 / Math.sqrt(2 * nu + 1 / width ** 2);
    const top = logDensity(peak);
    let [mass, moment] = [0, 0];
    for (let i = -6; i <= 14; i++) {
      const weight = Math.exp(logDensity(peak + i * stride) - top);
      mass += weight;
      moment += weight * Math.exp(2 * i * stride);
    }
    return Math.exp(peak) * Math.sqrt(moment / mass);
  }

  /** What `count` inliers add, whose squared errors sum to `cost`. σ is integrated out by Laplace's method. */
  inlierTerm(count: number, cost: number): number {
    const [nu, { width }] = [this.redundancy(count), this.rows.noise];
    if (nu === 0) return this.logSetPriors[count];
    const s = this.logNoise(count, cost);
    const scaled = cost * Math.exp(-2 * s);
    const prior = ((s - this.logMedian) / width) ** 2 + Math.log1p(2 * scaled * width * width);
    return this.logSetPriors[count] + nu * (this.logExtent - s) - 0.5 * (scaled + prior);
  }

  /** The same in closed form and under a broad prior, for ranking the rough models of minimal samples. */
  roughInlierTerm(count: number, cost: number): number {
    const nu = this.redundancy(count);
    if (nu === 0) return this.logSetPriors[count];
    const variance = TUNING.fewRows.noiseWidth ** 2 + 0.5 / nu;
    const s = Math.max(0.5 * Math.log(cost / nu), this.logMedian - nu * variance);
    return this.logSetPriors[count] + nu * (this.logExtent - s - 0.5) - (s - this.logMedian) ** 2 / (2 * variance) - 1;
  }
}
