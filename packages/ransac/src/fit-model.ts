/** The pipeline: the search proposes models, the judge ranks them, and the best is refined. */
import { doubles } from '@geom/core/pooled-arrays.ts';
import type { PackedModel } from '@geom/runtime/definition/parameters.ts';
import type { Job } from '@geom/runtime/job.ts';
import { choose } from './choose.ts';
import { type MatchSet, readMatches } from './input/match-set.ts';
import type { Random } from './input/random.ts';
import { weighMatches } from './input/weights.ts';
import { distanceOn } from './judge/distance.ts';
import { Judge } from './judge/judge.ts';
import { leastThreshold } from './judge/thresholds.ts';
import type { Request } from './options.ts';
import { propose } from './propose.ts';
import { effectiveNoiseOf } from './refine/covariance.ts';
import { type FinalFit, settled } from './refine/final-fit.ts';
import type { Fitted } from './refine/found.ts';
import { withRoughFocal } from './refine/rough-focal.ts';
import { TUNING } from './tuning.ts';

/** More matches than this tell a robust fit nothing new. A least-squares fit reads the second number. */
const MOST_FITTED_MATCHES = 50_000;
const MOST_LEAST_SQUARES_MATCHES = 200_000;

/** The fit again, on more of the job's matches than the search read. */
function onMoreMatches({ job, request, largestNoise }: Judge, fit: FinalFit, random: Random): FinalFit {
  const more = readMatches(job, request.isRobust ? MOST_FITTED_MATCHES : MOST_LEAST_SQUARES_MATCHES, random);
  const judge = new Judge(job, more, request, doubles(more.table.count).fill(1), largestNoise);
  const start = judge.assess(fit.model);
  return start ? settled(judge, start) : fit;
}

/** `matches` must hold at least a sample's worth. */
export function fitModel(job: Job, matches: MatchSet, request: Request, random: Random): Fitted {
  const { priorities, trust } = weighMatches(job, matches, request.scores);
  const judge = new Judge(job, matches, request, request.isRobust ? trust : trust.fill(1));
  const distance = distanceOn(job.workspace.fit, matches.table);
  const proposals = propose(judge, priorities, distance, random);
  const { iterations, isConfident, isChance } = proposals;
  if (proposals.hypotheses.length === 0)
    return { iterations, isConfident, isChance, threshold: request.threshold ?? leastThreshold(job), found: undefined };

  const { best, standing, degeneracy, rivals } = choose(judge, proposals, distance, random);
  const whole = matches.isComplete || standing === 'chance' ? best : onMoreMatches(judge, best, random);
  const final = standing === 'chance' ? whole : withRoughFocal(whole, random);
  const { model, squaredErrors, inliers, sigma, loss, table, narrowing } = final;
  const effectiveNoise = effectiveNoiseOf(judge, final);
  // These last refits can take the model to where a rival was.
  const isRival = (other: PackedModel): boolean =>
    final === best || distance(other, model, proposals.threshold) > TUNING.rivalDegrees;
  return {
    iterations,
    isConfident,
    isChance: standing === 'chance',
    threshold: request.threshold ?? Math.max(TUNING.thresholdDeviations * sigma, leastThreshold(job), inliers.reach),
    found: {
      model,
      squaredErrors,
      inliers,
      judge: final.judge,
      sigma,
      loss,
      table,
      narrowing,
      effectiveNoise,
      standing,
      degeneracy,
      rivals: rivals.filter(isRival),
    },
  };
}
