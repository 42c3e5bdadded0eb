/** The noise model at one noise σ: the shares of its three kinds of match, by expectation-maximisation, and the evidence. */
import { doubles } from '@geom/core/pooled-arrays.ts';
import { TUNING } from '../tuning.ts';
import type { ErrorHistogram } from './error-histogram.ts';
import { type NoiseModel, power } from './noise-model.ts';
import { decay, logarithm } from './quick-math.ts';

export interface Mixture {
  readonly sigma: number;
  /** The weight of the right matches, and the weighted sum of their squared errors. */
  readonly weight: number;
  readonly cost: number;
  /** The weight of the near misses. */
  readonly nearMisses: number;
  /** The last bin of the histogram that holds inliers. */
  readonly lastBin: number;
  /** The logarithm of the Bayes factor against all matches being wrong. */
  readonly logEvidence: number;
}

const STEPS = 3;
/** Beyond this many variances, an error is not counted among the near misses at the start. */
const FARTHEST = 100;

/** Fits mixtures to the errors of one model. */
export class Mixtures {
  private readonly noise: NoiseModel;
  private readonly histogram: ErrorHistogram;
  /** The weight of all the matches, and of those that the model cannot see. */
  private readonly total: number = Number.NaN;
  private readonly unseen: number = Number.NaN;
  /** For each bin: one over the density of a wrong match, and those of a right match and a near miss relative to that. */
  private readonly densities: Float64Array;
  /** Where expectation-maximisation stands: the shares of the three kinds, and the sums that they give. */
  private right = Number.NaN;
  private near = Number.NaN;
  private wrong = Number.NaN;
  private weight = Number.NaN;
  private nearMisses = Number.NaN;
  private cost = Number.NaN;

  constructor(noise: NoiseModel, histogram: ErrorHistogram, total: number) {
    const { bins, length } = histogram;
    this.noise = noise;
    this.histogram = histogram;
    this.densities = doubles(3 * length);
    let seen = 0;
    for (let bin = 0; bin < length; bin++) {
      this.densities[3 * bin] = 1 / noise.wrongDensity(bins[4 * bin + 2]);
      seen += bins[4 * bin + 1];
    }
    this.total = Math.max(total, seen);
    this.unseen = this.total - seen;
  }

  /** The shares start from those of `start`, or else from a count of the errors that are small beside σ. */
  at(sigma: number, start?: Mixture): Mixture {
    const { noise } = this;
    this.setDensities(sigma);
    if (start) {
      this.weight = start.weight;
      this.nearMisses = start.nearMisses;
    }
    for (let step = 0; step < STEPS; step++) this.takeStep();
    const { weight, nearMisses, cost, right, near, wrong, densities } = this;
    const { bins, length } = this.histogram;
    const usualReach = (TUNING.thresholdDeviations * sigma) ** 2;
    let lastBin = 0;
    let logEvidence = 0;
    for (let bin = 0; bin < length; bin++) {
      const ofRight = right * densities[3 * bin + 1];
      const density = ofRight + near * densities[3 * bin + 2] + wrong;
      logEvidence += bins[4 * bin + 1] * logarithm(density);
      if (2 * ofRight > density || bins[4 * bin + 3] < usualReach) lastBin = bin;
    }
    logEvidence += this.unseen * logarithm(wrong) + TUNING.noise.rightPerWrong * logarithm(right);
    // The densities were relative to that of a wrong match, so what the model absorbs is too.
    const { freedom, dimensions } = noise.setting;
    const absorbed = (freedom / dimensions) * logarithm(noise.wrongDensity(dimensions * sigma * sigma));
    return {
      sigma,
      weight,
      cost,
      nearMisses,
      lastBin,
      logEvidence: logEvidence + noise.priceOf(sigma, weight) + absorbed,
    };
  }

  /**
   * By how much the right matches of `wide` are likelier if a part of them has the far smaller noise `sigma`, less the
   * price of a model that fits so closely. It is −Infinity if that part is small.
   */
  evidenceOfCore(wide: Mixture, sigma: number): number {
    const { bins } = this.histogram;
    const { dimensions, freedom } = this.noise.setting;
    const peak = power(wide.sigma / sigma, dimensions);
    const falloff = 0.5 / (sigma * sigma) - 0.5 / (wide.sigma * wide.sigma);
    let [share, evidence] = [TUNING.noise.leastCore, 0];
    for (let step = 1; step <= STEPS; step++) {
      let [core, all] = [0, 0];
      for (let bin = 0; bin <= wide.lastBin; bin++) {
        const ofCore = share * peak * decay(falloff * bins[4 * bin + 2]);
        core += (bins[4 * bin + 1] * ofCore) / (ofCore + 1 - share);
        all += bins[4 * bin + 1];
        if (step === STEPS) evidence += bins[4 * bin + 1] * logarithm(ofCore + 1 - share);
      }
      share = Math.min(core / all, 0.99);
    }
    return share < TUNING.noise.leastCore ? -Infinity : evidence - freedom * logarithm(wide.sigma / sigma);
  }

  /** One step of expectation-maximisation: the shares from the weights, and then the weights from the shares. */
  private takeStep(): void {
    const { densities } = this;
    const { bins, length } = this.histogram;
    const { rightPerWrong, nearMissesPerWrong } = TUNING.noise;
    const all = this.total + rightPerWrong + nearMissesPerWrong + 1;
    const right = (this.weight + rightPerWrong) / all;
    // If near misses could outnumber right matches, they would pass for any noise at all.
    const near = (Math.min(this.nearMisses, this.weight) + nearMissesPerWrong) / all;
    const wrong = Math.max(1 / all, 1 - right - near);
    let weight = 0;
    let nearMisses = 0;
    let cost = 0;
    for (let bin = 0; bin < length; bin++) {
      const ofRight = right * densities[3 * bin + 1];
      const ofNear = near * densities[3 * bin + 2];
      const share = bins[4 * bin + 1] / (ofRight + ofNear + wrong);
      weight += share * ofRight;
      cost += share * ofRight * bins[4 * bin + 2];
      nearMisses += share * ofNear;
    }
    this.right = right;
    this.near = near;
    this.wrong = wrong;
    this.weight = weight;
    this.nearMisses = nearMisses;
    this.cost = cost;
  }

  /** It also makes a first guess of the weights. */
  private setDensities(sigma: number): void {
    const { noise, densities } = this;
    const { bins, length } = this.histogram;
    const { dimensions } = noise.setting;
    const peak = noise.rightPeak(sigma);
    const nearPeak = noise.nearMissPeak(sigma);
    const precision = 1 / (sigma * sigma);
    const nearPrecision = 1 / TUNING.noise.nearMissScale ** 2;
    let close = 0;
    let beyond = 0;
    for (let bin = 0; bin < length; bin++) {
      const variances = bins[4 * bin + 2] * precision;
      const falloff = 1 / (1 + variances * nearPrecision);
      densities[3 * bin + 1] = peak * decay(0.5 * variances) * densities[3 * bin];
      densities[3 * bin + 2] =
        nearPeak *
        (dimensions === 1 ? falloff : falloff * power(Math.sqrt(falloff), dimensions - 1)) *
        densities[3 * bin];
      if (variances < 6.25 * dimensions) close += bins[4 * bin + 1];
      else if (variances < FARTHEST) beyond += bins[4 * bin + 1];
    }
    // About half of the near misses lie within 2.5 deviations, among the right matches.
    const hidden = Math.min(beyond, 0.75 * close);
    this.weight = close - hidden;
    this.nearMisses = beyond + hidden;
  }
}
