/** The searches of many rows: a first one, and others that differ from it if that one leaves room for doubt. */
import type { PackedModel } from '@geom/runtime/definition/parameters.ts';
import type { Job } from '@geom/runtime/job.ts';
import { type DominantPlane, dominantPlaneOf } from '../fitting/dominant-plane.ts';
import type { RowSet } from '../fitting/row-set.ts';
import { SampleSolver } from '../fitting/sample-solver.ts';
import type { Scored } from '../loop/optima.ts';
import { allRows, partitioned } from '../loop/rows.ts';
import { Sampler } from '../loop/sampler.ts';
import { Search } from '../loop/search.ts';
import type { Request, SearchLimits } from '../options.ts';
import { TUNING } from '../tuning.ts';
import { isBetterThanChance } from '../verdict/chance.ts';
import { measuredNoise, type NoiseLimits } from './final-fit.ts';
import { KernelEstimator } from './kernel-estimator.ts';
import { searchParallax } from './plane-and-parallax.ts';
import { type Plausibility, plausibilityOf } from './plausibility.ts';
import { weighRows } from './row-weights.ts';

export interface Searched {
  /** The best model of each search, and the other optima that came close. Both are empty if no sample gave a model. */
  readonly winners: PackedModel[];
  readonly others: PackedModel[];
  /** The threshold, in px, that suits the noise. */
  readonly threshold: number;
  /** The plane that holds most of the first winner's inliers, and the model that the rows off it suggest. */
  readonly plane?: DominantPlane;
  readonly withParallax?: PackedModel;
  readonly trust: Float64Array;
  readonly plausibility?: Plausibility;
  readonly iterations: number;
  readonly isConfident: boolean;
}

/** The usual threshold, or one that suits the noise if that is wider. */
function thresholdFor({ workspace: { fit } }: Job, sigma = 0): number {
  const { threshold, thresholdDeviations } = TUNING.search;
  return Math.max(
    threshold[fit.noisyDimensions === 1 ? 'line' : 'point'],
    thresholdDeviations * Math.sqrt(fit.noisyDimensions) * sigma,
  );
}

/** Whether the search reached its confidence, confirmed its best optimum, and met no distant one about as good. */
function leavesLittleDoubt({ workspace: { fit } }: Job, search: Search<PackedModel>): boolean {
  const [best, ...others] = search.optima.all;
  const competes = ({ model, support }: Scored<PackedModel>): boolean =>
    support >= TUNING.search.confirmingShare * best.support &&
    (fit.parameters.degreesBetween(model, best.model) ?? 0) > TUNING.restarts.sureDegrees;
  return search.isConfident && search.isConfirmed && !others.some(competes);
}

export function searchRows(job: Job, rows: RowSet, request: Request, noiseLimits: NoiseLimits): Searched {
  const { fit } = job.workspace;
  const { sampleSize } = job.problem;
  const { limits, threshold: given, noise } = request;
  const { priorities, trust } = weighRows(job, rows, request.scores);
  const solver = new SampleSolver(job, rows.table, request.usesHelper, limits.seed);
  const estimator = new KernelEstimator(fit, solver, sampleSize, rows.table);
  const sampler = new Sampler(allRows(rows.table.count), sampleSize, priorities);
  const deadline = performance.now() + limits.maxTimeMs;
  // A threshold that the user gives is often a generous one, so it only bounds ours.
  const bounded = (threshold: number): number =>
    Math.min(Math.max(threshold, (given ?? 0) / 4), 1.5 * (given ?? Infinity));
  let iterations = 0;

  function searchAt(
    threshold: number,
    seed: number,
    most: number,
    start?: PackedModel,
    own = sampler,
  ): Search<PackedModel> {
    const left: SearchLimits = {
      ...limits,
      seed,
      minIterations: Math.max(0, limits.minIterations - iterations),
      maxIterations: Math.min(most, limits.maxIterations - iterations),
      maxTimeMs: deadline - performance.now(),
    };
    solver.best = undefined;
    const search = new Search(estimator, own, threshold, left);
    if (start) search.optima.offer(start);
    search.run(limits.isPatient ? undefined : (model) => isBetterThanChance(job, model, rows, threshold));
    return search;
  }
  const hasTimeLeft = (): boolean =>
    iterations < limits.maxIterations && (deadline === Infinity || performance.now() < deadline);

  const firstThreshold = bounded(thresholdFor(job, noise));
  const first = searchAt(firstThreshold, limits.seed, Infinity);
  const { best } = first.optima;
  if (!best)
    return {
      winners: [],
      others: [],
      threshold: firstThreshold,
      trust,
      iterations: first.iterations,
      isConfident: first.isConfident,
    };
  const sigma = measuredNoise(job, rows, best.model, firstThreshold, noiseLimits);
  const threshold = bounded(thresholdFor(job, sigma));
  const plane = dominantPlaneOf(job, rows, best.model, sigma, limits.seed);
  const withParallax = plane && searchParallax(job, rows, plane, best.model, first, limits);
  iterations = first.iterations;

  const { all } = first.optima;
  const winners = [all[0].model];
  const others = all
    .slice(1)
    .filter(({ support }) => support > TUNING.choice.leastShare * all[0].support)
    .map(({ model }) => model);
  const { multiples, draws, agreeingDegrees, agreeing } = TUNING.restarts;
  // The first search goes by the rows alone, so that an unusual lens that they favour is among the candidates.
  const plausibility = plausibilityOf(job);
  estimator.plausibility = plausibility;
  const isSure = leavesLittleDoubt(job, first);
  if (withParallax) others.push(withParallax);
  let { isConfident } = first;
  // A loose fit that spans two surfaces can have more support than a close fit to either. Two views have the restarts.
  if (!first.isClearCut && !estimator.hasDegenerateSubsets && hasTimeLeft()) {
    const [inliers] = partitioned(sampler.order, estimator.squaredErrors(best.model, rows.table.count), threshold);
    if (inliers.length > 3 * sampleSize) {
      const { multiple, draws } = TUNING.inner;
      const among = new Sampler(inliers, sampleSize, undefined);
      const inner = searchAt(multiple * threshold, limits.seed + 0.5, draws, undefined, among);
      iterations += inner.iterations;
      others.push(...inner.optima.all.slice(0, 2).map(({ model }) => model));
    }
  }
  for (let round = 0; round < multiples.length && !isSure && hasTimeLeft(); round++) {
    const own = multiples[round] * threshold;
    const search = searchAt(
      own,
      limits.seed + (round + 1) / 64,
      draws,
      round === 0 && threshold > firstThreshold ? winners[0] : undefined,
    );
    iterations += search.iterations;
    const [winner, second] = search.optima.all;
    if (!winner) continue;
    winners.push(winner.model);
    if (second) others.push(second.model);
    const near = winners.filter((model) => (fit.parameters.degreesBetween(model, winner.model) ?? 0) < agreeingDegrees);
    if (near.length >= agreeing && 2 * near.length > winners.length) {
      isConfident = true;
      break;
    }
  }
  return {
    winners,
    others,
    threshold,
    plane,
    withParallax,
    trust,
    plausibility,
    iterations,
    isConfident,
  };
}
