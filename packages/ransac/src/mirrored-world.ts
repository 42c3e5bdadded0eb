/** Whether the world's axes are left-handed, as they are when east and north have been swapped. */
import { indices } from '@geom/core/pooled-arrays.ts';
import type { Job } from '@geom/runtime/job.ts';
import type { RowTable } from '@geom/runtime/kernel/row-table.ts';
import { fitModel } from './fit-model.ts';
import type { MatchSet } from './input/match-set.ts';
import { draw, type Random } from './input/random.ts';
import { allRows, countWithin, rowsWithin } from './input/rows.ts';
import type { Request } from './options.ts';
import type { Fitted, Found } from './refine/found.ts';
import { SampleSolver } from './search/sample-solver.ts';
import { TUNING } from './tuning.ts';

const TRIAL_DRAWS = 6;
const TRIAL_INLIERS = 40;

/** Any reflection will do, since they all differ by a rotation. */
function reflected({ workspace }: Job, source: RowTable, count = source.count): RowTable {
  const table = source.subset(allRows(count));
  const { fields, checks } = workspace.definition;
  const mirrored = Object.values(fields).find(({ columns }) => columns.includes(checks?.mirror?.[0] ?? ''));
  for (const { field, at } of workspace.rows.fields) {
    if (field.role === 'point' && field.space === mirrored?.space) table.changeColumn(at, (value) => -value);
  }
  return table;
}

/**
 * The inliers of a pose in a mirrored world are right matches, which lie near a plane or are seen from far off. So
 * samples of them give the mirrored pose, and that comes close to clearly more rows, or clearly closer to these.
 */
function mayFitBetter(job: Job, { table: all }: MatchSet, found: Found, threshold: number, random: Random): boolean {
  const { fit } = job.workspace;
  // The first matches are a fair sample of them all, so only as many are read as hold enough inliers.
  const count = Math.min(all.count, Math.ceil((TRIAL_INLIERS * all.count) / found.inliers.count));
  const mirrored = reflected(job, all, count);
  const ownErrors = fit.squaredErrors(found.model, all).subarray(0, count);
  const inliers = rowsWithin(ownErrors, threshold);
  const sample = indices(job.problem.sampleSize);
  if (inliers.length < sample.length) return true;
  const reach = 2 * threshold;
  const near = countWithin(ownErrors, reach);
  const solver = new SampleSolver(job, mirrored, false, random);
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
  rows: MatchSet,
  { found, threshold }: Fitted,
  request: Request,
  random: Random,
): number | undefined {
  const { workspace, problem } = job;
  if (!workspace.definition.checks?.mirror || rows.table.count <= problem.sampleSize) return undefined;
  const isVerified = found?.standing === 'verified';
  const { leastOdds, leastGain, iterations, quietNoise } = TUNING.mirror;
  if (found?.inliers.count === rows.table.count && found.sigma < quietNoise) return undefined;
  if (isVerified && !mayFitBetter(job, rows, found, threshold, random)) return undefined;

  const table = reflected(job, rows.table);
  const limits = {
    ...request.limits,
    minIterations: 0,
    maxIterations: Math.min(request.limits.maxIterations, iterations),
  };
  const mirror = fitModel(
    job,
    { ...rows, table, isComplete: true },
    { ...request, limits, initial: undefined },
    random,
  );
  if (mirror.found?.standing !== 'verified') return undefined;
  const evidence = found && found.standing !== 'chance' ? found.inliers.logEvidence : 0;
  if (mirror.found.inliers.logEvidence < evidence + Math.max(Math.log(leastOdds), leastGain * evidence))
    return undefined;
  return countWithin(workspace.fit.squaredErrors(mirror.found.model, table), mirror.threshold);
}
