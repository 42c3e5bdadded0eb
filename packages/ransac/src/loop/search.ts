/** The RANSAC loop: PROSAC's samples, MSAC's score, and local optimisation of each promising model. */
import { indices } from '@geom/core/pooled-arrays.ts';
import type { SearchLimits } from '../options.ts';
import { TUNING } from '../tuning.ts';
import { Optima, type Scored } from './optima.ts';
import { draw, type Random, seededRandom } from './random.ts';
import { countWithin, partitioned, type SquaredErrors } from './rows.ts';
import type { Sampler } from './sampler.ts';
import type { SearchSpace } from './search-space.ts';

const MOST_CHALLENGES = 5;

export class Search<Model> {
  readonly optima: Optima<Model>;
  readonly sampler: Sampler;
  iterations = 0;
  /** False if a limit ended the search first. */
  isConfident = false;
  /** Set if the best model has most rows, and nearly every row is either well within its threshold or far outside. */
  isClearCut = false;
  private readonly space: SearchSpace<Model>;
  private readonly threshold: number;
  private readonly limits: SearchLimits;
  private readonly deadline: number;
  private readonly random: Random;
  private readonly sample: Uint32Array;
  private readonly pace: typeof TUNING.search.pace.plain;

  /** There must be at least a sample's worth of rows. */
  constructor(space: SearchSpace<Model>, sampler: Sampler, threshold: number, limits: SearchLimits) {
    this.space = space;
    this.threshold = threshold;
    this.limits = limits;
    this.pace = TUNING.search.pace[space.hasDegenerateSubsets ? 'degenerate' : 'plain'];
    this.deadline = performance.now() + limits.maxTimeMs;
    this.random = seededRandom(limits.seed, 'samples');
    this.sampler = sampler;
    this.optima = new Optima(space, threshold);
    this.sample = indices(space.sampleSize);
  }

  /**
   * If the best model has long gone unbeaten and `isWorthKeeping`, the search stops short of its confidence.
   */
  run(isWorthKeeping?: (model: Model) => boolean): void {
    const { optima } = this;
    this.isConfident = this.explore(isWorthKeeping);
    for (let round = 0; round < MOST_CHALLENGES && optima.best && this.challenge(optima.best); ) round++;
  }

  /** An all-inlier sample is not enough where the support has several optima: more starts must end in the best one. */
  get isConfirmed(): boolean {
    return this.isClearCut || this.optima.confirmations >= TUNING.search.confirmations;
  }

  /** The first batch always runs, however short the time. */
  get isWithinLimits(): boolean {
    const { deadline, iterations } = this;
    return (
      iterations < this.limits.maxIterations &&
      (deadline === Infinity || iterations === 0 || performance.now() < deadline)
    );
  }

  solve(sample: Uint32Array): readonly Model[] {
    this.iterations++;
    return this.space.solve(sample);
  }

  /** The model of the next batch with the most rough support, if that is above `toBeat`. */
  private bestOfBatch(size: number, toBeat: number): Scored<Model> | undefined {
    const { score } = this.optima;
    const threshold = TUNING.search.rankingMultiple * this.threshold;
    let best: Scored<Model> | undefined;
    for (const end = Math.min(this.iterations + size, this.limits.maxIterations); this.iterations < end; ) {
      this.sampler.fill(this.sample, this.iterations, this.random);
      const models = this.solve(this.sample);
      for (let i = 0; i < models.length; i++) {
        const bar = best ? best.support : toBeat;
        const support = score(models[i], threshold, bar);
        if (support > bar) best = { model: this.space.keep(models[i]), support };
      }
    }
    return best;
  }

  /**
   * Then any start leads to the same rows, and so to the same optimum. That does not hold where a part of those rows fits a
   * whole family of models.
   */
  private leavesNoDoubt(errors: SquaredErrors): boolean {
    if (this.space.hasDegenerateSubsets) return false;
    const { doubtful, mostDoubtful } = TUNING.search;
    const sure = countWithin(errors, doubtful[0] * this.threshold);
    if (TUNING.choice.leastShare * sure < errors.length - sure) return false;
    return countWithin(errors, doubtful[1] * this.threshold) - sure <= mostDoubtful * sure;
  }

  /** Draws samples until a better model is unlikely to exist, which it returns, or until a limit. */
  private explore(isWorthKeeping?: (model: Model) => boolean): boolean {
    const { space, limits, optima, sampler, threshold, pace } = this;
    const { promisingShare, roughMultiple, staleDraws, staleFactor } = TUNING.search;
    const surprise = -Math.log1p(-limits.confidence);
    // A few rows have few samples, and each of them is drawn soon.
    let exhaustive = 10 * surprise;
    for (let i = 0; i < space.sampleSize; i++) exhaustive *= (space.rowCount - i) / (i + 1);
    const drawsFor = ({ model }: Scored<Model>): number => {
      const errors = space.squaredErrors(model, space.rowCount);
      this.isClearCut = this.leavesNoDoubt(errors);
      return Math.min(
        exhaustive,
        sampler.drawsNeeded(errors, roughMultiple * threshold, limits.confidence, limits.maxIterations),
      );
    };
    let [needed, roughBest, staleAt] = [optima.best ? drawsFor(optima.best) : exhaustive, 0, staleDraws];
    const needsConfirming = (): boolean => !this.isConfirmed && this.iterations < pace.confirmingDraws;
    while ((this.iterations < Math.max(needed, limits.minIterations) || needsConfirming()) && this.isWithinLimits) {
      const { best } = optima;
      if (
        this.iterations >= Math.max(staleAt, limits.minIterations) &&
        needed > TUNING.search.affordableDraws &&
        best &&
        isWorthKeeping
      ) {
        if (isWorthKeeping(best.model)) break;
        staleAt *= 2;
      }
      // While no model has more support than its own sample, a near tie is no promise.
      const promising = this.bestOfBatch(
        // Where few samples are needed, most are good, and the best of a few is start enough.
        Math.max(TUNING.search.firstBatch, optima.best ? Math.min(pace.batch, needed / 4) : 0),
        this.isClearCut && best
          ? Math.max(roughBest, best.support)
          : Math.max(promisingShare * roughBest, Math.min(roughBest, 3 * space.sampleSize)),
      );
      if (!promising) continue;
      roughBest = Math.max(roughBest, promising.support);
      const isBest = optima.offer(promising.model);
      // A model as good as one that this many starts have reached would have been reached too.
      if (optima.confirmations >= surprise) needed = 0;
      if (!isBest) continue;
      if (!best || optima.all[0].support > 1.05 * best.support)
        staleAt = Math.max(staleAt, staleFactor * this.iterations);
      needed = drawsFor(optima.all[0]);
    }
    return this.iterations >= needed;
  }

  /**
   * Looks for a better model among the rows that the best one leaves out, and says whether it found a clearly better.
   * Candidates are ranked by their support there alone, where it is not drowned by what they share with the best.
   */
  private challenge(champion: Scored<Model>): boolean {
    const { space, optima, random, sample, sampler } = this;
    const { sampleSize } = space;
    const { mostDraws, challengers: most, leastShare } = TUNING.challenge;
    const reach = TUNING.search.roughMultiple * this.threshold;
    const errors = space.squaredErrors(champion.model, space.rowCount);
    const [inliers, outliers] = partitioned(sampler.order, errors, reach);
    if (inliers.length < sampleSize) return false;

    // The best-scored rows may be those of a smaller structure. One about as large holds at least this share of the others.
    const rivalShare = (TUNING.choice.leastShare * inliers.length) / outliers.length;
    const disjointNeeded = -Math.log1p(-this.limits.confidence) / rivalShare ** sampleSize;
    if (rivalShare >= 1 || outliers.length < sampleSize) return false;
    const draws = Math.min(disjointNeeded, mostDraws);

    const scoreOutliers = space.scorer(outliers.slice().sort());
    const least = leastShare * champion.support;
    const challengers: Scored<Model>[] = [];
    for (let i = 0; i < draws && this.isWithinLimits; i++) {
      const pool = i % 3 === 2 ? outliers.length : sampler.poolSize(4 * i, outliers.length);
      draw(sample, 0, sampleSize, outliers, pool, random);
      for (const model of this.solve(sample)) {
        const toBeat = challengers[most - 1]?.support ?? 0;
        const support = scoreOutliers(model, reach, toBeat);
        if (support <= toBeat || optima.score(model, reach, least) <= least) continue;
        challengers.push({ model: this.space.keep(model), support });
        challengers.sort((a, b) => b.support - a.support).splice(most);
      }
    }
    for (const { model } of challengers) optima.offer(model);
    return optima.all[0].support > champion.support * 1.01;
  }
}
