import { doubles, withScratch } from '@geom/core/pooled-arrays.ts';
import { medianInPlace } from '@geom/geometry/median.ts';
import type { Vector3 } from '@geom/geometry/models.ts';
import { poseFormsOf } from '@geom/geometry/pose.ts';
import type { OptionsFor, Problem, ProblemId } from '@geom/problems/catalogue.ts';
import { type DefinedProblem, internalsOf, type ProblemDescription } from '@geom/runtime/definition/define-problem.ts';
import { type Job, withJob } from '@geom/runtime/job.ts';
import type { MatchList } from '@geom/runtime/match-list.ts';
import type { Warning } from '@geom/runtime/warning.ts';
import { estimatePerRow } from './estimate-per-row.ts';
import { estimateShared } from './estimate-shared.ts';
import type { Finding } from './finding.ts';
import { rowsWithin } from './input/rows.ts';
import { type Matches, toMatchList } from './matches.ts';
import { type EstimateOptions, kernelOf, optionsFor, requestOf } from './options.ts';
import { rowsSkipped } from './report/warnings.ts';
import type { Deviations, EstimateResult, Failure, Stats, Success } from './result.ts';
import { unknownOptionWarnings } from './unknown-options.ts';

function skippedRowWarnings({ usable }: MatchList, rowCount: number): Warning[] {
  if (usable.length === rowCount) return [];
  const firstGap = usable.findIndex((row, i) => row !== i);
  return [rowsSkipped(rowCount - usable.length, firstGap < 0 ? usable.length : firstGap)];
}

function raylessNotes({ rayless }: Job): string[] {
  if (rayless.size === 0) return [];
  let first = Infinity;
  for (const row of rayless) first = Math.min(first, row);
  const rows = rayless.size === 1 ? `Row ${first} has` : `${rayless.size} rows, from row ${first} on, have`;
  return [
    `${rows} a pixel that its camera turns into no ray, such as one past the fold of the distortion, and took no part.`,
  ];
}

function medianError(squaredErrors: Float64Array, rows: Uint32Array): number {
  const errors = doubles(rows.length);
  for (let i = 0; i < rows.length; i++) errors[i] = Math.sqrt(squaredErrors[rows[i]]);
  return medianInPlace(errors);
}

function errorsByRow(squaredErrors: Float64Array, { usable }: MatchList, rowCount: number): (number | null)[] {
  const errors = new Array<number | null>(rowCount).fill(null);
  usable.forEach((row, i) => {
    if (squaredErrors[i] < Infinity) errors[row] = Math.sqrt(squaredErrors[i]);
  });
  return errors;
}

function rowNumbers({ usable }: MatchList, positions: Uint32Array): number[] {
  const rows: number[] = [];
  for (let i = 0; i < positions.length; i++) rows.push(usable[positions[i]]);
  return rows;
}

function pointsByRow(
  locate: (rows: Uint32Array) => (Vector3 | null)[],
  inliers: number[],
  rowCount: number,
): (Vector3 | null)[] {
  const points = new Array<Vector3 | null>(rowCount).fill(null);
  locate(Uint32Array.from(inliers)).forEach((point, i) => {
    points[inliers[i]] = point;
  });
  return points;
}

/** The fields of a result that has a model. */
function successOf(finding: Exclude<Finding, { reason: string }>, list: MatchList, options: EstimateOptions): object {
  const { model, deviations, cameras, squaredErrors, threshold, alternatives, locate } = finding;
  const rowCount = list.values.length / list.width;
  const inliers = rowNumbers(list, rowsWithin(squaredErrors, threshold));
  const pose = poseFormsOf(model);
  return {
    success: true,
    model,
    deviations,
    ...(pose && { pose }),
    ...(cameras && { cameras }),
    inliers,
    alternatives: alternatives.map((other) => ({
      model: other.model,
      inliers: rowNumbers(list, rowsWithin(other.squaredErrors, threshold)),
    })),
    ...(options.includeErrors && { errorsPx: errorsByRow(squaredErrors, list, rowCount) }),
    ...(options.includePoints && locate && { points: pointsByRow(locate, inliers, rowCount) }),
  };
}

/** The deviations of a user's model have that model's fields. */
type OwnResult<Model> =
  | (Omit<Success<string, Model>, 'deviations'> & {
      deviations: Model & Omit<Pick<Deviations, 'rotationDeg' | 'translationDeg' | 'centre'>, keyof Model>;
    })
  | Failure<string, Model>;

/** `estimate` for a problem imported by itself, so that a bundler can leave the others out. */
export function estimateWith<Id extends ProblemId>(
  problem: Problem<Id>,
  matches: Matches,
  options?: OptionsFor<Id, EstimateOptions>,
): EstimateResult<Id>;
/** The same with settings of other problems among the options. Those have no effect. */
export function estimateWith<Id extends ProblemId>(
  problem: Problem<Id>,
  matches: Matches,
  options?: EstimateOptions,
): EstimateResult<Id>;
/** `estimate` for a problem made by `defineProblem`. Its settings go among the options. */
export function estimateWith<Model, SettingName extends PropertyKey>(
  problem: DefinedProblem<Model, SettingName>,
  matches: Matches,
  options?: EstimateOptions & { [Name in SettingName]?: unknown },
): OwnResult<Model>;
export function estimateWith(problem: ProblemDescription, matches: Matches, given: EstimateOptions = {}): unknown {
  return withScratch(() => resultOf(problem, matches, given));
}

/** It holds only plain numbers and arrays. */
function resultOf(problem: ProblemDescription, matches: Matches, given: EstimateOptions): object {
  const started = performance.now();
  internalsOf(problem);
  const options = optionsFor(matches, given);
  const list = toMatchList(matches, problem);
  const rowCount = list.values.length / list.width;
  return withJob(problem, list, options, kernelOf(options), (job) => {
    const request = requestOf(options, job.kernel, rowCount);
    const isShared = 'workspace' in job;
    const finding = isShared ? estimateShared(job, request) : estimatePerRow(job, request);
    const hasModel = !('reason' in finding);
    const outcome = hasModel
      ? successOf(finding, list, options)
      : { success: false, model: null, reason: finding.reason, inliers: [], alternatives: [] };
    const notes = [...(isShared ? [...job.normalisation.notes, ...raylessNotes(job)] : []), ...(finding.notes ?? [])];
    if (options.includePoints && hasModel && !finding.locate) {
      notes.push(`There are no points, since ${problem.id} finds no position of a camera.`);
    }
    const stats: Stats = {
      matches: rowCount,
      iterations: finding.iterations,
      medianErrorPx: hasModel
        ? medianError(finding.squaredErrors, rowsWithin(finding.squaredErrors, finding.threshold))
        : null,
      thresholdPx: finding.threshold,
      unit: isShared ? job.normalisation.unit : 'px',
      timeMs: performance.now() - started,
      kernel: job.kernel,
    };
    const warnings = [
      ...finding.warnings,
      ...skippedRowWarnings(list, rowCount),
      ...unknownOptionWarnings(options, problem),
    ];
    return { problem: problem.id, ...outcome, stats, warnings, notes };
  });
}
