import type { SearchLimits } from '../options.ts';
import { type Estimator, scorerOf } from './estimator.ts';
import { LocalOptimiser, type Scored } from './local-optimiser.ts';
import { draw, type Random, seededRandom } from './random.ts';
import { Sampler } from './sampler.ts';

export interface SearchOutcome<Model> {
  readonly best: Scored<Model> | undefined;
  readonly iterations: number;
  /** False if a limit ended the search first. */
  readonly isConfident: boolean;
}

const K = (globalThis as any).K ?? {};
/** Models from minimal samples are rough, so they are compared within this many thresholds. */
const ROUGH_BAND = K.ROUGH ?? 2;
/** A sample's model is optimised if its support is at least this share of the best sample's. */
const PROMISING_SHARE = K.PROM ?? 0.9;
/** Samples are drawn this many at a time, and only the best model of each batch is optimised. */
const BATCH = K.BATCH ?? 10;

const CHALLENGE_DRAWS = K.CD ?? 100;
const CHALLENGERS = K.CH ?? 3;
const MOST_CHALLENGES = 5;
const MOST_DISJOINT_DRAWS = K.DD ?? 200;

class Search<Model> {
  private readonly estimator: Estimator<Model>;
  private readonly threshold: number;
  private readonly limits: SearchLimits;
  private readonly deadline: number;
  private readonly random: Random;
  private readonly sampler: Sampler;
  private readonly optimiser: LocalOptimiser<Model>;
  private readonly sample: Uint32Array;
  private best: Scored<Model> | undefined;
  private iterations = 0;

  constructor(estimator: Estimator<Model>, threshold: number, limits: SearchLimits, scores?: Float64Array) {
    this.estimator = estimator;
    this.threshold = threshold;
    this.limits = limits;
    this.deadline = performance.now() + limits.maxTimeMs;
    this.random = seededRandom(limits.seed, 'samples');
    this.sampler = new Sampler(estimator.rowCount, estimator.sampleSize, scores, this.random);
    this.optimiser = new LocalOptimiser(estimator, threshold);
    this.sample = new Uint32Array(estimator.sampleSize);
  }

  run(): SearchOutcome<Model> {
    const isConfident = this.explore();
    for (let round = 0; round < MOST_CHALLENGES && this.best && this.challenge(this.best); ) round++;
    return { best: this.best, iterations: this.iterations, isConfident };
  }

  private get isWithinLimits(): boolean {
    return (
      this.iterations < this.limits.maxIterations && (this.deadline === Infinity || performance.now() < this.deadline)
    );
  }

  private solveSample(): readonly Model[] {
    this.iterations++;
    return this.estimator.solve(this.sample);
  }

  private keep(model: Model): Model {
    return this.estimator.keep?.(model) ?? model;
  }

  /** Optimises a model, and says whether it is the new best. */
  private offer(model: Model): boolean {
    const optimised = this.optimiser.optimise(model);
    if (this.best && optimised.support <= this.best.support) return false;
    this.best = optimised;
    this.estimator.onBest?.(optimised.model);
    return true;
  }

  /** Draws samples until a better model is unlikely to exist, which it returns, or until a limit. */
  private explore(): boolean {
    const { estimator, limits, optimiser, sampler, threshold } = this;
    // A few rows have few samples, and each of them is drawn soon.
    let exhaustive = 10 * -Math.log1p(-limits.confidence);
    for (let i = 0; i < estimator.sampleSize; i++) exhaustive *= (estimator.rowCount - i) / (i + 1);
    let needed = exhaustive;
    let roughBest = 0;
    while (this.iterations < Math.max(needed, limits.minIterations, K.MIN ?? 0) && this.isWithinLimits) {
      let promising: Model | undefined;
      let toBeat = PROMISING_SHARE * roughBest;
      for (const end = Math.min(this.iterations + BATCH, limits.maxIterations); this.iterations < end; ) {
        sampler.fill(this.sample, this.iterations);
        const models = this.solveSample();
        for (let i = 0; i < models.length; i++) {
          const support = optimiser.score(models[i], ROUGH_BAND * threshold, toBeat);
          if (support <= toBeat) continue;
          toBeat = support;
          promising = this.keep(models[i]);
        }
      }
      if (promising === undefined) continue;
      roughBest = Math.max(roughBest, toBeat);
      if (!this.offer(promising) || !this.best) continue;
      const errors = optimiser.squaredErrors(this.best.model);
      needed = Math.min(exhaustive, sampler.drawsNeeded(errors, threshold, limits.confidence, limits.maxIterations));
    }
    return this.iterations >= needed;
  }

  /**
   * Looks for a better model among the rows that the best one leaves out, and says whether it found a clearly better.
   * Candidates are ranked by their support there alone, where it is not drowned by what they share with the best.
   */
  private challenge(champion: Scored<Model>): boolean {
    const { estimator, random, sample, sampler, threshold } = this;
    const { sampleSize } = estimator;
    const band = ROUGH_BAND * threshold;
    const errors = this.optimiser.squaredErrors(champion.model);
    const inliers = sampler.order.filter((row) => errors[row] <= threshold * threshold);
    const outliers = sampler.order.filter((row) => !(errors[row] <= band * band));
    if (inliers.length < sampleSize || outliers.length < 3) return false;

    // Where a dominant plane leaves the model open, two rows off the plane settle it.
    const mixedDraws = estimator.hasDegenerateSubsets ? CHALLENGE_DRAWS : 0;
    // Scores can mislead. A better model that shares no rows with the best has more than this share of the others.
    const rivalShare = inliers.length / outliers.length;
    const disjointNeeded = -Math.log1p(-this.limits.confidence) / rivalShare ** sampleSize;
    const disjointDraws = sampler.isGuided && rivalShare < 1 ? Math.min(disjointNeeded, MOST_DISJOINT_DRAWS) : 0;
    if (mixedDraws + disjointDraws === 0) return false;

    const scoreOutliers = scorerOf(estimator, outliers.slice().sort());
    const challengers: Scored<Model>[] = [];
    for (let i = 0; i < mixedDraws + disjointDraws && this.isWithinLimits; i++) {
      const isMixed = i < mixedDraws;
      const fresh = isMixed ? 2 : sampleSize;
      draw(
        sample,
        0,
        fresh,
        outliers,
        isMixed ? sampler.poolSize(K.PS ? i * K.PS : 4 * i, outliers.length) : outliers.length,
        random,
      );
      draw(sample, fresh, sampleSize, inliers, inliers.length, random);
      for (const model of this.solveSample()) {
        const toBeat = challengers[CHALLENGERS - 1]?.support ?? sampleSize;
        const support = scoreOutliers(model, band, toBeat);
        if (support <= toBeat) continue;
        const least = (K.LEAST ?? 0.3) * champion.support;
        if (this.optimiser.score(model, band, least) < least) continue;
        challengers.push({ model: this.keep(model), support });
        challengers.sort((a, b) => b.support - a.support).splice(CHALLENGERS);
      }
    }
    for (const { model } of challengers) this.offer(model);
    return (this.best?.support ?? 0) > champion.support * 1.01;
  }
}

/** The model with the most support. There must be at least a sample's worth of rows. */
export function search<Model>(
  estimator: Estimator<Model>,
  threshold: number,
  limits: SearchLimits,
  scores?: Float64Array,
): SearchOutcome<Model> {
  return new Search(estimator, threshold, limits, scores).run();
}
