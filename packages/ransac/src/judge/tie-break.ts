/** Between distant models that score about alike, what counts is how much each match can tell them apart. */
import { indices } from '@geom/core/pooled-arrays.ts';
import { allRows } from '../input/rows.ts';
import { TUNING } from '../tuning.ts';
import type { DominantPlane } from './dominant-plane.ts';
import type { Hypothesis, Judge } from './judge.ts';
import { localEvidence } from './local-evidence.ts';

/** The judge for these tied hypotheses, the best of which is the first. */
export function tieBreaker(judge: Judge, ties: readonly Hypothesis[], plane: DominantPlane | undefined): Judge {
  const { job, matches } = judge;
  const { offPlaneWeight, onPlaneWeight, noiseShare, leastNoise } = TUNING.tieBreak;
  const rows = allRows(matches.table.count);
  const votes = indices(rows.length);
  for (const { squaredErrors, inliers } of ties) {
    const limit = inliers.reach ** 2;
    for (let row = 0; row < votes.length; row++) votes[row] += +(squaredErrors[row] <= limit);
  }
  const anchors = rows.filter((row) => 3 * votes[row] > ties.length);
  const weights = localEvidence(
    job,
    matches.numbers,
    anchors,
    rows.filter((row) => votes[row] > 0),
  );
  for (let row = 0; row < weights.length; row++) weights[row] *= judge.weights[row];
  // Matches off a plane that holds nearly all inliers are contradicted by their neighbours. Yet they alone fix the epipole.
  if (plane?.isNearlyAll && job.workspace.definition.checks?.homography?.planeLeaves === 'a-family')
    for (let row = 0; row < weights.length; row++)
      weights[row] =
        plane.squaredOffsets[row] > 4 * plane.width ** 2
          ? Math.max(weights[row], offPlaneWeight)
          : weights[row] * onPlaneWeight;
  // A wrong model often gains its support by near misses, so close fits count for more here.
  const sharp = ties.slice(0, judge.maySpanSurfaces ? undefined : 1).find(({ inliers }) => inliers.isSharp);
  return judge.weighing(
    weights,
    sharp ? Math.max(noiseShare * judge.noiseOf(sharp), leastNoise * judge.noiseModel.leastNoise) : Infinity,
  );
}
