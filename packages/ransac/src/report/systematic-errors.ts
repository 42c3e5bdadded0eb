/**
 * The deviations take the matches' errors to be independent. Drift, a rolling shutter or a wrong lens make them follow
 * the position or the order of the matches, which shows as neighbours that are off in the same way.
 */
import { doubles } from '@geom/core/pooled-arrays.ts';
import type { Job } from '@geom/runtime/job.ts';
import { picked, rowsWithin } from '../input/rows.ts';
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
/** The matches within so many cutoffs are looked at too, if they are this many times the inliers. */
const NEAR = { cutoffs: 10, share: 1.5 };
const LEAST_MATCHES = 32;
/** Pixels of two cameras of a rig are no neighbours. */
const CAMERAS_APART = 1e9;

/** Which other point is nearest to the one at `own`. `places` has `size` coordinates for each. */
function nearestTo(own: number, places: Float64Array, size: number): number {
  let best = 0;
  let least = Infinity;
  for (let other = 0; other < places.length; other += size) {
    let distance = 0;
    for (let axis = 0; axis < size; axis++) {
      const offset = places[own * size + axis] - places[other + axis];
      distance += offset * offset;
    }
    if (!(distance < least && distance > 0)) continue;
    best = other;
    least = distance;
  }
  return best / size;
}

/** The mean of 2·a·b / (|a|² + |b|²) over the residuals of neighbours. It is 1 if each pair has one error. */
function likeness(residuals: Float64Array, places: Float64Array, count: number, pairs: number): number {
  const width = residuals.length / count;
  let sum = 0;
  for (let own = 0; own < pairs; own++) {
    const other = nearestTo(own, places, places.length / count);
    let product = 0;
    let squares = Number.MIN_VALUE;
    for (let i = 0; i < width; i++) {
      const a = residuals[own * width + i];
      const b = residuals[other * width + i];
      product += a * b;
      squares += a * a + b * b;
    }
    sum += (2 * product) / squares;
  }
  return sum / pairs;
}

/** The larger of the likenesses by position, on the first side of the matches, and by order in the input. */
function likenessAmong(
  { workspace, problem, list }: Job,
  { judge: { matches }, model }: FinalFit,
  inliers: Uint32Array,
  look: Look,
): number {
  const rows = inliers.subarray(0, look.matches);
  const numbers = picked(matches.numbers, rows);
  const columns: number[] = [];
  for (const [column, { side, isOptional }] of problem.columns.entries())
    if (side === 0 && !isOptional) columns.push(column);
  const [positions, order] = [doubles(columns.length * rows.length), doubles(rows.length)];
  for (let i = 0; i < rows.length; i++) {
    order[i] = numbers[i];
    for (let axis = 0; axis < columns.length; axis++) {
      const unit = problem.columns[columns[axis]].role === 'camera' ? CAMERAS_APART : 1;
      positions[i * columns.length + axis] = unit * list.values[numbers[i] * list.width + columns[axis]];
    }
  }
  const residuals = workspace.fit.residuals(model, matches.table.subset(rows));
  const pairs = Math.min(look.pairs, rows.length);
  return Math.max(likeness(residuals, positions, rows.length, pairs), likeness(residuals, order, rows.length, pairs));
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
    const beyond = near.filter((row) => fit.squaredErrors[row] > fit.loss.cutoff ** 2);
    if (likenessAmong(job, fit, beyond, CLOSE_LOOK) > least) return true;
  }
  if (fit.sigma > roughNoise * fit.judge.noiseModel.setting.prior.median)
    return (
      likenessAmong(job, fit, inliers, CLOSE_LOOK) > BEYOND_LUCK / Math.sqrt(Math.min(inliers.length, CLOSE_LOOK.pairs))
    );
  return (
    likenessAmong(job, fit, inliers, FIRST_LOOK) > least / 2 && likenessAmong(job, fit, inliers, CLOSE_LOOK) > least
  );
}
