import type { SearchLimits } from '../options.ts';
import { type Estimator, scorerOf } from './estimator.ts';
import { Leaderboard } from './leaderboard.ts';
import type { Scored } from './local-optimiser.ts';
import { draw, type Random, seededRandom } from './random.ts';
import { byFallingScore, partitioned } from './rows.ts';
import { Sampler } from './sampler.ts';

export interface SearchOutcome<Model> {
  readonly best: Scored<Model> | undefined;
  /** Other optima, with nearly as much support. */
  readonly contenders: readonly Scored<Model>[];
  readonly iterations: number;
  /** False if a limit ended the search first. */
  readonly isConfident: boolean;
}

/** Models from minimal samples are rough, so they are ranked within this many thresholds. */
const RANKING_BAND = 1.5;
/** Rows within this many thresholds of the best model count as its own, when asking what else there may be. */
const ROUGH_BAND = 3;
/** Samples are drawn in batches. The best model of each is optimised if it has this share of the best rough support. */
const PROMISING_SHARE = 0.8;
/**
 * An all-inlier sample is not enough where the support has several optima. So the search goes on until this many more
 * starts have ended in the best one.
 */
const CONFIRMATIONS = 3;
/** The samples in a batch, and the most drawn for confirmation. Degenerate subsets make many optima, and need many starts. */
const PACE = { plain: { batch: 30, confirming: 210 }, degenerate: { batch: 10, confirming: 1000 } };

/** An optimum that no second start has reached is likely one of a family, and is challenged harder. */
const MIXED_DRAWS = { confirmed: 30, unconfirmed: 300 };
const MOST_DISJOINT_DRAWS = 150;
const CHALLENGERS = 2;
/** A challenger must also have this share of the best model's whole support. */
const CHALLENGING_SHARE = 0.3;
const MOST_CHALLENGES = 5;

class Search<Model> {
  private readonly estimator: Estimator<Model>;
  private readonly threshold: number;
  private readonly limits: SearchLimits;
  private readonly deadline: number;
  private readonly random: Random;
  private readonly sampler: Sampler;
  private readonly board: Leaderboard<Model>;
  private readonly sample: Uint32Array;
  private readonly pace: typeof PACE.plain;
  private iterations = 0;

  constructor(estimator: Estimator<Model>, threshold: number, limits: SearchLimits, scores?: Float64Array) {
    this.estimator = estimator;
    this.threshold = threshold;
    this.limits = limits;
    this.pace = estimator.hasDegenerateSubsets ? PACE.degenerate : PACE.plain;
    this.deadline = performance.now() + limits.maxTimeMs;
    this.random = seededRandom(limits.seed, 'samples');
    this.sampler = new Sampler(estimator.rowCount, estimator.sampleSize, scores, this.random);
    this.board = new Leaderboard(estimator, threshold);
    this.sample = new Uint32Array(estimator.sampleSize);
  }

  run(): SearchOutcome<Model> {
    const { board } = this;
    const isConfident = this.explore();
    for (let round = 0; round < MOST_CHALLENGES && board.best && this.challenge(board.best); ) round++;
    return { best: board.best, contenders: board.contenders, iterations: this.iterations, isConfident };
  }

  /** The first batch always runs, however short the time. */
  private get isWithinLimits(): boolean {
    const { deadline, iterations } = this;
    return (
      iterations < this.limits.maxIterations &&
      (deadline === Infinity || iterations === 0 || performance.now() < deadline)
    );
  }

  private get needsConfirming(): boolean {
    return this.board.confirmations < CONFIRMATIONS && this.iterations < this.pace.confirming;
  }

  private solveSample(): readonly Model[] {
    this.iterations++;
    return this.estimator.solve(this.sample);
  }

  private keep(model: Model): Model {
    return this.estimator.keep?.(model) ?? model;
  }

  /** The model of the next batch with the most rough support, if that is above `toBeat`. */
  private bestOfBatch(toBeat: number): Scored<Model> | undefined {
    const { score } = this.board.optimiser;
    let best: Scored<Model> | undefined;
    for (const end = Math.min(this.iterations + this.pace.batch, this.limits.maxIterations); this.iterations < end; ) {
      this.sampler.fill(this.sample, this.iterations);
      const models = this.solveSample();
      for (let i = 0; i < models.length; i++) {
        const bar = best ? best.support : toBeat;
        const support = score(models[i], RANKING_BAND * this.threshold, bar);
        if (support > bar) best = { model: this.keep(models[i]), support };
      }
    }
    return best;
  }

  /** Draws samples until a better model is unlikely to exist, which it returns, or until a limit. */
  private explore(): boolean {
    const { estimator, limits, board, sampler, threshold } = this;
    // A few rows have few samples, and each of them is drawn soon.
    let exhaustive = 10 * -Math.log1p(-limits.confidence);
    for (let i = 0; i < estimator.sampleSize; i++) exhaustive *= (estimator.rowCount - i) / (i + 1);
    let needed = exhaustive;
    let roughBest = 0;
    while ((this.iterations < Math.max(needed, limits.minIterations) || this.needsConfirming) && this.isWithinLimits) {
      // While no model has more support than its own sample, a near tie is no promise.
      const promising = this.bestOfBatch(
        Math.max(PROMISING_SHARE * roughBest, Math.min(roughBest, 3 * estimator.sampleSize)),
      );
      if (!promising) continue;
      roughBest = Math.max(roughBest, promising.support);
      const isBest = board.offer(promising.model);
      // A model as good as one that this many starts have reached would have been reached too.
      if (board.confirmations >= -Math.log1p(-limits.confidence)) needed = 0;
      if (!isBest || !board.best) continue;
      const errors = board.optimiser.squaredErrors(board.best.model);
      needed = Math.min(
        exhaustive,
        sampler.drawsNeeded(errors, ROUGH_BAND * threshold, limits.confidence, limits.maxIterations),
      );
    }
    return this.iterations >= needed;
  }

  /**
   * Looks for a better model among the rows that the best one leaves out, and says whether it found a clearly better.
   * Candidates are ranked by their support there alone, where it is not drowned by what they share with the best.
   */
  private challenge(champion: Scored<Model>): boolean {
    const { estimator, board, random, sample, sampler } = this;
    const { sampleSize } = estimator;
    const band = ROUGH_BAND * this.threshold;
    const errors = board.optimiser.squaredErrors(champion.model);
    const [inliers, outliers] = partitioned(sampler.order, errors, band);
    if (inliers.length < sampleSize || outliers.length < 3) return false;

    // Where a dominant plane leaves the model open, two rows off the plane settle it.
    const mixedDraws = estimator.hasDegenerateSubsets
      ? MIXED_DRAWS[board.confirmations < CONFIRMATIONS ? 'unconfirmed' : 'confirmed']
      : 0;
    // Scores can mislead. A better model that shares no rows with the best holds at least this share of the others.
    const rivalShare = inliers.length / outliers.length;
    const disjointNeeded = -Math.log1p(-this.limits.confidence) / rivalShare ** sampleSize;
    const disjointDraws = sampler.isGuided && rivalShare < 1 ? Math.min(disjointNeeded, MOST_DISJOINT_DRAWS) : 0;
    if (mixedDraws + disjointDraws === 0) return false;

    const nearestFirst = mixedDraws > 0 ? byFallingScore(outliers, errors, -1) : outliers;
    const scoreOutliers = scorerOf(estimator, outliers.slice().sort());
    const least = CHALLENGING_SHARE * champion.support;
    const challengers: Scored<Model>[] = [];
    for (let i = 0; i < mixedDraws + disjointDraws && this.isWithinLimits; i++) {
      if (i < mixedDraws) {
        const pool = i % 2 === 0 ? sampler.poolSize(4 * i, outliers.length) : Math.min(outliers.length, 6 + i);
        draw(sample, 0, 2, i % 2 === 0 ? outliers : nearestFirst, pool, random);
        draw(sample, 2, sampleSize, inliers, inliers.length, random);
      } else draw(sample, 0, sampleSize, outliers, outliers.length, random);
      for (const model of this.solveSample()) {
        const toBeat = challengers[CHALLENGERS - 1]?.support ?? 0;
        const support = scoreOutliers(model, band, toBeat);
        if (support <= toBeat || board.optimiser.score(model, band, least) <= least) continue;
        challengers.push({ model: this.keep(model), support });
        challengers.sort((a, b) => b.support - a.support).splice(CHALLENGERS);
      }
    }
    for (const { model } of challengers) board.offer(model);
    return (board.best?.support ?? 0) > champion.support * 1.01;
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
