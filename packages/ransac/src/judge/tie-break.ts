/** Between distant models that score about alike, what counts is how much each match can tell them apart. */
import { doubles } from '@geom/core/pooled-arrays.ts';
import { rowsWithin } from '../input/rows.ts';
import { kindOfError, TUNING } from '../tuning.ts';
import type { DominantPlane } from './dominant-plane.ts';
import type { Hypothesis, Judge } from './judge.ts';
import { localEvidence } from './local-evidence.ts';
import { maySpanSurfaces } from './thresholds.ts';

function addDissent(dissents: Float64Array, squaredErrors: Float64Array, reach: number): void {
  for (let row = 0; row < dissents.length; row++) dissents[row] += +(squaredErrors[row] > reach * reach);
}

function multiply(values: Float64Array, factors: Float64Array): void {
  for (let row = 0; row < values.length; row++) values[row] *= factors[row];
}

/** Matches off a plane that holds nearly all inliers are contradicted by their neighbours. Yet they alone fix the epipole. */
function favourOffPlane(weights: Float64Array, { squaredOffsets, width }: DominantPlane): void {
  const { offPlaneWeight, onPlaneWeight } = TUNING.tieBreak;
  for (let row = 0; row < weights.length; row++)
    weights[row] =
      squaredOffsets[row] > 4 * width * width ? Math.max(weights[row], offPlaneWeight) : weights[row] * onPlaneWeight;
}

/** The judge for these tied hypotheses, the best of which is the first. */
export function tieBreaker(judge: Judge, ties: readonly Hypothesis[], plane: DominantPlane | undefined): Judge {
  const { job, matches } = judge;
  const { noiseShare, leastNoise } = TUNING.tieBreak;
  const dissents = doubles(matches.table.count);
  for (const { squaredErrors, inliers } of ties) addDissent(dissents, squaredErrors, inliers.reach);
  const heldByMoreThan = (count: number): Uint32Array =>
    rowsWithin(dissents, Math.sqrt(ties.length - Math.floor(count) - 0.5));
  const weights = localEvidence(job, matches.numbers, heldByMoreThan(ties.length / 3), heldByMoreThan(0));
  multiply(weights, judge.weights);
  if (plane?.isNearlyAll && job.workspace.definition.checks?.homography?.planeLeaves === 'a-family')
    favourOffPlane(weights, plane);
  const { dimensions, prior } = judge.noiseModel.setting;
  const least = leastNoise[kindOfError(dimensions)] * Math.min(1, prior.median);
  // A wrong model often gains its support by near misses, so close fits count for more here.
  const sharp = ties.slice(0, maySpanSurfaces(job) ? undefined : 1).find(({ inliers }) => inliers.isSharp);
  return judge.weighing(weights, sharp ? Math.max(noiseShare * judge.noiseOf(sharp), least) : Infinity);
}
