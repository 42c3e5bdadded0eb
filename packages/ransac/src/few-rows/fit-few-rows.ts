/**
 * With a handful of rows, an exact fit to a minimal subset would win any count of inliers, and claim that there is no
 * noise. So sets of inliers are compared by their likelihood, with the noise unknown.
 */
import type { Job } from '@geom/runtime/job.ts';
import { RowTable } from '@geom/runtime/kernel/row-table.ts';
import { dominantPlaneOf } from '../fitting/dominant-plane.ts';
import { type Fitted, type Found, leastSquaresLoss, type Standing, usualThreshold } from '../fitting/fitted.ts';
import { distanceBetween } from '../fitting/model-distance.ts';
import type { RowSet } from '../fitting/row-set.ts';
import { allRows } from '../loop/rows.ts';
import type { Request } from '../options.ts';
import { TUNING } from '../tuning.ts';
import { mismatchedErrors } from '../verdict/chance.ts';
import { degeneracyOf } from '../verdict/degeneracy.ts';
import { type Hypothesis, HypothesisMaker, holds } from './hypotheses.ts';
import { Likelihood, type NoisePrior, sphereArea } from './likelihood.ts';
import { FewRowsSearch } from './search.ts';

const MISMATCHES = 64;

function noisePriorOf({ noise, threshold }: Request): NoisePrior {
  const { noiseWidth, knownNoiseWidth } = TUNING.fewRows;
  if (noise) return { median: noise, width: knownNoiseWidth };
  return { median: threshold ? threshold / TUNING.thresholdDeviations : 1, width: noiseWidth };
}

export function likelihoodOf(
  { problem, workspace: { fit, definition }, normalisation }: Job,
  rowCount: number,
  request: Request,
): Likelihood {
  const { sampleSize } = problem;
  const dimensions = fit.noisyDimensions;
  // A solver that trusts a prior needs fewer rows than the refined model can fit. Its helper needs them all.
  const freedom = Math.min(fit.size, Math.max(sampleSize, definition.helper?.sampleSize ?? 0) * dimensions);
  const extent = normalisation.extent / normalisation.pixel;
  return new Likelihood({ rowCount, sampleSize, dimensions, freedom, extent, noise: noisePriorOf(request) });
}

/** The score, less what it owes to a model that comes closer to wrong matches than their extent suggests. */
function cautiousScore(job: Job, table: RowTable, likelihood: Likelihood, { model, count, score }: Hypothesis): number {
  const { dimensions, extent } = likelihood.rows;
  const errors = mismatchedErrors(job, model, table, MISMATCHES).sort();
  // A quarter of the mismatches fall within this ball.
  const volume = (sphereArea(dimensions) / dimensions) * errors[errors.length >> 2] ** (dimensions / 2);
  return score + likelihood.redundancy(count) * Math.min(0, Math.log(4 * volume) / dimensions - Math.log(extent));
}

function standingOf(job: Job, table: RowTable, likelihood: Likelihood, best: Hypothesis, request: Request): Standing {
  const { verifiedOdds, refusableRows, convincingOdds, wideNoise, widestNoise } = TUNING.fewRows;
  if (table.count <= job.problem.sampleSize) return 'too-few';
  const isSure = best.score > 100 + likelihood.redundancy(best.count);
  const score = isSure ? best.score : cautiousScore(job, table, likelihood, best);
  const [noise, { extent, noise: prior }] = [likelihood.noise(best.count, best.cost), likelihood.rows];
  const isRefusable = request.isRobust && table.count >= refusableRows;
  if (score > Math.log(isRefusable ? convincingOdds : verifiedOdds)) {
    return noise > Math.max(wideNoise.share * extent, wideNoise.px * prior.median) ? 'too-noisy' : 'verified';
  }
  const isContradicted = 2 * best.count <= table.count || noise > widestNoise * extent;
  return isRefusable || (request.isRobust && isContradicted) ? 'chance' : 'too-few';
}

/** A few deviations of the noise, moved as far as it takes to part the inliers from the other rows. */
function partingThreshold(job: Job, table: RowTable, { model, set }: Hypothesis, noise: number): number {
  const errors = job.workspace.fit.squaredErrors(model, table);
  let [farthestIn, nearestOut] = [0, Infinity];
  errors.forEach((error, row) => {
    if (holds(set, row)) farthestIn = Math.max(farthestIn, Math.sqrt(error));
  });
  errors.forEach((error, row) => {
    if (!holds(set, row) && error > farthestIn ** 2) nearestOut = Math.min(nearestOut, Math.sqrt(error));
  });
  const usual = Math.max(TUNING.thresholdDeviations * noise, usualThreshold(job));
  return Math.max(Math.min(usual, (farthestIn + nearestOut) / 2), farthestIn * (1 + 1e-9));
}

/** The other hypotheses that are about as probable as the best, and far from it and from each other. */
function rivalsOf(job: Job, table: RowTable, [best, ...others]: readonly Hypothesis[], noise: number): Hypothesis[] {
  const isMinimal = table.count <= job.problem.sampleSize;
  const least = isMinimal ? -Infinity : best.score - Math.log(TUNING.fewRows.rivalOdds);
  const apart = isMinimal ? TUNING.sameModelDegrees : TUNING.rivalDegrees;
  const kept = [best];
  for (const other of others) {
    const isFar = (known: Hypothesis): boolean =>
      distanceBetween(
        job.workspace.fit,
        known.model,
        other.model,
        table,
        (row) => holds(known.set, row) || holds(other.set, row),
        noise,
      ) > apart;
    if (other.score > least && kept.every(isFar)) kept.push(other);
  }
  return kept.slice(1);
}

/**
 * Gravity, depths and rough focal lengths choose among the hypotheses, and leave the best one's odds against chance as they
 * were. The rows' priors count for all rows alike, so that a wrong depth does not change the set of inliers.
 */
function rankedWithPriors(
  { workspace: { fit } }: Job,
  table: RowTable,
  hypotheses: readonly Hypothesis[],
): readonly Hypothesis[] {
  if (!fit.hasPriors) return hypotheses;
  for (let row = 0; row < table.count; row++) table.setWeight(row, 1);
  const logPriorOf = ({ model }: Hypothesis): number =>
    -(Math.min(fit.priorCost(model), TUNING.priors.rulingCost) + fit.rowPriorCost(model, table)) / 2;
  const ranked = hypotheses
    .map((hypothesis) => ({ hypothesis, logPrior: logPriorOf(hypothesis) }))
    .sort((a, b) => b.hypothesis.score + b.logPrior - a.hypothesis.score - a.logPrior);
  return ranked.map(({ hypothesis, logPrior }) => ({
    ...hypothesis,
    score: hypothesis.score + logPrior - ranked[0].logPrior,
  }));
}

function tableOfInliers(table: RowTable, { set, count }: Hypothesis): RowTable {
  if (count === table.count) return table;
  const inliers = new RowTable(table.machine, table.columns, count);
  inliers.gather(
    table,
    allRows(table.count).filter((row) => holds(set, row)),
  );
  return inliers;
}

/** `rows` must hold from a sample's worth up to `TUNING.fewRows.most` rows. */
export function fitFewRows(job: Job, rows: RowSet, request: Request): Fitted {
  const { table } = rows;
  const { fit } = job.workspace;
  const likelihood = likelihoodOf(job, table.count, request);
  const maker = new HypothesisMaker(fit, table, likelihood, {
    threshold: request.isRobust ? (request.threshold ?? Infinity) : Infinity,
    takesAll: !request.isRobust,
    sharedPoints: request.isRobust ? rows.sharedPoints : [],
  });
  const bar = Math.log(TUNING.fewRows.verifiedOdds);
  const {
    hypotheses: found,
    iterations,
    isConfident,
  } = new FewRowsSearch(job, table, likelihood, maker).run(request, bar);
  const hypotheses = rankedWithPriors(job, table, found);
  if (hypotheses.length === 0) return { iterations, isConfident, threshold: request.threshold ?? usualThreshold(job) };

  const exact = (start: Hypothesis): Hypothesis => maker.fitted(start, start.set, start.count, 1e-7);
  const best = exact(hypotheses[0]);
  const sigma = Math.max(request.noise ?? likelihood.noise(best.count, best.cost), TUNING.leastNoise);
  const rivals = rivalsOf(job, table, hypotheses, sigma).map((rival) => exact(rival).model);
  for (let row = 0; row < table.count; row++) table.setWeight(row, 1);
  const { model } = best;
  const standing = standingOf(job, table, likelihood, hypotheses[0], request);
  const isJudged = standing !== 'chance' && table.count > job.problem.sampleSize;
  const plane = isJudged ? dominantPlaneOf(job, rows, model, sigma, request.limits.seed) : undefined;
  const final: Found = {
    model,
    sigma,
    loss: leastSquaresLoss(sigma),
    table: tableOfInliers(table, best),
    effectiveNoise: request.noise ?? likelihood.rootMeanSquareNoise(best.count, best.cost),
    standing,
    degeneracy: plane && degeneracyOf(job, rows, model, plane),
    rivals,
    logEvidence: () => hypotheses[0].score,
  };
  return {
    iterations,
    isConfident,
    threshold: request.threshold ?? partingThreshold(job, table, best, sigma),
    found: final,
  };
}
