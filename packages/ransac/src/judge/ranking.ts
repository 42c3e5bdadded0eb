/** The one ranking of hypotheses, and the one rule for rivals. */
import { rowsWithin } from '../input/rows.ts';
import { TUNING } from '../tuning.ts';
import type { Hypothesis, Judge } from './judge.ts';
import { LEAST_ANCHORS } from './local-evidence.ts';
import { plausibilityOf } from './plausibility.ts';

export interface Ranked {
  readonly hypothesis: Hypothesis;
  /** By how much its score is behind the best one's. */
  readonly lag: number;
  /** How large a lag luck gives, as a standard deviation. Real matches share their errors, so it is far above 1. */
  readonly deviation: number;
}

/** What gravity, depths and rough focal lengths say. A prior may itself be wrong, so its cost is bounded. */
function logPriorOf({ job, matches }: Judge, { model, squaredErrors, inliers }: Hypothesis): number {
  const { fit } = job.workspace;
  const ofRows = fit.hasRowPriors
    ? fit.rowPriorCost(model, matches.table.subset(rowsWithin(squaredErrors, inliers.reach)))
    : 0;
  return -(Math.min(fit.priorCost(model), TUNING.ranking.rulingCost) + ofRows) / 2;
}

/**
 * How many matches two hypotheses trade: each has about half of them as inliers of its own. One that only lacks inliers
 * of the other is simply worse, and no luck would change that.
 */
function disputed({ weights }: Judge, a: Hypothesis, b: Hypothesis): number {
  if (a === b) return 0;
  const first = a.squaredErrors;
  const second = b.squaredErrors;
  const limit = Math.max(a.inliers.reach, b.inliers.reach) ** 2;
  let net = 0;
  let all = 0;
  for (let row = 0; row < weights.length; row++) {
    const difference = +(first[row] <= limit) - +(second[row] <= limit);
    const signed = difference * weights[row] * weights[row];
    net += signed;
    all += Math.abs(signed);
  }
  return Math.max(0, all - Math.abs(net));
}

/** Best first. A hypothesis scores its evidence, as `judge` weighs the matches, and what is known of the model before any match. */
export function ranked(judge: Judge, hypotheses: readonly Hypothesis[]): Ranked[] {
  if (hypotheses.length < 2) return hypotheses.map((hypothesis) => ({ hypothesis, lag: 0, deviation: 0 }));
  const { noiseModel } = judge;
  const { dimensions } = noiseModel.setting;
  const { lensWeight, sensorWeight, sharedDeviation, ownDeviation } = TUNING.ranking;
  const plausibility = plausibilityOf(judge.job);
  const weighed = hypotheses.map((hypothesis) => judge.inliersOf(hypothesis));
  const spare = noiseModel.redundancy(Math.max(...weighed.map(({ weight }) => weight))) / dimensions;
  // A lead is worth only the root of what its likelihood says, so the priors are raised by as much.
  const [ofLenses, ofSensors] = [lensWeight, sensorWeight].map((weight) => Math.max(1, weight * Math.sqrt(spare)));
  // The evidence allows for independent errors already, and a few matches lie too far apart to share theirs.
  const sharing = Math.max(0, spare - LEAST_ANCHORS);
  const scored = hypotheses.map((hypothesis, i) => ({
    hypothesis,
    score:
      weighed[i].logEvidence +
      ofLenses * (plausibility?.(hypothesis.model) ?? 0) +
      ofSensors * logPriorOf(judge, hypothesis),
  }));
  const [best] = scored.sort((a, b) => b.score - a.score);
  return scored.map(({ hypothesis, score }) => ({
    hypothesis,
    lag: best.score - score,
    // Luck acts on each residual of a shared inlier, and on the whole evidence of a disputed one.
    deviation: Math.hypot(
      sharedDeviation * Math.sqrt(sharing * dimensions),
      ownDeviation * dimensions * Math.sqrt(disputed(judge, best.hypothesis, hypothesis)),
    ),
  }));
}

/** The entries that the best one leads by less than the odds of a rival, and so many deviations. */
export function closeTo(ranking: readonly Ranked[], deviations: number): Ranked[] {
  return ranking.filter(({ lag, deviation }) => !(lag > Math.log(TUNING.ranking.rivalOdds) + deviations * deviation));
}

/**
 * The same where the inliers lie on a plane. Its poses measure the noise along different lines, so luck alone gives one
 * a larger lead. A prior, such as gravity, can still rule one out.
 */
export function closeOnPlane({ job }: Judge, ranking: readonly Ranked[]): Ranked[] {
  const { tieDeviations, rivalOdds } = TUNING.ranking;
  const costOf = ({ hypothesis }: Ranked): number => job.workspace.fit.priorCost(hypothesis.model);
  const most = costOf(ranking[0]) + 2 * Math.log(rivalOdds);
  return closeTo(ranking, tieDeviations).filter((entry) => costOf(entry) < most);
}

/** The first of the entries, and each later one that is far from all that were kept before it. */
export function distinct(entries: readonly Ranked[], isFar: (a: Hypothesis, b: Hypothesis) => boolean): Ranked[] {
  const kept: Ranked[] = [];
  for (const entry of entries)
    if (kept.every(({ hypothesis }) => isFar(hypothesis, entry.hypothesis))) kept.push(entry);
  return kept;
}
