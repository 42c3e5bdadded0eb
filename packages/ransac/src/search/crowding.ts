/** Whether some matches all lie in a small patch, on both sides. */
import { doubles } from '@geom/core/pooled-arrays.ts';
import { median } from '@geom/geometry/median.ts';
import type { Job } from '@geom/runtime/job.ts';
import type { RowTable } from '@geom/runtime/kernel/row-table.ts';
import { allRows, thinned } from '../input/rows.ts';
import { TUNING } from '../tuning.ts';

const MOST_MATCHES_READ = 24;

/** The median step in two cells from one of the rows to the next. */
function spreadOf(table: RowTable, rows: Uint32Array, cell: number): number {
  const steps = doubles(Math.max(0, rows.length - 1));
  for (let i = 0; i < steps.length; i++) {
    for (let at = cell; at < cell + 2; at++)
      steps[i] += Math.abs(table.cellAt(rows[i + 1], at) - table.cellAt(rows[i], at)) || 0;
  }
  return median(steps);
}

export function areCrowded({ workspace }: Job, table: RowTable, rows: Uint32Array): boolean {
  const [some, all] = [thinned(rows, MOST_MATCHES_READ), allRows(Math.min(table.count, MOST_MATCHES_READ))];
  const pixels = workspace.rows.fields.filter(({ field }) => field.role === 'pixel');
  const isSmall = ({ at }: { at: number }): boolean =>
    spreadOf(table, some, at) < TUNING.search.crowdedShare * spreadOf(table, all, at);
  return pixels.length > 0 && pixels.every(isSmall);
}
