/** Second optima that a scene's geometry is known to have. They are tried whether the search met them or not. */
import { copyOf, indices } from '@geom/core/pooled-arrays.ts';
import type { PackedModel } from '@geom/runtime/definition/parameters.ts';
import type { Job } from '@geom/runtime/job.ts';
import { refining } from '@geom/runtime/kernel/fit.ts';
import { RowTable } from '@geom/runtime/kernel/row-table.ts';
import type { Degeneracy, FinalFit } from '../fitting/fitted.ts';
import { declaredRivals } from '../fitting/model-distance.ts';
import type { RowSet } from '../fitting/row-set.ts';
import { SampleSolver } from '../fitting/sample-solver.ts';
import { draw, seededRandom } from '../loop/random.ts';
import { allRows, countWithin, rowsWithin, thinned } from '../loop/rows.ts';
import { TUNING } from '../tuning.ts';

/** A start is first refitted to this many of the inliers. */
const ROWS_OF_A_TRIAL = 64;

/** Refits `starts` under the best model's loss, and keeps those that end apart from it and from each other. */
function distinctRefits({ workspace: { fit } }: Job, final: FinalFit, starts: readonly PackedModel[]): PackedModel[] {
  if (starts.length === 0) return [];
  const { table, loss, sigma } = final;
  const some = new RowTable(table.machine, table.columns, ROWS_OF_A_TRIAL);
  some.gather(table, thinned(allRows(table.count), ROWS_OF_A_TRIAL));
  // A start may be rough, or on another side of a ridge.
  const wide = { scale: 10 * loss.scale, cutoff: 20 * loss.cutoff, noise: loss.noise };
  const known = [final.model];
  const isNew = (model: PackedModel): boolean =>
    known.every((other) => !((fit.parameters.degreesBetween(model, other) ?? Infinity) < TUNING.rivalDegrees / 2));
  for (const start of starts) {
    if (!isNew(start)) continue;
    const trial = fit.refine(start, some, refining(wide, 20, sigma * sigma));
    if (!isNew(trial) || 2 * countWithin(fit.squaredErrors(trial, some), 2 * loss.cutoff) < some.count) continue;
    const refit = fit.refine(trial, table, refining(loss, 20, 0.01 * sigma * sigma));
    if (isNew(refit)) known.push(refit);
  }
  return known.slice(1);
}

/** A plane seen by two calibrated cameras has two poses, which samples of its points give alike. */
function posesOfPlane(job: Job, rows: RowSet, final: FinalFit, seed: number): PackedModel[] {
  const inliers = rowsWithin(job.workspace.fit.squaredErrors(final.model, rows.table), final.loss.scale);
  const sample = indices(job.problem.sampleSize);
  const random = seededRandom(seed, 'rivals');
  const solver = new SampleSolver(job, rows.table, false, seed);
  const poses: PackedModel[] = [];
  for (let i = 0; i < TUNING.plane.draws && inliers.length >= sample.length; i++) {
    draw(sample, 0, sample.length, inliers, inliers.length, random);
    for (const model of solver.solve(sample)) poses.push(copyOf(model));
  }
  return poses;
}

/** The model and those rivals that its geometry is known to have, in the order of their cost. */
export function withKnownRivals(
  job: Job,
  rows: RowSet,
  final: FinalFit,
  degeneracy: Degeneracy | undefined,
  seed: number,
): PackedModel[] {
  const { fit, definition } = job.workspace;
  const hasTwoPoses = degeneracy === 'plane' && definition.checks?.homography?.planeLeaves === 'two-poses';
  const rivals = distinctRefits(job, final, [
    ...declaredRivals(job, final.model, final.table, () => true),
    ...(hasTwoPoses ? posesOfPlane(job, rows, final, seed) : []),
  ]);
  if (rivals.length === 0) return [final.model];
  const costed = [final.model, ...rivals].map((model) => {
    return {
      model,
      cost: fit.costOf(model, final.table, final.loss) + final.sigma ** 2 * fit.rowPriorCost(model, final.table),
    };
  });
  return costed.sort((a, b) => a.cost - b.cost).map(({ model }) => model);
}

/** The rivals that gravity, depths or a rough focal length do not rule out, where the best model agrees with those. */
export function allowedByPriors({ workspace: { fit } }: Job, final: FinalFit, rivals: PackedModel[]): PackedModel[] {
  if (rivals.length === 0) return rivals;
  const costOf = (model: PackedModel): number => fit.priorCost(model) + fit.rowPriorCost(model, final.table);
  // The errors of many depths are not independent, so their cost must also rise by a share of itself.
  const allowed = 1.25 * costOf(final.model) + TUNING.priors.rulingCost;
  return rivals.filter((rival) => !(costOf(rival) > allowed));
}
