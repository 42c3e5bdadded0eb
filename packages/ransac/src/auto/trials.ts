/** Fits every candidate to the same rows, and measures their one noise. */
import type { MatchList } from '@geom/runtime/match-list.ts';
import { estimateWith } from '../estimate.ts';
import { type EstimateOptions, scoresOf } from '../options.ts';
import type { EstimateResult } from '../result.ts';
import type { Candidate } from './candidates.ts';
import { isCopy, noiseOf, noiseOfFew, shareWithin, type Trial, trialOf } from './criterion.ts';

export interface Contest {
  readonly trials: Trial[];
  readonly noise: number;
  /** How many of the rows an epipolar model may have taken in by chance. */
  readonly chanceRows: number;
  /** How many of all the rows are right, as far as is known. */
  readonly expectedInliers: number;
  /** The results on all rows so far, failures included. */
  readonly results: Map<Candidate, EstimateResult>;
  /** Samples solved on a part of the rows. */
  readonly iterations: number;
}

/** Up to this many matches, every candidate is fitted to them all. */
const MOST_FITTED_BY_ALL = 40;
const OPENING_ROWS = 500;
const PART_ITERATIONS = 2000;
const MOST_TRIAL_ROWS = 200;
/** Nearly all of a trial's rows are right, so a candidate that suits them is found in few samples. */
const TRIAL_ITERATIONS = 40;
/** The share of wrong rows that a free epipole takes in, besides the two that fix it. */
const CHANCE_SHARE = 0.04;

function pick({ values, width }: MatchList, rows: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(rows.length * width);
  for (let i = 0; i < rows.length; i++) picked.set(values.subarray(rows[i] * width, (rows[i] + 1) * width), i * width);
  return picked;
}

export const isVerified = ({ warnings }: EstimateResult): boolean =>
  !warnings.some(({ code }) => code === 'unverified');

/** Each candidate gets all the rows. The noise comes from those that keep most of them. */
function contestOfFew(candidates: readonly Candidate[], list: MatchList, options: EstimateOptions): Contest {
  const results = new Map(
    candidates.map((candidate) => [candidate, estimateWith(candidate.problem, list.values, options)]),
  );
  const all = [...results].flatMap(([candidate, result]) =>
    result.success ? [trialOf(candidate, result, list.values)] : [],
  );
  // A model with nothing left to check it fits any rows, so it says nothing against one that is verified.
  const trials = all.some(({ result }) => isVerified(result)) ? all.filter(({ result }) => isVerified(result)) : all;
  const most = Math.max(...trials.map(({ result }) => result.inliers.length));
  const noise = noiseOfFew(trials.filter(({ result }) => result.inliers.length >= 0.8 * most));
  const usable = trials.map((trial) => ({
    ...trial,
    squaredErrors: Float64Array.from(list.usable, (row) => trial.squaredErrors[row]),
  }));
  const chanceRows = Math.min(2, Math.floor(list.usable.length / 8));
  return {
    trials: usable,
    noise: Number(options.noisePx ?? noise),
    chanceRows,
    expectedInliers: most,
    results,
    iterations: 0,
  };
}

/** The most general candidate, and should that fail, the simplest of its kind and the most general of each other kind. */
function openers(candidates: readonly Candidate[]): Candidate[] {
  const isFirstOfKind = (at: number): boolean => candidates[at].equations !== candidates[at - 1]?.equations;
  const simplest = candidates.findLast(({ equations }) => equations === candidates[0].equations);
  return candidates.filter((candidate, at) => isFirstOfKind(at) || candidate === simplest);
}

/** At most `most` of the rows, evenly spaced. */
function spaced(rows: ArrayLike<number>, most: number): number[] {
  const count = Math.min(rows.length, most);
  return Array.from({ length: count }, (_, i) => rows[Math.floor((i * rows.length) / count)]);
}

interface Opening {
  readonly trial: Trial;
  /** The rows that it was given. */
  readonly list: MatchList;
}

/** A part of many rows is enough to start from, if it holds plenty of right ones. */
function openOnPart(candidate: Candidate, list: MatchList, options: EstimateOptions): Opening | undefined {
  if (list.usable.length < 2 * OPENING_ROWS) return undefined;
  const rows = spaced(list.usable, OPENING_ROWS);
  const part = { values: pick(list, rows), width: list.width, usable: Uint32Array.from(rows.keys()) };
  const scores = scoresOf(options, list.values.length / list.width);
  const limits = { minIterations: 0, maxIterations: PART_ITERATIONS, includePoints: false };
  const result = estimateWith(candidate.problem, part.values, {
    ...options,
    ...limits,
    scores: scores && rows.map((row) => scores[row]),
  });
  const isPlenty = result.success && result.inliers.length >= MOST_TRIAL_ROWS / 2;
  return isPlenty ? { trial: trialOf(candidate, result, part.values), list: part } : undefined;
}

function open(
  candidates: readonly Candidate[],
  list: MatchList,
  options: EstimateOptions,
  results: Contest['results'],
): Opening | undefined {
  const onPart = openOnPart(candidates[0], list, options);
  if (onPart) return onPart;
  for (const candidate of openers(candidates)) {
    const result = estimateWith(candidate.problem, list.values, options);
    results.set(candidate, result);
    if (result.success) return { trial: trialOf(candidate, result, list.values), list };
  }
  return undefined;
}

/** One search finds the right rows and their noise. The other candidates are fitted to some of those. */
function contestOfMany(candidates: readonly Candidate[], all: MatchList, options: EstimateOptions): Contest {
  const results = new Map<Candidate, EstimateResult>();
  const { trial: opening, list } = open(candidates, all, options, results) ?? {};
  if (!opening || !list) return { trials: [], noise: 0, chanceRows: 0, expectedInliers: 0, results, iterations: 0 };

  const { inliers, stats } = opening.result;
  const rows = spaced(inliers, MOST_TRIAL_ROWS);
  const values = pick(list, rows);
  const trials: Trial[] = [{ ...opening, squaredErrors: Float64Array.from(rows, (row) => opening.squaredErrors[row]) }];
  const noise = Number(options.noisePx ?? noiseOf(opening));
  // A special case of a homography cannot explain what the homography does not.
  const isHopeless = ({ problem }: Candidate): boolean =>
    problem.modelFields.includes('H') &&
    trials.some(
      (trial) =>
        trial.candidate.problem.modelFields.includes('H') && shareWithin(trial, 10 * noise) < 0.6 && !isCopy(trial),
    );
  let iterations = list === all ? 0 : stats.iterations;
  for (const candidate of candidates.filter((other) => other !== opening.candidate && !results.has(other))) {
    if (isHopeless(candidate)) continue;
    const result = estimateWith(candidate.problem, values, {
      ...options,
      // A map's errors hold the noise of both images, in two directions.
      threshold: candidate.equations === opening.candidate.equations ? stats.thresholdPx : undefined,
      scores: undefined,
      includePoints: false,
      minIterations: 0,
      maxIterations: TRIAL_ITERATIONS,
    });
    iterations += result.stats.iterations;
    if (result.success) trials.push(trialOf(candidate, result, values));
  }
  const chanceInliers = 2 + CHANCE_SHARE * (list.usable.length - inliers.length);
  return {
    trials,
    noise,
    chanceRows: Math.round(rows.length * Math.min(0.25, chanceInliers / inliers.length)),
    expectedInliers: (inliers.length * all.usable.length) / list.usable.length,
    results,
    iterations,
  };
}

/** `options` must ask for the errors. */
export function runContest(candidates: readonly Candidate[], list: MatchList, options: EstimateOptions): Contest {
  return (list.usable.length <= MOST_FITTED_BY_ALL ? contestOfFew : contestOfMany)(candidates, list, options);
}
