/**
 * The deviations take the matches' errors to be independent. Drift, a rolling shutter or a wrong lens make them follow
 * the position or the order of the matches, which shows as neighbours that are off in the same way.
 */
import { copyOf, doubles, firstIndices } from '@geom/core/pooled-arrays.ts';
import type { Job } from '@geom/runtime/job.ts';
import type { MatchList } from '@geom/runtime/match-list.ts';
import { partitioned, picked, rowsWithin } from '../input/rows.ts';
import type { FinalFit } from '../refine/final-fit.ts';
import { TUNING } from '../tuning.ts';

/** How many matches are read, and for how many of them a neighbour is sought. */
interface Look {
  readonly matches: number;
  readonly pairs: number;
}

/** Independent errors give a likeness of 0 ± 0.7 in each pair, so a small look is enough to show that it is not high. */
const FIRST_LOOK: Look = { matches: 64, pairs: 12 };
const CLOSE_LOOK: Look = { matches: 256, pairs: 128 };
/** Over the root of the number of pairs, this is about four standard deviations of their mean likeness. */
const BEYOND_LUCK = 3.3;
/** Times the root of the pairs so far, this is about two and a half standard deviations of their summed likeness. */
const HOPELESS_LAG = 1.7;
/** The matches within so many cutoffs are looked at too, if they are this many times the inliers. */
const NEAR = { cutoffs: 10, share: 1.5 };
const LEAST_MATCHES = 32;
/** Pixels of two cameras of a rig are no neighbours. */
const CAMERAS_APART = 1e9;

/** Which other point is nearest to number `own`. Each axis has a coordinate of every point. */
function nearestTo(own: number, axes: readonly Float64Array[]): number {
  const first = axes[0];
  let best = 0;
  let least = Infinity;
  for (let other = 0; other < first.length; other++) {
    let distance = (first[own] - first[other]) ** 2;
    if (!(distance < least)) continue;
    for (let axis = 1; axis < axes.length; axis++) distance += (axes[axis][own] - axes[axis][other]) ** 2;
    if (!(distance < least && distance > 0)) continue;
    best = other;
    least = distance;
  }
  return best;
}

/**
 * Whether the mean of 2·a·b / (|a|² + |b|²) over the residuals of neighbours is above `least`. That likeness is 1 if each
 * pair has one error. It gives up once the pairs so far are well behind.
 */
function areAlike(residuals: Float64Array, axes: readonly Float64Array[], pairs: number, least: number): boolean {
  const width = residuals.length / axes[0].length;
  let lead = 0;
  for (let own = 0; own < pairs; own++) {
    const other = nearestTo(own, axes);
    let product = 0;
    let squares = Number.MIN_VALUE;
    for (let i = 0; i < width; i++) {
      const a = residuals[own * width + i];
      const b = residuals[other * width + i];
      product += a * b;
      squares += a * a + b * b;
    }
    lead += (2 * product) / squares - least;
    if (lead < -HOPELESS_LAG * Math.sqrt(own + 1)) return false;
  }
  return lead > 0;
}

function columnOf({ values, width }: MatchList, numbers: Uint32Array, column: number, unit: number): Float64Array {
  const axis = doubles(numbers.length);
  for (let i = 0; i < axis.length; i++) axis[i] = unit * values[numbers[i] * width + column];
  return axis;
}

/** By position, on the first side of the matches, or by order in the input. */
function areAlikeAmong(
  { workspace, problem, list }: Job,
  { judge: { matches }, model }: FinalFit,
  inliers: Uint32Array,
  look: Look,
  least: number,
): boolean {
  const rows = firstIndices(inliers, Math.min(inliers.length, look.matches));
  const numbers = picked(matches.numbers, rows);
  const positions: Float64Array[] = [];
  problem.columns.forEach(({ side, isOptional, role }, column) => {
    if (side === 0 && !isOptional)
      positions.push(columnOf(list, numbers, column, role === 'camera' ? CAMERAS_APART : 1));
  });
  const residuals = workspace.fit.residuals(model, matches.table.subset(rows));
  const pairs = Math.min(look.pairs, rows.length);
  return areAlike(residuals, positions, pairs, least) || areAlike(residuals, [copyOf(numbers)], pairs, least);
}

/** Whether neighbours have much the same error. It is `undefined` for too few matches to tell. */
export function hasSystematicErrors(job: Job, fit: FinalFit): boolean | undefined {
  const { likeness: least, leastNoise, roughNoise } = TUNING.systematic;
  const inliers = rowsWithin(fit.squaredErrors, fit.loss.cutoff);
  if (inliers.length < LEAST_MATCHES) return undefined;
  // Exact matches have only the smooth error that rounding leaves in the model.
  if (fit.sigma < leastNoise) return false;
  // A robust fit may keep only one stretch of a drift. The matches just beyond it then show that.
  const near = rowsWithin(fit.squaredErrors, NEAR.cutoffs * fit.loss.cutoff);
  if (near.length > NEAR.share * inliers.length) {
    const [, beyond] = partitioned(near, fit.squaredErrors, fit.loss.cutoff);
    if (areAlikeAmong(job, fit, beyond, CLOSE_LOOK, least)) return true;
  }
  if (fit.sigma > roughNoise * fit.judge.noiseModel.setting.prior.median)
    return areAlikeAmong(
      job,
      fit,
      inliers,
      CLOSE_LOOK,
      BEYOND_LUCK / Math.sqrt(Math.min(inliers.length, CLOSE_LOOK.pairs)),
    );
  return areAlikeAmong(job, fit, inliers, FIRST_LOOK, least / 2) && areAlikeAmong(job, fit, inliers, CLOSE_LOOK, least);
}
