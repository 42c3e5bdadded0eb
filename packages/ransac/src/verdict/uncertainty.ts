/** The model's covariance, carried over to each field that the result reports. */
import { doubles } from '@geom/core/pooled-arrays.ts';
import type { AnyModel } from '@geom/geometry/models.ts';
import { centreOf } from '@geom/geometry/pose.ts';
import { length } from '@geom/geometry/vectors.ts';
import type { PackedModel } from '@geom/runtime/definition/parameters.ts';
import { type Job, reportOf } from '@geom/runtime/job.ts';
import type { FinalFit } from '../fitting/fitted.ts';
import type { Deviations } from '../result.ts';
import { focalBiases } from './calibration-error.ts';

export interface Uncertainty {
  readonly deviations: Deviations;
  /** The largest relative standard deviation of a focal length, where any is estimated. */
  readonly focalDeviation: number | undefined;
}

/** Derivatives are taken over a step this long, in normalised coordinates. */
const PROBE = 1e-6;
const DEGREES = 180 / Math.PI;

type Nested = number | Nested[];

/** Writes the numbers of a field to `into` from `at` on, and returns where they end. */
function flatten(value: Nested, into: number[], at: number): number {
  if (typeof value === 'number') {
    into[at] = value;
    return at + 1;
  }
  let end = at;
  for (let i = 0; i < value.length; i++) {
    const entry = value[i];
    if (typeof entry === 'number') into[end++] = entry;
    else end = flatten(entry, into, end);
  }
  return end;
}

/** The model with its camera's centre. Its numbers go to `into`. */
function flatReport(job: Job, packed: PackedModel, into: number[]): Record<string, Nested> {
  const model: Deviations = reportOf(job, packed);
  if (model.R && model.t) model.centre = centreOf(model.R, model.t);
  const fields = model as Record<string, Nested>;
  let at = 0;
  for (const name in fields) at = flatten(fields[name], into, at);
  return fields;
}

function deviationsOf(job: Job, { model, table, loss, effectiveNoise }: FinalFit): Deviations {
  const { fit } = job.workspace;
  const [base, probed]: number[][] = [[], []];
  const moved = fit.moved(model, doubles(fit.size));
  const fields = flatReport(job, moved, base);
  const variances = doubles(base.length);
  for (const step of fit.unitDeviations(model, table, loss)) {
    let squares = 0;
    for (let i = 0; i < step.length; i++) squares += step[i] * step[i];
    const shrinkage = PROBE / Math.sqrt(squares);
    for (let i = 0; i < step.length; i++) step[i] *= shrinkage;
    flatReport(job, fit.moved(model, step, moved), probed);
    for (let i = 0; i < base.length; i++) variances[i] += ((effectiveNoise * (probed[i] - base[i])) / shrinkage) ** 2;
  }
  let at = 0;
  const shapedLike = (value: Nested): Nested =>
    typeof value === 'number' ? Math.sqrt(variances[at++]) : value.map(shapedLike);
  for (const name in fields) fields[name] = shapedLike(fields[name]);
  return fields;
}

export function uncertaintyOf(job: Job, final: FinalFit, model: AnyModel): Uncertainty {
  const deviations = deviationsOf(job, final);
  const { R, t } = deviations;
  if (R) deviations.rotationDeg = (DEGREES * length([length(R[0]), length(R[1]), length(R[2])])) / Math.SQRT2;
  if (t && job.workspace.definition.parameters.t?.freedom === 2) deviations.translationDeg = DEGREES * length(t);

  const biases = focalBiases(job, final);
  let focalDeviation: number | undefined;
  for (const field of ['focal', 'focal1', 'focal2'] as const) {
    const [bias, deviation, focal] = [biases?.get(field) ?? biases?.get('focal'), deviations[field], model[field]];
    if (bias === undefined || deviation === undefined || focal === undefined) continue;
    deviations[field] = Math.hypot(deviation, bias * focal);
    focalDeviation = Math.max(focalDeviation ?? 0, deviations[field] / focal);
  }
  return { deviations, focalDeviation };
}
