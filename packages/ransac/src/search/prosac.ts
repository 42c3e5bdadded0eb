import { indices } from '@geom/core/pooled-arrays.ts';
import { draw, type Random } from '../input/random.ts';
import type { SquaredErrors } from '../input/rows.ts';
import { byFallingScore } from '../input/sorting.ts';
import { TUNING } from '../tuning.ts';

/** Whether two matches can both be right, where that can be told without a model. */
export type PairTest = (a: number, b: number) => boolean;

const MOST_PAIR_TESTS = 300;

/** A power costs as much as drawing a sample, so the first ones are kept. */
const growths = new Float32Array(4096);

function growthAfter(draws: number): number {
  if (draws >= growths.length) return draws ** TUNING.search.growthPower;
  growths[draws] ||= draws ** TUNING.search.growthPower;
  return growths[draws];
}

function differ(scores: Float64Array): boolean {
  for (let i = 1; i < scores.length; i++) if (scores[i] !== scores[0]) return true;
  return false;
}

/** PROSAC (Chum and Matas, 2005): draws from a pool of the best-scored rows that grows with each draw, and knows when to stop. */
export class Prosac {
  /** Best first. */
  readonly order: Uint32Array;
  readonly isGuided: boolean;
  private readonly sampleSize: number;
  /** Scratch: how many of the best so many rows are inliers. */
  private readonly inliersAmongBest: Uint32Array;

  /** Rows of equal score keep the order that they have in `rows`, which lists each row once. */
  constructor(rows: Uint32Array, sampleSize: number, scores: Float64Array | undefined) {
    this.sampleSize = sampleSize;
    this.isGuided = scores !== undefined && differ(scores);
    this.order = scores && this.isGuided ? byFallingScore(rows, scores) : rows;
    this.inliersAmongBest = indices(rows.length + 1);
  }

  /** How many of `count` rows, best first, draw number `iteration` picks from. */
  poolSize(iteration: number, count: number): number {
    if (!this.isGuided) return count;
    const grown = 2 * this.sampleSize + 4 + TUNING.search.growth * growthAfter(iteration);
    return Math.min(count, Math.ceil(grown * Math.max(1, count / 2000)));
  }

  /** Draws from `order`, which lists some of the matches, best first. With `test`, it looks for matches that pass in pairs. */
  fill(sample: Uint32Array, iteration: number, random: Random, order: Uint32Array, test?: PairTest): void {
    const isUniform = iteration % TUNING.search.uniformPeriod === TUNING.search.uniformPeriod - 1;
    const pool = isUniform ? order.length : this.poolSize(iteration, order.length);
    draw(sample, 0, sample.length, order, pool, random);
    for (let i = 1; test && i < sample.length; i++) {
      // The pool is read in turn from a random place. If no match passes, the sample keeps the one that it has.
      const start = (random() * pool) | 0;
      for (let tried = 0, end = Math.min(pool, MOST_PAIR_TESTS); tried < end; tried++) {
        const row = order[(start + tried) % pool];
        let passed = 0;
        while (passed < i && row !== sample[passed] && test(sample[passed], row)) passed++;
        if (passed < i) continue;
        const place = sample.indexOf(row, i);
        if (place >= 0) sample[place] = sample[i];
        sample[i] = row;
        break;
      }
    }
  }

  /** After how many draws a model as good as the one with these errors would have been found. */
  drawsNeeded(squaredErrors: SquaredErrors, threshold: number, confidence: number): number {
    const { order, sampleSize, inliersAmongBest } = this;
    for (let i = 0; i < order.length; i++) {
      inliersAmongBest[i + 1] = inliersAmongBest[i] + +(squaredErrors[order[i]] <= threshold * threshold);
    }
    const overallShare = inliersAmongBest[order.length] / order.length;
    const hitChance = (pool: number): number => {
      const inliers = Math.min(inliersAmongBest[pool], TUNING.search.mostEnrichment * overallShare * pool);
      let chance = TUNING.search.goodSampleShare;
      for (let i = 0; i < sampleSize; i++) chance *= Math.max(0, inliers - i) / (pool - i);
      return chance;
    };
    // A draw that hits with the chance h takes −ln(1 − h) off the surprise of missing every time.
    const hitsOf = (pool: number): number => -Math.log1p(-hitChance(pool));
    const uniformHits = hitsOf(order.length) / TUNING.search.uniformPeriod;
    if (!this.isGuided) return Math.ceil(-Math.log1p(-confidence) / Math.abs(hitsOf(order.length)));
    let hitsMissing = -Math.log1p(-confidence);
    let draws = 0;
    for (let pool = 0; hitsMissing > 0 && pool < order.length; ) {
      const stride = 1 + Math.floor(draws / 4);
      pool = this.poolSize(draws, order.length);
      hitsMissing -= stride * (uniformHits + hitsOf(pool) * (1 - 1 / TUNING.search.uniformPeriod));
      draws += stride;
    }
    // From then on, every draw is uniform.
    return hitsMissing > 0 ? draws + hitsMissing / Math.abs(hitsOf(order.length)) : draws;
  }
}
