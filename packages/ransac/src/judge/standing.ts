import { TUNING } from '../tuning.ts';
import { isBetterThanChance } from './chance.ts';
import type { Hypothesis, Judge } from './judge.ts';

/** Whether the matches show that the model is right, are too few or too noisy to tell, or fit no better than by chance. */
export type Standing = 'verified' | 'too-few' | 'too-noisy' | 'chance';

/** A refit trades inliers for closeness, so it is enough that `start` passes the test, if it is the same answer before its refit. */
export function standingOf(judge: Judge, hypothesis: Hypothesis, start?: Hypothesis): Standing {
  const { refusableMatches, wideNoise, widestNoise } = TUNING.chance;
  const { count } = judge.matches.table;
  const { extent, prior, sampleSize } = judge.noiseModel.setting;
  if (count <= sampleSize) return 'too-few';
  const noise = judge.noiseOf(hypothesis);
  if (isBetterThanChance(judge, hypothesis) || (start && isBetterThanChance(judge, start)))
    return noise > Math.max(wideNoise.share * extent, wideNoise.usual * prior.median) ? 'too-noisy' : 'verified';
  // A handful of right matches can fail the test. They keep the benefit of the doubt if most fit, with a sound noise.
  const isDoubtful = count < refusableMatches && 2 * hypothesis.inliers.count > count && noise < widestNoise * extent;
  return isDoubtful || !judge.request.isRobust ? 'too-few' : 'chance';
}
