/**
 * The RANSAC loop. It draws samples in small batches, and gives the best model of each batch to local optimisation. It
 * knows no geometry, and gives no verdict: what it returns is every optimum that it met.
 */
import { indices } from '@geom/core/pooled-arrays.ts';
import { draw } from '../input/random.ts';
import type { SearchLimits } from '../options.ts';
import { TUNING } from '../tuning.ts';
import { Champion, SPARE } from './champion.ts';
import { optimised, type Scored } from './local-optimisation.ts';
import { Optima } from './optima.ts';
import type { PairTest } from './prosac.ts';
import type { Sampling } from './sampling.ts';
import type { SearchSpace } from './search-space.ts';

/**
 * Where a batch draws its samples:
 * - `all`: from all matches, the most promising first.
 * - `inliers`: from the best model's inliers. Nearly every such sample is sound, and starts near another optimum.
 * - `core`: the same, judged at a narrow threshold. A loose fit to two surfaces can hide a close fit to one.
 * - `outliers`: from the other matches. The most promising ones may all lie on a small moving object.
 */
export type Source = 'all' | 'inliers' | 'core' | 'outliers';

type Limits = Pick<SearchLimits, 'minIterations' | 'maxIterations' | 'deadline'>;

/** When a search may give up short of its confidence. */
export interface Budget<Model> {
  /** Where the confidence takes very many samples, the search ends once its best model has long gone unbeaten, and convinces. */
  isConvincing(model: Model): boolean;
  /** It ends then whatever the confidence takes, if that model's noise calls for another search at a wider threshold. */
  isSuperseded(model: Model): boolean;
  /** It draws at least so many samples before that. */
  readonly least: number;
  /** With no such model, it ends after this many samples. */
  readonly most: number;
}

/** A best model that gains this much is taken to be another answer, and one that gains less than the second is the same. */
const CLEAR_GAIN = 1.05;
const LEAST_GAIN = 1.01;
const FIRST_BATCH = 4;
const NO_CHAMPION = { inliers: new Uint32Array(0), outliers: new Uint32Array(0) };
/** A crowded model is sampled first whatever else there is, so the search goes on this many times as long before it gives up. */
const CROWDED_FACTOR = 4;

export class Search<Model> {
  readonly optima: Optima<Model>;
  readonly threshold: number;
  /** Samples solved. */
  iterations = 0;
  /** False if a limit ended the search first, or if it gave up. */
  isConfident = false;
  private readonly space: SearchSpace<Model>;
  private readonly sampling: Sampling;
  private readonly confidence: number;
  private readonly pace: typeof TUNING.search.pace.plain;
  private readonly sample: Uint32Array;
  private readonly secondSample: Uint32Array;
  /** For each source: the samples drawn from it, and the most support that one's model had before optimisation. */
  private readonly draws = { all: 0, inliers: 0, core: 0, outliers: 0 };
  private readonly roughBest = { all: 0, inliers: 0, core: 0, outliers: 0 };
  private champion: Champion<Model> | undefined;
  private lastClearGain = 0;
  /** The least support of interest, for each match that samples are drawn from. */
  private leastShare = 0;
  private readonly knownEnd = (model: Model, support: number): Scored<Model> | undefined =>
    this.optima.near(model, support);

  /** There must be at least a sample's worth of matches. */
  constructor(space: SearchSpace<Model>, sampling: Sampling, threshold: number, confidence: number) {
    this.space = space;
    this.sampling = sampling;
    this.threshold = threshold;
    this.confidence = confidence;
    this.optima = new Optima(space, threshold);
    this.pace = TUNING.search.pace[space.degeneracy];
    this.sample = indices(space.sampleSize);
    this.secondSample = indices(space.sampleSize);
  }

  /** Optimises a model that came from elsewhere. */
  offer(model: Model): void {
    this.optimise({ model, support: this.space.roughSupport(model, this.threshold, 0) }, this.threshold, true);
  }

  /** Draws until more samples are unlikely to change the answer, or until a limit. */
  run(limits: Limits, budget?: Budget<Model>): void {
    const { optima, draws } = this;
    const { schedule, staleFactor, affordableSamples } = TUNING.search;
    const { patience } = this.pace;
    const contestedPatience = this.pace.contestedPatience / Math.sqrt(this.space.sampleCost);
    const listed = this.sampling.subsets?.draws ?? Infinity;
    // With a smaller share of inliers than this root, not one sample of the whole run is likely to be sound.
    const mostSamples = Math.min(limits.maxIterations, budget?.most ?? Infinity);
    // Listing the samples, or testing their pairs, finds smaller ones.
    const isBlind = listed === Infinity && !this.space.pairTest;
    this.leastShare = isBlind ? TUNING.search.leastSupport * mostSamples ** (-1 / this.space.sampleSize) : 0;
    // An optimum as easy to reach as the best one would have been missed with the probability e^(−arrivals). Even a
    // chance model has been reached once, so one arrival shows nothing.
    const arrivalsToExceed = Math.max(1, -Math.log1p(-this.confidence));
    let nextReview = patience;
    let owed: Source | undefined;
    for (let turn = 0; this.isWithin(limits); turn++) {
      this.drawBatch(
        owed ?? schedule[turn % schedule.length],
        Math.min(limits.maxIterations, Math.max(listed, limits.minIterations)),
      );
      const { champion, iterations } = this;
      const needed = champion?.drawsNeeded ?? Infinity;
      const arrivals = champion?.isCrowded ? 0 : (optima.best?.arrivals ?? 0);
      this.isConfident = draws.all >= Math.min(listed, needed) || arrivals > arrivalsToExceed;
      if (iterations < limits.minIterations) continue;
      if (draws.all >= listed) return;
      const mayGiveUp = budget !== undefined && needed > affordableSamples;
      if (mayGiveUp && iterations >= budget.most) return;
      if (!champion) continue;
      const isUnbeaten = iterations >= staleFactor * this.lastClearGain;
      const isStale =
        isUnbeaten && iterations >= nextReview && (iterations >= contestedPatience || !optima.isContested);
      const isConfirmed = (this.isConfident || isStale) && this.isConfirmed(champion, arrivals);
      this.isConfident ||= isConfirmed && budget !== undefined;
      const isSettled = this.isConfident && (isStale || isConfirmed);
      // Past its patience or its budget, the search goes on only for the confidence, which only samples of all matches raise.
      const isSpent = budget && (iterations >= budget.most || (isUnbeaten && iterations >= contestedPatience));
      owed = isSettled ? this.sourceOwed(champion) : isSpent ? 'all' : undefined;
      if (isSettled && !owed) return;
      if (isSettled || !isStale) continue;
      if (
        mayGiveUp &&
        iterations >= budget.least * (champion.isCrowded ? CROWDED_FACTOR : 1) &&
        budget.isConvincing(champion.model)
      )
        return;
      if (budget?.isSuperseded(champion.model)) return;
      nextReview = 1.5 * iterations;
    }
  }

  /** One sound sample is not enough where the support has several optima: more starts must have ended in the best one. */
  private isConfirmed(champion: Champion<Model>, arrivals: number): boolean {
    return champion.isClearCut || (arrivals > this.pace.confirmations && !this.optima.isContested);
  }

  /** A source that has not yet had the samples that it takes to find a structure which the others would miss. */
  private sourceOwed(champion: Champion<Model>): Source | undefined {
    if (champion.canDrawFrom('core') && this.draws.core < this.pace.coreDraws) return 'core';
    return this.draws.outliers < champion.outlierDrawsNeeded ? 'outliers' : undefined;
  }

  /** The first batch always runs, however short the time. */
  private isWithin({ maxIterations, deadline }: Limits): boolean {
    const { iterations } = this;
    return iterations < maxIterations && (deadline === Infinity || iterations === 0 || performance.now() < deadline);
  }

  private fill(sample: Uint32Array, source: Source, test: PairTest | undefined): Uint32Array {
    const { inliers, outliers } = this.champion ?? NO_CHAMPION;
    const { prosac, subsets, random } = this.sampling;
    const drawn = this.draws[source]++;
    if (source === 'all' && subsets) subsets.next(sample, Math.floor(drawn / subsets.count));
    else if (source === 'all') prosac.fill(sample, drawn, random, prosac.order, test);
    else if (source === 'outliers') prosac.fill(sample, drawn, random, outliers, test);
    else draw(sample, 0, sample.length, inliers, inliers.length, random);
    this.iterations++;
    return sample;
  }

  /** The model with the most support, if that is above `bar`, of the samples up to number `end`. Scoring may give up below `floor`. */
  private bestOfBatch(
    source: Source,
    end: number,
    threshold: number,
    bar: number,
    floor: number,
  ): Scored<Model> | undefined {
    const { space } = this;
    const test = space.pairTest?.(this.threshold);
    let best: Scored<Model> | undefined;
    while (this.iterations < end) {
      const sample = this.fill(this.sample, source, test);
      const models =
        space.solvesPairs && space.solvePair && this.iterations < end
          ? space.solvePair(sample, this.fill(this.secondSample, source, test))
          : space.solve(sample);
      for (let i = 0; i < models.length; i++) {
        const toBeat = best ? best.support : bar;
        const support = space.roughSupport(models[i], threshold, Math.max(toBeat, floor));
        if (!space.hasSpareMatches) this.optima.add({ model: space.keep(models[i]), support }, true);
        if (support > toBeat) best = { model: space.keep(models[i]), support };
      }
    }
    return best;
  }

  /** The batch ends at sample number `most`, if not before. */
  private drawBatch(wanted: Source, most: number): void {
    const { space, optima, champion, iterations, roughBest } = this;
    const { batchGrowth, outlierShare, coreMultiple } = TUNING.search;
    const { batch, promisingShare } = this.pace;
    const source = champion?.canDrawFrom(wanted) ? wanted : 'all';
    const threshold = source === 'core' ? coreMultiple * this.threshold : this.threshold;
    // Where few samples are needed, most are sound, and the best of a few is start enough.
    const size = champion
      ? Math.min(batch + batchGrowth * iterations, source === 'core' ? Infinity : champion.drawsNeeded / 4)
      : 0;
    const pool = source === 'all' ? this.sampling.prosac.poolSize(this.draws.all, space.rowCount) : 0;
    const floor = champion ? this.leastShare * pool : 0;
    // Until some model has inliers well beyond its own sample, only a new best is worth optimising.
    const promising = Math.max(
      promisingShare * roughBest[source],
      Math.min(roughBest[source], Math.max(floor, SPARE * space.sampleSize)),
    );
    const least =
      source === 'outliers' ? outlierShare * roughBest.all : champion?.isClearCut ? (optima.best?.support ?? 0) : 0;
    const start = this.bestOfBatch(
      source,
      Math.min(iterations + 2 * Math.round(Math.max(FIRST_BATCH, size) / 2), most),
      threshold,
      Math.max(promising, least),
      floor,
    );
    if (!start) return;
    roughBest[source] = Math.max(roughBest[source], start.support);
    this.optimise(start, threshold, source === 'all');
  }

  /** `start` has its support at `threshold`, which it is optimised at too. */
  private optimise(start: Scored<Model>, threshold: number, isIndependent: boolean): void {
    const { space, optima } = this;
    const { best } = optima;
    const isUsual = threshold === this.threshold;
    const toBeat = best && (isUsual ? best.support : space.roughSupport(best.model, threshold, 0));
    const { model, support: own } = optimised(
      space,
      start,
      threshold,
      toBeat ?? 0,
      isUsual ? this.knownEnd : undefined,
    );
    const support = isUsual ? own : space.support(model, this.threshold);
    if (!optima.add({ model, support }, isIndependent)) return;
    space.onBest(model);
    if (best && support < LEAST_GAIN * best.support) return;
    if (!best || support > CLEAR_GAIN * best.support) this.lastClearGain = this.iterations;
    this.champion = new Champion(space, this.sampling, model, this.threshold, this.confidence);
  }
}
