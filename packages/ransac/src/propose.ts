/** Runs the search on a problem's kernel, at a threshold that suits the noise. */
import type { PackedModel } from '@geom/runtime/definition/parameters.ts';
import { initialModels } from './input/initial.ts';
import type { Random } from './input/random.ts';
import { allRows } from './input/rows.ts';
import { isBetterThanChance, isHopeless } from './judge/chance.ts';
import type { Distance } from './judge/distance.ts';
import type { Hypothesis, Judge } from './judge/judge.ts';
import { searchThreshold } from './judge/thresholds.ts';
import { settled } from './refine/final-fit.ts';
import { KernelSpace } from './search/kernel-space.ts';
import { SampleSolver } from './search/sample-solver.ts';
import { type Sampling, samplingOf } from './search/sampling.ts';
import { Search } from './search/search.ts';
import { TUNING } from './tuning.ts';

export interface Proposals {
  /** The optima that are not far behind, the best supported first. It is empty if no sample gave a model. */
  readonly hypotheses: Hypothesis[];
  /** True if it is empty because even the best supported model is plainly there by chance. */
  readonly isChance: boolean;
  /** That of the last search, in px. */
  readonly threshold: number;
  readonly iterations: number;
  readonly isConfident: boolean;
  /** For a later stage that draws samples of its own. */
  readonly space: KernelSpace;
  readonly sampling: Sampling;
}

/** The search is run again if the noise asks for this many times its threshold. */
const WIDER = 1.5;
/** The unit of work is a solve in closed form, which takes as long as scoring a sample's models on this many matches. */
const MATCHES_PER_WORK = 400;

/** Whether the noise of a robust search's best model asks for a wider threshold than the search had. */
function isRough(judge: Judge, leader: Hypothesis | undefined, threshold: number): leader is Hypothesis {
  const { job, request } = judge;
  return !!leader && request.isRobust && searchThreshold(job, request, judge.noiseOf(leader)) > WIDER * threshold;
}

/** The searches of one call, which share its limits. */
class Searches {
  readonly space: KernelSpace;
  readonly sampling: Sampling;
  private readonly judge: Judge;
  private iterationsSpent = 0;

  constructor(judge: Judge, priorities: Float64Array, distance: Distance, random: Random) {
    const {
      job,
      request,
      matches: { table },
    } = judge;
    const { fit } = job.workspace;
    const { sampleSize } = job.problem;
    this.judge = judge;
    this.space = new KernelSpace(job, table, new SampleSolver(job, table, request.usesHelper, random), distance);
    // A solver that leaves some equations of its sample out gives other models for another order of the matches.
    const turns = this.space.isThorough && sampleSize * fit.dimensions > fit.size ? sampleSize : 1;
    this.sampling = samplingOf(allRows(table.count), sampleSize, priorities, request.limits.seed, random, turns);
  }

  get iterations(): number {
    return this.iterationsSpent;
  }

  /** The logarithm of a model's odds against chance, if it passes the test against chance; or else −Infinity. */
  evidenceOf(model: PackedModel | undefined): number {
    const { judge } = this;
    const hypothesis = judge.assessOnce(model);
    const passes = hypothesis && (!judge.request.isRobust || isBetterThanChance(judge, hypothesis));
    return passes ? hypothesis.inliers.logEvidence : -Infinity;
  }

  /** A search at the threshold for this noise, which may spend `share` of the work that a hopeless call is allowed. */
  search(noise: number | undefined, starts: readonly PackedModel[], share: number): Search<PackedModel> {
    const { job, request } = this.judge;
    const search = new Search(
      this.space,
      this.sampling,
      searchThreshold(job, request, noise),
      request.limits.confidence,
    );
    for (const start of starts) search.offer(start);
    this.run(search, share);
    return search;
  }

  /** With no `share`, only the user's limits end it short of its confidence. */
  run(search: Search<PackedModel>, share?: number): void {
    const { minIterations, maxIterations, deadline } = this.judge.request.limits;
    const { sampleCost, rowCount } = this.space;
    const { leastWork, mostWork } = TUNING.search;
    const ofOthers = this.iterationsSpent - search.iterations;
    const limits = { minIterations: minIterations - ofOthers, maxIterations: maxIterations - ofOthers, deadline };
    const isConvincing = (model: PackedModel): boolean => this.evidenceOf(model) > -Infinity;
    // The budget is one of work, so that a cheap solver, or a short list of matches, gets more samples.
    search.run(
      limits,
      share === undefined
        ? undefined
        : {
            least: leastWork / sampleCost,
            most: (share * mostWork) / (sampleCost + rowCount / MATCHES_PER_WORK),
            isConvincing,
            isSuperseded: (model) =>
              ofOthers === 0 &&
              isRough(this.judge, this.judge.assessOnce(model), search.threshold) &&
              isConvincing(model),
          },
    );
    this.iterationsSpent = ofOthers + search.iterations;
  }
}

function contendersOf({ optima: { all } }: Search<PackedModel>): PackedModel[] {
  return all.filter(({ support }) => support >= TUNING.search.leastShare * all[0].support).map(({ model }) => model);
}

/** The search at the usual threshold. If that ends short of its confidence, a wider one may find what the noise hid from it. */
function firstSearch(searches: Searches, { job, request }: Judge): Search<PackedModel> {
  let best = searches.search(request.noise, request.initial ? initialModels(job, request.initial) : [], 0.6);
  if (best.isConfident || request.noise) return best;
  let [most, threshold] = [searches.evidenceOf(best.optima.best?.model), best.threshold];
  for (const noise of TUNING.search.widerNoises) {
    // The usual threshold suits pixels. In any other unit it is a guess, which even a convincing model does not confirm.
    if (best.isConfident || (most > -Infinity && job.normalisation.unit === 'px')) break;
    if (!(searchThreshold(job, request, noise) > WIDER * threshold)) continue;
    const wider = searches.search(noise, [], 0.2);
    const evidence = searches.evidenceOf(wider.optima.best?.model);
    if (evidence > most) [best, most] = [wider, evidence];
    threshold = wider.threshold;
  }
  return best;
}

/** It also bounds the noise that `judge` allows, where the best supported model shows that clearly. */
export function propose(judge: Judge, priorities: Float64Array, distance: Distance, random: Random): Proposals {
  const { request } = judge;
  const searches = new Searches(judge, priorities, distance, random);
  let search = firstSearch(searches, judge);
  let leader = judge.assessOnce(search.optima.best?.model);
  let earlier: PackedModel[] = [];
  if (isRough(judge, leader, search.threshold) && !isHopeless(judge, leader)) {
    const { model, sigma } = settled(judge, leader);
    earlier = [model, ...contendersOf(search)];
    search = searches.search(sigma, [model], 0.2);
  }
  if (request.limits.isPatient && !search.isConfident) searches.run(search);

  const models = [...contendersOf(search), ...earlier];
  leader = judge.assessOnce(models[0]);
  const { threshold } = search;
  // Near the truth, a model with no peak of its own could otherwise win by taking the near misses for a wide noise.
  if (leader?.inliers.isSharp) judge.limitNoise(Math.max(2 * judge.noiseOf(leader), threshold / 2));
  const { space, sampling, iterations } = searches;
  const isChance = leader !== undefined && !search.isConfident && isHopeless(judge, leader);
  const hypotheses = isChance ? [] : [...(leader ? [leader] : []), ...judge.assessAll(models.slice(1))];
  const isConfident = search.isConfident || request.limits.maxIterations === 0;
  return { hypotheses, isChance, threshold, iterations, isConfident, space, sampling };
}
