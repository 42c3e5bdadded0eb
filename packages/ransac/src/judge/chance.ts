/** The one test against chance: whether wrong matches would rarely give any model as much support (a contrario). */
import { doubles } from '@geom/core/pooled-arrays.ts';
import type { PackedModel } from '@geom/runtime/definition/parameters.ts';
import type { Job } from '@geom/runtime/job.ts';
import type { RowTable } from '@geom/runtime/kernel/row-table.ts';
import type { MatchSet } from '../input/match-set.ts';
import { firstRowOfEachPoint } from '../input/repeats.ts';
import { countWithin } from '../input/rows.ts';
import { TUNING } from '../tuning.ts';
import type { Hypothesis, Judge } from './judge.ts';

/** The support is counted within these shares of the largest error of an inlier. */
const LEVELS = [1, 1 / 2, 1 / 4];
/** A minimal sample has about so many models. */
const MODELS_OF_A_SAMPLE = 4;
/** Mismatched pairs for the first looks, which settle clear cases, and for a close one. */
const FIRST_PAIR_COUNTS = [32, 512];
const SECOND_PAIR_COUNT = 2048;
/** In the logarithm of the false alarms: a second look that is further than this from the limit is the last. */
const CLOSE_CALL = 20;
const PAIR_COUNT = 16_384;
/** Below the error of this many of the closest pairs, their share is extrapolated. */
const RELIABLE_HITS = 16;

export function logChoose(n: number, k: number): number {
  let sum = 0;
  for (let i = 0; i < k; i++) sum += Math.log(Math.max(1, n - i) / (i + 1));
  return sum;
}

/** Chernoff's bound on the logarithm of the chance of `hits` or more in `trials`. */
export function logTail(trials: number, hits: number, chance: number): number {
  if (!(hits > trials * chance)) return 0;
  const misses = trials - hits;
  return (
    hits * Math.log((trials * chance) / hits) + (misses > 0 ? misses * Math.log((trials * (1 - chance)) / misses) : 0)
  );
}

/** The squared errors of up to `wanted` wrong matches: each pairs one match's point with another's partner. */
function mismatchedErrors(
  { workspace: { fit, rows } }: Job,
  model: PackedModel,
  source: RowTable,
  wanted: number,
): Float64Array {
  const { machine, count } = source;
  const { top } = machine;
  const errors = fit.squaredErrors(model, source.mismatched(rows.partnerCells, Math.min(wanted, count * (count - 1))));
  machine.top = top;
  return errors;
}

/** The `count` least of the values, rising. */
function smallest(values: Float64Array, count: number): Float64Array {
  const least = doubles(count).fill(Infinity);
  for (let i = 0; i < values.length; i++) {
    if (!(values[i] < least[count - 1])) continue;
    let at = count - 1;
    for (; at > 0 && least[at - 1] > values[i]; at--) least[at] = least[at - 1];
    least[at] = values[i];
  }
  return least;
}

/**
 * How likely a wrong match is to have an error below a limit. It is measured by pairing each point with other matches'
 * partners, so it reflects how the points are spread, and a model that fits anything gains nothing.
 */
export function chanceOfFitting(
  job: Job,
  model: PackedModel,
  source: RowTable,
  wanted: number,
): (limit: number) => number {
  const { fit } = job.workspace;
  const errors = mismatchedErrors(job, model, source, wanted);
  const total = errors.length;
  let reliable = Math.min(RELIABLE_HITS, Math.ceil(total / 4));
  const closest = smallest(errors, reliable);
  while (reliable > 0 && closest[reliable - 1] === Infinity) reliable--;
  return (limit) => {
    const hits = countWithin(errors, limit);
    if (hits >= reliable) return Math.min(1, (hits + 1) / total);
    const extrapolated = reliable * ((limit * limit) / closest[reliable - 1]) ** (fit.dimensions / 2);
    return Math.max(extrapolated, hits - 2) / total;
  };
}

/** One match of each point. Matches that share a point would make wrong ones look as if they often fit. */
function oneMatchOfEachPoint({ table, sharedPoints }: MatchSet, most: number): RowTable {
  if (sharedPoints.length === 0) return table;
  const rows = firstRowOfEachPoint(sharedPoints, table.count);
  return rows.length < RELIABLE_HITS ? table : table.subset(rows.subarray(0, most));
}

function cappedSum(values: Float64Array, cap: number): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += Math.min(values[i], cap);
  return sum;
}

/** The logarithm of the number of models as good that wrong matches would give. Far from the limit, it is only rough. */
function logFalseAlarmsOf({ job, matches }: Judge, { model, squaredErrors, inliers }: Hypothesis): number {
  const { fit } = job.workspace;
  const { table, sharedPoints, shares } = matches;
  const points = cappedSum(shares, 1);
  // Any this many matches fit some model, or several.
  const free = Math.min(
    fit.size / fit.dimensions,
    Math.max(job.problem.sampleSize, job.workspace.definition.helper?.sampleSize ?? 0),
  );
  const logModels = logChoose(table.count, Math.ceil(free)) + Math.log(MODELS_OF_A_SAMPLE * LEVELS.length);
  const logAlarms = (level: number, chanceOf: (limit: number) => number): number => {
    const limit = level * inliers.reach;
    const support = Math.min(level === 1 ? inliers.count : countWithin(squaredErrors, limit), points);
    if (support <= free) return logModels;
    // A least-squares fit spreads the errors of the matches beyond a sample over them all, which makes each smaller.
    const ofMatch = chanceOf(Math.max(limit, TUNING.leastNoise) * Math.sqrt(support / (support - free)));
    // A point with several matches has as many tries.
    const ofPoint = sharedPoints.length === 0 ? ofMatch : cappedSum(shares, ofMatch) / points;
    return logModels + logTail(points - free, support - free, ofPoint);
  };
  const allowed = Math.log(TUNING.chance.falseAlarmRate);
  const allPairs = table.count * (table.count - 1);
  for (const pairCount of FIRST_PAIR_COUNTS) {
    if (pairCount >= allPairs) break;
    const bound = logAlarms(1, (limit) => {
      const mismatched = mismatchedErrors(job, model, oneMatchOfEachPoint(matches, pairCount), pairCount);
      const hits = countWithin(mismatched, limit);
      // About three standard deviations above the share that was seen.
      return (hits + 3 * Math.sqrt(hits) + 6) / mismatched.length;
    });
    if (bound < allowed) return bound;
  }
  const look = (pairCount: number): number => {
    const chanceOf = chanceOfFitting(job, model, oneMatchOfEachPoint(matches, pairCount), pairCount);
    let least = Infinity;
    for (const level of LEVELS) least = Math.min(least, logAlarms(level, chanceOf));
    return least;
  };
  const rough = look(SECOND_PAIR_COUNT);
  // The error of the measured chance counts once for each inlier.
  const doubt = CLOSE_CALL + (rough < allowed ? inliers.count / 4 : 0);
  return allPairs <= SECOND_PAIR_COUNT || Math.abs(rough - allowed) > doubt ? rough : look(PAIR_COUNT);
}

function logFalseAlarms(judge: Judge, hypothesis: Hypothesis): number {
  const known = judge.falseAlarms.get(hypothesis.inliers) ?? logFalseAlarmsOf(judge, hypothesis);
  judge.falseAlarms.set(hypothesis.inliers, known);
  return known;
}

export function isBetterThanChance(judge: Judge, hypothesis: Hypothesis): boolean {
  return logFalseAlarms(judge, hypothesis) < Math.log(TUNING.chance.falseAlarmRate);
}

/** Whether the model is so far from passing that no refit would make it, among matches that are enough to be refused. */
export function isHopeless(judge: Judge, hypothesis: Hypothesis): boolean {
  const { refusableMatches, falseAlarmRate } = TUNING.chance;
  if (!judge.request.isRobust || judge.matches.table.count < refusableMatches) return false;
  return logFalseAlarms(judge, hypothesis) > Math.log(falseAlarmRate) + CLOSE_CALL;
}
