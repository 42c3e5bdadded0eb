/** A model that keeps distances can only fit two matches whose points are equally far apart on both sides. */
import { doubles } from '@geom/core/pooled-arrays.ts';
import type { Job } from '@geom/runtime/job.ts';
import type { RowTable } from '@geom/runtime/kernel/row-table.ts';
import type { PairTest } from './prosac.ts';

/** The test of a pair at any threshold; `undefined` if the problem does not declare `keepsDistances`. */
export function distanceTestOf(
  { workspace, normalisation }: Job,
  table: RowTable,
): ((threshold: number) => PairTest) | undefined {
  const fields = workspace.definition.checks?.keepsDistances;
  if (!fields) return undefined;
  const cells = fields.flatMap((name) => [0, 1, 2].map((axis) => workspace.rows.placeOf(name).at + axis));
  const points = doubles(6 * table.count);
  for (let row = 0; row < table.count; row++)
    for (let i = 0; i < 6; i++) points[6 * row + i] = table.cellAt(row, cells[i]);
  const apart = (a: number, b: number): number =>
    Math.sqrt(
      (points[a] - points[b]) ** 2 + (points[a + 1] - points[b + 1]) ** 2 + (points[a + 2] - points[b + 2]) ** 2,
    );
  const pixel = normalisation.pixel / normalisation.worlds[normalisation.worlds.length - 1].scale;
  // Each of the two matches may be off by the threshold.
  return (threshold) => (a, b) => Math.abs(apart(6 * a, 6 * b) - apart(6 * a + 3, 6 * b + 3)) < 2 * threshold * pixel;
}
