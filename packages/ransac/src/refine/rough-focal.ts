/**
 * A rough focal length against the matches. Their noise alone would let a few hundred outvote any prior. But what limits
 * them is the error of the assumed calibration, which no number of them lessens, so the prior is given more weight.
 */
import type { PackedModel } from '@geom/runtime/definition/parameters.ts';
import { refining } from '@geom/runtime/kernel/fit.ts';
import type { Random } from '../input/random.ts';
import type { Judge } from '../judge/judge.ts';
import { TUNING } from '../tuning.ts';
import { miscalibrationSteps } from './calibration-error.ts';
import { type FinalFit, leastSquaresLoss, settled } from './final-fit.ts';
import { modelsOfSamples } from './twins.ts';

const STEPS = 40;
const DRAWS = 24;
const MOST_STARTS = 6;
/** This factor on a prior's weight holds the focal length at it. */
const HOLDING = 300;

/** The relative standard deviation of the parameter at `stepAt`, from steps of one deviation each. */
export function spreadOf(steps: readonly Float64Array[], stepAt: number): number {
  return Math.hypot(...steps.map((step) => step[stepAt]));
}

/** The model, and then solutions of samples, those nearest the prior first. A long lens can fit with the depths reversed. */
function* startsOf({ judge: { job }, model, table }: FinalFit, random: Random): Generator<PackedModel> {
  yield model;
  const { fit } = job.workspace;
  const solutions = modelsOfSamples(job, table, DRAWS, random).map((solution) => ({
    solution,
    cost: fit.priorCost(solution),
  }));
  for (const { solution } of solutions.sort((a, b) => a.cost - b.cost).slice(0, MOST_STARTS)) yield solution;
}

/** By what factor the noise understates the error of the focal length that the matches alone give, near `model`. */
function overconfidence({ job }: Judge, fit: FinalFit, model: PackedModel): number {
  const { sigma, table, inliers } = fit;
  const loss = { ...fit.loss, noise: sigma };
  const ofNoise = job.workspace.fit.unitDeviations(model, table, loss);
  const ofCalibration = miscalibrationSteps(job, { ...fit, model, loss });
  const ratios = job.workspace.fit.parameters
    .lensBlocks('focal')
    .map(
      ({ at, stepAt }) =>
        Math.hypot(...ofCalibration.map((moved) => Math.log(moved.to[at] / moved.from[at]))) /
        (sigma * spreadOf(ofNoise, stepAt)),
    );
  return Math.sqrt(Math.max(1, inliers.count / TUNING.roughFocal.independentMatches) + Math.max(...ratios) ** 2) || 1;
}

/**
 * The fit again, with the prior at its fair weight, from where it is and from the prior. The cheaper of the two is kept.
 */
export function withRoughFocal(start: FinalFit, random: Random): FinalFit {
  const { judge, sigma, table, loss } = start;
  const { fit, definition } = judge.job.workspace;
  if (!definition.checks?.focal?.priorDeviation?.(judge.job.settings) || table.count <= fit.size) return start;
  const holding = HOLDING * sigma;
  const costOf = (model: PackedModel): number => fit.costOf(model, table, { ...loss, noise: 0 });
  const most = TUNING.roughFocal.wrongExcess * costOf(start.model);
  let held: PackedModel | undefined;
  for (const from of startsOf(start, random)) {
    const pulled = fit.refine(from, table, refining(leastSquaresLoss(holding), STEPS, sigma * sigma));
    const model = fit.refine(pulled, table, refining({ ...loss, noise: holding }, STEPS, sigma * sigma));
    if (costOf(model) <= most) held = model;
    if (held) break;
  }
  // No error of the calibration makes the errors grow that much. So the prior is wrong, and keeps its small weight.
  if (!held) return start;
  judge.priorWeight = Math.min(TUNING.roughFocal.mostWeight, overconfidence(judge, start, held));
  const weighted = refining({ ...loss, noise: judge.priorWeight * sigma }, STEPS, 0.02 * sigma * sigma);
  const [best] = [start.model, held]
    .map((from) => ({ model: fit.refine(from, table, weighted), cost: fit.cost }))
    .sort((a, b) => a.cost - b.cost);
  const hypothesis = judge.assess(best.model);
  return hypothesis ? settled(judge, hypothesis) : start;
}
