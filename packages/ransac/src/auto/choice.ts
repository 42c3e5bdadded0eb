/** From the trials to the problem whose result is given. */
import type { WarningCode } from '@geom/runtime/warning.ts';
import type { EstimateResult, Success } from '../result.ts';
import { TUNING } from '../tuning.ts';
import type { Candidate } from './candidates.ts';
import { isCopy, noiseOf, scoreAcrossKinds, scoreAmongLike, shareWithin, type Trial } from './criterion.ts';
import type { Contest } from './trials.ts';

export interface Choice {
  readonly trial: Trial;
  /** The noise by which it was judged. */
  readonly noise: number;
  /** Whether it is a map that won although the rows have some parallax. */
  readonly isDespiteParallax?: boolean;
}

type Run = (candidate: Candidate) => EstimateResult;

/** On all the rows, the choice must keep this share of those that the opening search kept. */
const LEAST_KEPT_SHARE = 0.5;
/** A map nearly explains the matches if this share of them lie within so many standard deviations. It fits any four. */
const NEARLY = { share: 0.7, deviations: 7, leastRows: 16 };
/**
 * Where the scene does show depth, nearly all must. They may lie within `wide` deviations of a turn, which no hand makes
 * exactly, and of any map if the pose has a rival, as it has on a wall with a shallow ledge.
 */
const SLIGHT_PARALLAX = { share: 0.9, wide: 30 };
/** A model that keeps this share of another's rows explains about as many. */
const AS_MANY = 0.95;
const NEARLY_AS_MANY = 0.85;
const NO_DEPTH: readonly WarningCode[] = ['planar-scene', 'pure-rotation'];
const WEAK_GEOMETRY: readonly WarningCode[] = ['focal-unobservable', 'weak-geometry', 'ambiguous-geometry'];

function least(trials: readonly Trial[], scoreOf: (trial: Trial) => number): Trial {
  const scores = trials.map(scoreOf);
  return trials[scores.indexOf(Math.min(...scores))];
}

/** The best epipolar model meets the best map. A few rows well off the plane, if chance cannot give them, decide it. */
function bestOf(trials: readonly Trial[], noise: number, chanceRows: number): Trial {
  const kinds = [...new Set(trials.map(({ candidate }) => candidate.equations))];
  const ofKind = (kind: number): Trial[] => trials.filter(({ candidate }) => candidate.equations === kind);
  const finalists = kinds.map((kind) => least(ofKind(kind), (trial) => scoreAmongLike(trial, noise)));
  const kept = finalists.map((trial) => shareWithin(trial, NEARLY.deviations * noise) * trial.squaredErrors.length);
  const complete = finalists.filter((_, at) => kept[at] > Math.max(...kept) - chanceRows - 1.5);
  return least(complete, (trial) => scoreAcrossKinds(trial, noise, chanceRows));
}

/** The best of `trials` whose problem holds up on all the rows. Its result goes among the contest's. */
function confirmed(trials: readonly Trial[], noise: number, contest: Contest, run: Run): Trial | undefined {
  const { results, chanceRows } = contest;
  const leastKept = LEAST_KEPT_SHARE * contest.expectedInliers;
  for (let left = trials; left.length > 0; ) {
    const best = bestOf(left, noise, chanceRows);
    const earlier = results.get(best.candidate);
    const result = earlier ?? run(best.candidate);
    if (result.success && (earlier || result.inliers.length >= leastKept)) {
      results.set(best.candidate, result);
      return best;
    }
    const reason = result.success ? `On all the matches it keeps only ${result.inliers.length}.` : result.reason;
    results.set(best.candidate, { ...result, success: false, model: null, reason });
    left = left.filter((trial) => trial !== best);
  }
  return undefined;
}

/**
 * No real wall is flat, and no hand turns a camera about its centre. Such slight parallax lets an epipolar model fit
 * better than a map, and yet leaves it open. The map is then the answer that the rows do give.
 */
function mapInstead(winner: Trial, contest: Contest, run: Run): Choice | undefined {
  const { trials, results, noise } = contest;
  const codes = results.get(winner.candidate)?.warnings.map(({ code }) => code) ?? [];
  const isFlat = codes.some((code) => NO_DEPTH.includes(code));
  if (winner.squaredErrors.length < NEARLY.leastRows || !(isFlat || codes.some((code) => WEAK_GEOMETRY.includes(code))))
    return undefined;
  const kept = shareWithin(winner, NEARLY.deviations * noise);
  const share = NEARLY.share * kept;
  const maps = trials.filter(({ candidate }) => candidate.equations > winner.candidate.equations);
  const near = maps.filter((map) => shareWithin(map, NEARLY.deviations * noise) >= share);
  const isSlight = (map: Trial): boolean => {
    const deviations =
      map.result.pose || codes.includes('ambiguous-geometry') ? SLIGHT_PARALLAX.wide : NEARLY.deviations;
    return shareWithin(map, deviations * noise) >= SLIGHT_PARALLAX.share * kept;
  };
  if (near.length === 0 || !(isFlat || maps.some(isSlight))) return undefined;
  // To a map, that parallax is noise.
  const mapNoise = Math.max(noise, Math.min(...near.map(noiseOf)));
  const trial = confirmed(
    maps.filter((map) => shareWithin(map, NEARLY.deviations * mapNoise) >= share),
    mapNoise,
    contest,
    run,
  );
  return trial && { trial, noise: mapNoise, isDespiteParallax: true };
}

/** Parameters that fit a little better, and leave the geometry ambiguous, have only followed the noise. */
function simplerInstead(winner: Trial, contest: Contest, run: Run): Trial | undefined {
  const { trials, results, noise } = contest;
  if (!results.get(winner.candidate)?.warnings.some(({ code }) => code === 'ambiguous-geometry')) return undefined;
  const keptBy = (trial: Trial): number => shareWithin(trial, TUNING.thresholdDeviations * noise);
  const { equations, freedom } = winner.candidate;
  const simpler = trials.filter(({ candidate }) => candidate.equations === equations && candidate.freedom < freedom);
  const close = simpler.filter((trial) => keptBy(trial) >= AS_MANY * keptBy(winner));
  const fewest = Math.min(...close.map(({ candidate }) => candidate.freedom));
  return confirmed(
    close.filter(({ candidate }) => candidate.freedom === fewest),
    noise,
    contest,
    run,
  );
}

/** How many of all the matches a result has within `distance`. */
const countWithin = ({ errorsPx = [] }: Success, distance: number): number =>
  errorsPx.filter((error) => error !== null && error < distance).length;

/**
 * More freedom always fits real photographs a little better, because of a rolling shutter or an imperfect lens. That is no
 * reason to give a bare F, nor two cameras where Exif says that there is one, or where the matches leave their lenses open.
 */
function likelierInstead(winner: Trial, contest: Contest, run: Run): Trial | undefined {
  const { trials, noise, results } = contest;
  if (winner.candidate.equations !== 1) return undefined;
  const own = results.get(winner.candidate) as Success;
  const isOpen = own.warnings.some(({ code }) => code === 'focal-unobservable') || !own.pose;
  const doubtOf = ({ candidate }: Trial): number =>
    candidate.doubt + (isOpen && !candidate.problem.sharesCamera ? 0.5 : 0);
  const likelier = trials
    .filter((trial) => trial.candidate.equations === 1 && doubtOf(trial) < doubtOf(winner))
    .sort((a, b) => doubtOf(a) - doubtOf(b) || scoreAmongLike(a, noise) - scoreAmongLike(b, noise));
  const reach = NEARLY.deviations * noise;
  // The trials had few samples, and only the matches that the most general model chose. So all matches decide.
  return likelier.find((trial) => {
    if (!confirmed([trial], noise, contest, run)) return false;
    const result = results.get(trial.candidate) as Success;
    // A loose fit may take in more matches, and yet have no more close ones.
    return [reach, Math.min(reach, result.stats.thresholdPx)].some(
      (distance) => countWithin(result, distance) >= NEARLY_AS_MANY * countWithin(own, distance),
    );
  });
}

export function choose(contest: Contest, run: Run): Choice | undefined {
  // Repeated letters fit some epipolar geometry beside the true shift, however many of them there are.
  const copies = contest.trials.filter((trial) => trial.candidate.problem.id === 'shift1' && isCopy(trial));
  const copy = confirmed(copies, contest.noise, { ...contest, expectedInliers: 0 }, run);
  if (copy) return { trial: copy, noise: contest.noise };
  const best = confirmed(contest.trials, contest.noise, contest, run);
  const simple = best && (simplerInstead(best, contest, run) ?? best);
  const trial = simple && (likelierInstead(simple, contest, run) ?? simple);
  return trial && (mapInstead(trial, contest, run) ?? { trial, noise: contest.noise });
}
