/** What tells a rival from the same answer, and where to look for one. */
import { copyOf } from '@geom/core/pooled-arrays.ts';
import type { PackedModel } from '@geom/runtime/definition/parameters.ts';
import type { Row } from '@geom/runtime/definition/row-layout.ts';
import type { Job } from '@geom/runtime/job.ts';
import type { Fit } from '@geom/runtime/kernel/fit.ts';
import type { RowTable } from '@geom/runtime/kernel/row-table.ts';

const MOST_ROWS_READ = 40;

/**
 * The angle between two models, in degrees. A model that has no angles, such as a homography, is judged by the rows that
 * `counts` picks instead: by how much their errors differ, in px or, if that is more, in units of `noise`.
 */
export function distanceBetween(
  fit: Fit,
  a: PackedModel,
  b: PackedModel,
  table: RowTable,
  counts: (row: number) => boolean,
  noise = 1,
): number {
  const degrees = fit.parameters.degreesBetween(a, b);
  if (degrees !== undefined) return degrees;
  const first = copyOf(fit.squaredErrors(a, table));
  const second = fit.squaredErrors(b, table);
  let [sum, rows] = [0, 0];
  for (let row = 0; row < table.count; row++) {
    if (!counts(row)) continue;
    sum += first[row] === second[row] ? 0 : Math.abs(Math.sqrt(first[row]) - Math.sqrt(second[row]));
    rows++;
  }
  const isExact = sum < 1e-3 * rows;
  // Two solutions of one minimal sample have no errors to differ in.
  if (isExact && a.some((value, i) => Math.abs(value - b[i]) > 1e-2)) return Infinity;
  return sum / rows / Math.max(1, noise);
}

/** The starts that the problem names, such as the second pose of a flat target. */
export function declaredRivals(
  { workspace }: Job,
  model: PackedModel,
  table: RowTable,
  isInlier: (row: number) => boolean,
): PackedModel[] {
  const { definition, fit, rows: layout } = workspace;
  if (!definition.checks?.rivals) return [];
  const inliers: Row[] = [];
  for (let row = 0; row < table.count && inliers.length < MOST_ROWS_READ; row++) {
    if (isInlier(row)) inliers.push(layout.read(table.cellsOf(row)));
  }
  return definition.checks
    .rivals(fit.parameters.unpack(model) as never, inliers)
    .map((rival) => fit.parameters.pack(rival));
}
