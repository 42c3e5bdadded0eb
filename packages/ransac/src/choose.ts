/** From the search's proposals to one refined model and its rivals. */
import type { PackedModel } from '@geom/runtime/definition/parameters.ts';
import type { Random } from './input/random.ts';
import { type Degeneracy, degeneracyOf } from './judge/degeneracy.ts';
import type { Distance } from './judge/distance.ts';
import { dominantPlaneOf } from './judge/dominant-plane.ts';
import type { Hypothesis, Judge } from './judge/judge.ts';
import { LEAST_ANCHORS } from './judge/local-evidence.ts';
import { closeOnPlane, closeTo, distinct, type Ranked, ranked } from './judge/ranking.ts';
import { type Standing, standingOf } from './judge/standing.ts';
import { tieBreaker } from './judge/tie-break.ts';
import type { Proposals } from './propose.ts';
import { type FinalFit, finalFit, isFinalFit, settled } from './refine/final-fit.ts';
import { atOtherFocals } from './refine/focal-walk.ts';
import { searchParallax } from './refine/plane-and-parallax.ts';
import { twinsOf } from './refine/twins.ts';
import { TUNING } from './tuning.ts';

export interface Choice {
  readonly best: FinalFit;
  readonly standing: Standing;
  readonly degeneracy: Degeneracy | undefined;
  readonly rivals: PackedModel[];
}

const MOST_RIVALS = 3;

const hypothesesOf = (entries: readonly Ranked[]): Hypothesis[] => entries.map(({ hypothesis }) => hypothesis);

/** Every solution of a minimal sample fits it, so each is reported, the most plausible first. */
function chooseAmongSolutions(judge: Judge, solutions: readonly Hypothesis[]): Choice {
  const [best, ...others] = hypothesesOf(
    ranked(
      judge,
      solutions.map((solution) => finalFit(judge, solution)),
    ),
  );
  return {
    best: best as FinalFit,
    standing: 'too-few',
    degeneracy: undefined,
    rivals: others.map(({ model }) => model),
  };
}

/** There must be at least one proposal. */
export function choose(judge: Judge, proposals: Proposals, distance: Distance, random: Random): Choice {
  const { job, matches, request } = judge;
  const { hypotheses, threshold } = proposals;
  if (matches.table.count <= job.problem.sampleSize) return chooseAmongSolutions(judge, hypotheses);
  const { tieDeviations, rivalDeviations, refinedLag } = TUNING.ranking;
  const beyond = (degrees: number) => (a: Hypothesis, b: Hypothesis) => distance(a.model, b.model, threshold) > degrees;

  const plane = dominantPlaneOf(judge, hypotheses[0], random);
  const maySearch = request.isRobust && request.limits.maxIterations > 0;
  const offPlane =
    plane && maySearch ? searchParallax(judge, plane, hypotheses[0], proposals.space, proposals.sampling) : [];
  const inFront = maySearch ? atOtherFocals(judge, hypotheses[0]) : [];
  const all = ranked(judge, [...hypotheses, ...judge.assessAll([...offPlane, ...inFront])]);
  // On a plane, a wrong epipole can line up with the noise, and gain any lead by that.
  const near = closeTo(all, plane?.isNearlyAll ? Infinity : tieDeviations);
  const isTied =
    request.isRobust &&
    (plane !== undefined || hypotheses[0].inliers.count >= LEAST_ANCHORS) &&
    distinct(near, beyond(TUNING.agreeingDegrees)).length > 1;
  const referee = isTied ? tieBreaker(judge, hypothesesOf(near), plane) : judge;

  // A refit can change the order of those that are close. The others stay as they are, for they may yet be rivals.
  const isOther = (a: Hypothesis, b: Hypothesis): boolean =>
    Math.abs(a.inliers.count / b.inliers.count - 1) > 0.1 || beyond(TUNING.agreeingDegrees)(a, b);
  const entries = distinct(isTied ? ranked(referee, hypothesesOf(near)) : near, isOther);
  const isContest = entries.length > 1 && entries[1].lag <= refinedLag;
  const finalists = entries.map(({ hypothesis, lag }, place) =>
    lag <= refinedLag && place < TUNING.ranking.mostRefined ? finalFit(judge, hypothesis, isContest) : hypothesis,
  );
  let ranking = ranked(referee, finalists);
  let best = finalFit(judge, ranking[0].hypothesis, isContest);
  const standing = standingOf(
    judge,
    best,
    beyond(TUNING.rivalDegrees)(best, hypotheses[0]) ? undefined : hypotheses[0],
  );
  if (standing === 'chance') return { best, standing, degeneracy: undefined, rivals: [] };

  const degeneracy = plane && degeneracyOf(job, matches, best.model, plane);
  const refined = finalists.filter(isFinalFit).map(({ model }) => model);
  const twins = judge.assessAll(twinsOf(job, best, refined, degeneracy === 'plane', distance, random));
  const rivalsIn = (entries: readonly Ranked[]): Hypothesis[] => {
    const rivals = degeneracy === 'plane' ? closeOnPlane(judge, entries) : closeTo(entries, rivalDeviations);
    return hypothesesOf(distinct(rivals, beyond(TUNING.rivalDegrees)).slice(1, 1 + MOST_RIVALS));
  };
  // A model that only stopped on its way to the best one is no rival, so each is refined before it counts as one.
  const challengers = [...rivalsIn(ranking), ...twins];
  if (challengers.length > 0)
    ranking = ranked(referee, [best, ...challengers.map((rival) => finalFit(judge, rival, true))]);
  const winner = challengers.length > 0 ? (ranking[0].hypothesis as FinalFit) : best;
  best = isContest || winner !== best ? settled(judge, winner, winner.narrowing) : best;
  return { best, standing, degeneracy, rivals: rivalsIn(ranking).map(({ model }) => model) };
}
