/** Refits a model to its inliers, and finds those again, until both settle. */
import type { PackedModel } from '@geom/runtime/definition/parameters.ts';
import { type Loss, refining } from '@geom/runtime/kernel/fit.ts';
import type { RowTable } from '@geom/runtime/kernel/row-table.ts';
import { rowsWithin } from '../input/rows.ts';
import type { Hypothesis, Judge } from '../judge/judge.ts';
import { maySpanSurfaces } from '../judge/thresholds.ts';
import { TUNING } from '../tuning.ts';

/** A hypothesis whose model minimises `loss` over the matches of `table`. */
export interface FinalFit extends Hypothesis {
  /** The standard deviation of one residual, in px. */
  readonly sigma: number;
  readonly loss: Loss;
  readonly table: RowTable;
  /** The factor on the loss's scale. */
  readonly narrowing: number;
}

export const isFinalFit = (hypothesis: Hypothesis): hypothesis is FinalFit => 'loss' in hypothesis;

/** No error comes near this loss's scale. Its cutoff is the cost of a match that the model cannot see. */
export const leastSquaresLoss = (noise: number): Loss => ({ scale: 1e12, cutoff: 1e6, noise });

const MOST_STEPS = 30;
const MOST_ROUNDS = 8;
/** The χ² of a prior from which its pull has faded, and the factor on its weight that restores it. */
const FAR_FROM_PRIOR = 4;
const HARD_PULL = 10;
/** A refit that changes the noise, and the number of inliers, by less than these shares is the last. */
const SETTLED = { noise: 0.15, count: 0.03 };
/** A refit reads the matches up to this multiple of the loss's cutoff, since a step may bring them within it. */
const MARGIN = 1.2;

/** Under normal noise a wide loss wastes little. The heavy tails of real keypoints call for a narrower one. */
function lossFor(judge: Judge, hypothesis: Hypothesis, sigma: number, narrowing: number): Loss {
  if (!judge.request.isRobust) return leastSquaresLoss(judge.priorWeight * sigma);
  const { dimensions } = judge.noiseModel.setting;
  const { weight, nearMisses } = hypothesis.inliers;
  const { scale, heavyTailedScale, cutoff, heavyTailShare } = TUNING.finalFit;
  const isHeavyTailed = dimensions === 1 && nearMisses > heavyTailShare * weight + 3;
  return {
    scale: narrowing * (isHeavyTailed ? heavyTailedScale : scale) * sigma * Math.sqrt(dimensions),
    cutoff: cutoff * sigma,
    noise: judge.priorWeight * sigma,
  };
}

/** For a problem whose own solver is a least-squares one: its best fit to `table`, unless `model` is clearly better. */
function leastSquaresStart(
  { job: { workspace } }: Judge,
  model: PackedModel,
  table: RowTable,
  loss: Loss,
): PackedModel {
  const {
    found,
    fit,
    solvers: [runner],
  } = workspace;
  if (!runner.solver.momentsOf) return model;
  found.count = 0;
  runner.solveTable(table, found);
  let [best, least] = [model, 2 * fit.costOf(model, table, loss)];
  for (const candidate of found.models) {
    const cost = fit.costOf(candidate, table, loss);
    if (cost < least) [best, least] = [candidate, cost];
  }
  return best;
}

/**
 * A prior has heavy tails, so it barely pulls a model that starts far from it, even where the matches would not mind. This
 * pulls hard first, and keeps the result if the cost is then lower.
 */
function startNearPrior(
  { job, priorWeight }: Judge,
  model: PackedModel,
  table: RowTable,
  loss: Loss,
  sigma: number,
): PackedModel {
  const { fit } = job.workspace;
  if (!(fit.priorCost(model) > FAR_FROM_PRIOR)) return model;
  const pulled = fit.refine(
    model,
    table,
    refining({ ...loss, noise: HARD_PULL * priorWeight * sigma }, MOST_STEPS, sigma * sigma),
  );
  const released = fit.refine(pulled, table, refining(loss, MOST_STEPS, 0.02 * sigma * sigma));
  const { cost } = fit;
  const kept = fit.refine(model, table, refining(loss, MOST_STEPS, 0.02 * sigma * sigma));
  return cost < fit.cost ? released : kept;
}

/** A robust fit ends a small part of a deviation from its minimum. Matches that fit exactly are followed to the last digits. */
function toleranceFor({ judge, inliers }: Hypothesis, sigma: number, isTrial: boolean): number {
  const { tolerance, trialTolerance } = TUNING.finalFit;
  const variances = judge.request.isRobust ? (isTrial ? trialTolerance : tolerance) : 1e-8;
  return Math.max(1e-24, variances * Math.min(sigma * sigma, inliers.cost / inliers.count));
}

/** Measures the noise and refines on the inliers, in turn. A trial goes only as far as ranking it needs. */
export function settled(judge: Judge, start: Hypothesis, narrowing = 1, isTrial = false): FinalFit {
  const { fit } = judge.job.workspace;
  let hypothesis = start;
  let sigma = judge.noiseOf(start);
  for (let round = 1; ; round++) {
    const loss = lossFor(judge, hypothesis, sigma, narrowing);
    const table = judge.matches.table.subset(rowsWithin(hypothesis.squaredErrors, MARGIN * loss.cutoff));
    const isFirst = round === 1 && table.count > judge.job.problem.sampleSize;
    const from = isFirst
      ? startNearPrior(judge, leastSquaresStart(judge, hypothesis.model, table, loss), table, loss, sigma)
      : hypothesis.model;
    const model = fit.refine(from, table, refining(loss, MOST_STEPS, toleranceFor(hypothesis, sigma, isTrial)));
    const before = hypothesis;
    hypothesis = judge.assess(model) ?? hypothesis;
    const previous = sigma;
    sigma = judge.noiseOf(hypothesis);
    const isSettled =
      Math.abs(sigma / previous - 1) < SETTLED.noise &&
      Math.abs(hypothesis.inliers.count - before.inliers.count) <= SETTLED.count * before.inliers.count;
    if (isSettled || round === MOST_ROUNDS)
      return {
        model: hypothesis.model,
        squaredErrors: hypothesis.squaredErrors,
        inliers: hypothesis.inliers,
        judge,
        sigma,
        loss,
        table,
        narrowing,
      };
  }
}

/** The hypothesis of the least-squares fit to the matches within `reach`. */
function refittedWithin(judge: Judge, from: FinalFit, reach: number): Hypothesis | undefined {
  const table = judge.matches.table.subset(rowsWithin(from.squaredErrors, reach));
  const { sigma } = from;
  return judge.assess(
    judge.job.workspace.fit.refine(
      from.model,
      table,
      refining(leastSquaresLoss(sigma), MOST_STEPS, 0.02 * sigma * sigma),
    ),
  );
}

/**
 * The settled fit. With few inliers, a right match can be far from a model that was fitted without it. So the nearest
 * outlier is then taken in, for as long as that raises the evidence.
 */
export function finalFit(judge: Judge, start: Hypothesis, isTrial = false): FinalFit {
  if (isFinalFit(start)) return start;
  const { noiseModel, request } = judge;
  const fewResiduals = request.isRobust ? TUNING.finalFit.fewSpareResiduals * noiseModel.setting.freedom : 0;
  let best = settled(judge, start, 1, isTrial);
  // A second structure nearby can pull the fit over, step by step, which shows as a noise that grows.
  if (
    request.isRobust &&
    maySpanSurfaces(judge.job) &&
    start.inliers.isSharp &&
    best.sigma > TUNING.finalFit.dragged * judge.noiseOf(start)
  )
    best = settled(judge, start, TUNING.finalFit.narrowing, isTrial);
  while (noiseModel.redundancy(best.inliers.count) < fewResiduals && best.inliers.nearestOutlier < Infinity) {
    const { count, logEvidence, nearestOutlier } = best.inliers;
    const grown = refittedWithin(judge, best, nearestOutlier);
    const next = grown && grown.inliers.logEvidence > logEvidence ? settled(judge, grown, 1, isTrial) : best;
    if (next.inliers.count <= count) break;
    best = next;
  }
  return best;
}
