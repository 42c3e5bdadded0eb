/** Whether the world's axes are left-handed, as they are when east and north have been swapped. */
import { indices } from '@geom/core/pooled-arrays.ts';
import type { Job } from '@geom/runtime/job.ts';
import { RowTable } from '@geom/runtime/kernel/row-table.ts';
import { fitRows } from '../fitting/fit-rows.ts';
import type { Fitted, Found } from '../fitting/fitted.ts';
import type { RowSet } from '../fitting/row-set.ts';
import { SampleSolver } from '../fitting/sample-solver.ts';
import { draw, seededRandom } from '../loop/random.ts';
import { allRows, countWithin, rowsWithin } from '../loop/rows.ts';
import type { Request } from '../options.ts';
import { TUNING } from '../tuning.ts';

const TRIAL_DRAWS = 6;

/** Any reflection will do, since they all differ by a rotation. */
function reflected({ workspace }: Job, source: RowTable): RowTable {
  const table = new RowTable(source.machine, source.columns, source.count);
  table.gather(source, allRows(source.count));
  const { f64 } = table.machine;
  const { fields, checks } = workspace.definition;
  const mirrored = Object.values(fields).find(({ columns }) => columns.includes(checks?.mirror?.[0] ?? ''));
  for (const { field, at } of workspace.rows.fields) {
    if (field.role !== 'point' || field.space !== mirrored?.space) continue;
    for (let row = 0; row < 2 * table.blocks; row++) f64[table.indexOf(row) + 2 * at] *= -1;
  }
  return table;
}

/**
 * The inliers of a pose in a mirrored world are right matches, which lie near a plane or are seen from far off. So
 * samples of them give the mirrored pose, and that comes close to clearly more rows, or clearly closer to these.
 */
function mayFitBetter(
  job: Job,
  rows: RowSet,
  mirrored: RowTable,
  found: Found,
  threshold: number,
  seed: number,
): boolean {
  const { fit } = job.workspace;
  const ownErrors = fit.squaredErrors(found.model, rows.table);
  const inliers = rowsWithin(ownErrors, threshold);
  const sample = indices(job.problem.sampleSize);
  if (inliers.length < sample.length) return true;
  const reach = 2 * threshold;
  const near = countWithin(ownErrors, reach);
  const [solver, random] = [new SampleSolver(job, mirrored, false, seed), seededRandom(seed, 'mirror')];
  // A reflection that the first samples are all far from fitting is no candidate.
  for (let i = 0, closest = 0; i < TRIAL_DRAWS && (i < 3 || 4 * closest > near); i++) {
    draw(sample, 0, sample.length, inliers, inliers.length, random);
    for (const model of solver.solve(sample)) {
      const errors = fit.squaredErrors(model, mirrored);
      const reached = countWithin(errors, reach);
      closest = Math.max(closest, reached);
      if (2 * reached <= inliers.length) continue;
      if (closest > 1.1 * near || 2 * countWithin(errors, found.sigma / 2) > inliers.length) return true;
    }
  }
  return false;
}

/** How many rows fit the mirrored world, if that explains them far better. */
export function mirroredInliers(
  job: Job,
  rows: RowSet,
  { found, threshold }: Fitted,
  request: Request,
): number | undefined {
  const { workspace, problem } = job;
  if (!workspace.definition.checks?.mirror || rows.table.count <= problem.sampleSize) return undefined;
  const isVerified = found?.standing === 'verified';
  const { leastOdds, leastGain, iterations, quietNoise } = TUNING.mirror;
  if (isVerified && found.table.count === rows.table.count && found.sigma < quietNoise) return undefined;
  const table = reflected(job, rows.table);
  if (isVerified && !mayFitBetter(job, rows, table, found, threshold, request.limits.seed)) return undefined;

  const limits = {
    ...request.limits,
    minIterations: 0,
    maxIterations: Math.min(request.limits.maxIterations, iterations),
  };
  const mirror = fitRows(job, { ...rows, table, isComplete: true }, { ...request, limits });
  if (mirror.found?.standing !== 'verified') return undefined;
  const evidence = found && found.standing !== 'chance' ? found.logEvidence() : 0;
  if (mirror.found.logEvidence() < evidence + Math.max(Math.log(leastOdds), leastGain * evidence)) return undefined;
  return countWithin(workspace.fit.squaredErrors(mirror.found.model, table), mirror.threshold);
}
