/** The model's covariance, carried over to each field that the result reports. */
import { doubles } from '@geom/core/pooled-arrays.ts';
import type { AnyModel } from '@geom/geometry/models.ts';
import { centreOf } from '@geom/geometry/pose.ts';
import { length } from '@geom/geometry/vectors.ts';
import type { PackedModel } from '@geom/runtime/definition/parameters.ts';
import { type Job, reportOf } from '@geom/runtime/job.ts';
import { miscalibrationSteps } from '../refine/calibration-error.ts';
import type { Found } from '../refine/found.ts';
import { spreadOf } from '../refine/rough-focal.ts';
import type { Deviations } from '../result.ts';

export interface Uncertainty {
  readonly deviations: Deviations;
  /** The largest relative standard deviation of a focal length, where any is estimated. */
  readonly focalDeviation: { readonly ofNoise: number; readonly all: number } | undefined;
  /** The larger deviation of the rotation and of the translation's direction, from the noise alone. */
  readonly poseDeg: number;
}

/** Derivatives are taken over a step this long, in normalised coordinates. */
const PROBE = 1e-6;
const DEGREES = 180 / Math.PI;

type Nested = number | Nested[];

/** Writes the numbers of a list to `into` from `at` on, and returns where they end. */
function writeList(list: readonly number[], into: Float64Array, at: number): number {
  for (let i = 0; i < list.length; i++) into[at + i] = list[i];
  return at + list.length;
}

/**
 * The same for a field of any depth. Lists of numbers and lists of lists are indexed in different places, since V8 would
 * otherwise box every number of the former.
 */
function flatten(value: Nested, into: Float64Array, at: number): number {
  if (typeof value === 'number') {
    into[at] = value;
    return at + 1;
  }
  if (value.findIndex(Array.isArray) < 0) return writeList(value as number[], into, at);
  let end = at;
  for (let i = 0; i < value.length; i++) end = flatten(value[i], into, end);
  return end;
}

const countOf = (value: Nested): number =>
  typeof value === 'number' ? 1 : value.reduce((count: number, entry) => count + countOf(entry), 0);

/** The model with its camera's centre. */
function fieldsOf(job: Job, packed: PackedModel): Record<string, Nested> {
  const model: Deviations = reportOf(job, packed);
  if (model.R && model.t) model.centre = centreOf(model.R, model.t);
  return model as Record<string, Nested>;
}

function writeNumbers(fields: Record<string, Nested>, into: Float64Array): void {
  let at = 0;
  for (const name in fields) at = flatten(fields[name], into, at);
}

/** The roots of `variances` in the shape of `fields`, with those of the pose as a whole. */
function shaped(job: Job, fields: Record<string, Nested>, variances: Float64Array): Deviations {
  let at = 0;
  const shapedLike = (value: Nested): Nested =>
    typeof value === 'number' ? Math.sqrt(variances[at++]) : value.map(shapedLike);
  const spread: Record<string, Nested> = {};
  for (const name in fields) spread[name] = shapedLike(fields[name]);
  const deviations: Deviations = spread;
  const { R, t } = deviations;
  if (R) deviations.rotationDeg = (DEGREES * length([length(R[0]), length(R[1]), length(R[2])])) / Math.SQRT2;
  if (t && job.workspace.definition.parameters.t?.freedom === 2) deviations.translationDeg = DEGREES * length(t);
  return deviations;
}

/**
 * A rough focal length that was weighted up is no surer for that. This is the step by which its own error moves the model:
 * along the covariance with the focal length, and by the share that the prior has in it.
 */
function stepsOfPrior(
  { workspace, settings }: Job,
  { judge, sigma }: Found,
  unitSteps: readonly Float64Array[],
): Float64Array[] {
  const deviation = workspace.definition.checks?.focal?.priorDeviation?.(settings);
  if (!deviation) return [];
  const gain = (sigma * sigma * judge.priorWeight * Math.sqrt(judge.priorWeight ** 2 - 1)) / deviation;
  return workspace.fit.parameters.lensBlocks('focal').map(({ stepAt }) => {
    const variance = spreadOf(unitSteps, stepAt) ** 2;
    // A prior that the matches contradict has lost its pull, and cannot move the model by more than its own error.
    const bounded = Math.min(gain, deviation / variance);
    return unitSteps[0].map((_, i) => bounded * unitSteps.reduce((sum, step) => sum + step[i] * step[stepAt], 0));
  });
}

/** Those of the noise alone, and those with the errors of the calibration and the priors too. */
function deviationsOf(job: Job, found: Found): [ofNoise: Deviations, all: Deviations] {
  const { fit } = job.workspace;
  const { model, table, loss, effectiveNoise } = found;
  const moved = fit.moved(model, doubles(fit.size));
  const fields = fieldsOf(job, moved);
  const variances = doubles(countOf(Object.values(fields)));
  const [base, probed] = [doubles(variances.length), doubles(variances.length)];
  writeNumbers(fields, base);
  const unitSteps = fit.unitDeviations(model, table, loss);
  const probe = doubles(fit.size);
  const addStep = (step: Float64Array, size: number): void => {
    let squares = 0;
    for (let i = 0; i < step.length; i++) squares += step[i] * step[i];
    if (squares === 0) return;
    const shrinkage = PROBE / Math.sqrt(squares);
    for (let i = 0; i < step.length; i++) probe[i] = step[i] * shrinkage;
    writeNumbers(fieldsOf(job, fit.moved(model, probe, moved)), probed);
    for (let i = 0; i < base.length; i++) variances[i] += ((size * (probed[i] - base[i])) / shrinkage) ** 2;
  };
  for (const step of unitSteps) addStep(step, effectiveNoise);
  const ofNoise = shaped(job, fields, variances);
  const responses = miscalibrationSteps(job, found);
  if (responses.length === 0) return [ofNoise, ofNoise];
  for (const step of stepsOfPrior(job, found, unitSteps)) addStep(step, 1);
  for (const { from, to } of responses) {
    writeNumbers(fieldsOf(job, from), base);
    writeNumbers(fieldsOf(job, to), probed);
    for (let i = 0; i < base.length; i++) variances[i] += (probed[i] - base[i]) ** 2;
  }
  return [ofNoise, shaped(job, fields, variances)];
}

function focalDeviationOf(model: AnyModel, deviations: Deviations): number | undefined {
  if ((model.focal ?? model.focal1 ?? model.focal2) === undefined) return undefined;
  let largest: number | undefined;
  for (const field of ['focal', 'focal1', 'focal2'] as const) {
    const [deviation, focal] = [deviations[field], model[field]];
    if (deviation !== undefined && focal !== undefined) largest = Math.max(largest ?? 0, deviation / focal);
  }
  return largest;
}

export function uncertaintyOf(job: Job, final: Found, model: AnyModel): Uncertainty {
  const [ofNoise, deviations] = deviationsOf(job, final);
  const all = focalDeviationOf(model, deviations);
  const focalDeviation = all === undefined ? undefined : { ofNoise: focalDeviationOf(model, ofNoise) ?? all, all };
  return { deviations, focalDeviation, poseDeg: Math.max(ofNoise.rotationDeg ?? 0, ofNoise.translationDeg ?? 0) };
}
