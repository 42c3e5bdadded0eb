/** Whether a model has more support than wrong matches would give the best of all models tried (a contrario). */
import { copyOf, doubles } from '@geom/core/pooled-arrays.ts';
import type { PackedModel } from '@geom/runtime/definition/parameters.ts';
import type { Job } from '@geom/runtime/job.ts';
import { RowTable } from '@geom/runtime/kernel/row-table.ts';
import { firstRowOfEachPoint, keepClosestOfEachPoint } from '../fitting/repeats.ts';
import type { RowSet } from '../fitting/row-set.ts';
import { countWithin } from '../loop/rows.ts';
import { TUNING } from '../tuning.ts';

/** The support is counted within the threshold, and within these shares of it, so that a few exact rows can pass. */
const LEVELS = [1, 1 / 2, 1 / 4, 1 / 8, 1 / 32, 1e-3, 1e-5];
/** Mismatched pairs for the first looks, which settle clear cases, and for a close one. */
const FIRST_PAIR_COUNTS = [64, 1024];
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

/** The squared errors of up to `wanted` wrong matches: each pairs one row's point with another's partner. */
export function mismatchedErrors(
  { workspace: { fit, rows } }: Job,
  model: PackedModel,
  source: RowTable,
  wanted: number,
): Float64Array {
  const { machine, columns, count } = source;
  const { top } = machine;
  const total = Math.min(wanted, count * (count - 1));
  const pairs = new RowTable(machine, columns, total);
  for (let i = 0; i < total; i++) {
    pairs.copyRow(i, source, i % count);
    const [to, from] = [pairs.indexOf(i), source.indexOf((i + 1 + Math.floor(i / count)) % count)];
    for (const column of rows.partnerCells) machine.f64[to + 2 * column] = machine.f64[from + 2 * column];
  }
  pairs.close(total);
  const errors = copyOf(fit.squaredErrors(model, pairs));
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
 * How likely a wrong match is to have an error below a limit. It is measured by pairing each point with other rows'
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

/** One row of each point. Rows that share a point would make wrong matches look as if they often fit. */
function oneRowOfEachPoint({ table, sharedPoints }: RowSet): RowTable {
  if (sharedPoints.length === 0) return table;
  const rows = firstRowOfEachPoint(sharedPoints, table.count);
  if (rows.length < RELIABLE_HITS) return table;
  const some = new RowTable(table.machine, table.columns, rows.length);
  some.gather(table, rows);
  return some;
}

export function isBetterThanChance(job: Job, model: PackedModel, set: RowSet, threshold: number): boolean {
  const { fit } = job.workspace;
  const { table, sharedPoints, shares } = set;
  const errors = keepClosestOfEachPoint(copyOf(fit.squaredErrors(model, table)), sharedPoints);
  const points = sharedPoints.length === 0 ? table.count : shares.reduce((sum, share) => sum + share, 0);
  // Any this many rows fit some model, or several.
  const free = fit.size / fit.dimensions;
  const logModels = logChoose(table.count, Math.ceil(free)) + Math.log(4 * LEVELS.length);
  const distinct = oneRowOfEachPoint(set);
  const passes = (limit: number, ofRow: number): boolean => {
    // A point with several rows has as many tries.
    const ofPoint =
      sharedPoints.length === 0 ? ofRow : shares.reduce((sum, share) => sum + Math.min(share, ofRow), 0) / points;
    const support = Math.min(countWithin(errors, limit), points);
    return logModels + logTail(points - free, support - free, ofPoint) < Math.log(TUNING.falseAlarmRate);
  };
  const isClear = FIRST_PAIR_COUNTS.some((pairCount) => {
    const mismatched = mismatchedErrors(job, model, distinct, pairCount);
    const hits = countWithin(mismatched, threshold);
    // About three standard deviations above the share that was seen.
    return passes(threshold, (hits + 3 * Math.sqrt(hits) + 6) / mismatched.length);
  });
  if (isClear) return true;
  const chanceOf = chanceOfFitting(job, model, distinct, PAIR_COUNT);
  return LEVELS.some((level) => passes(level * threshold, chanceOf(level * threshold)));
}
