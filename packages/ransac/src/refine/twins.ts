/** Second optima that a problem's geometry is known to have. They are tried whether the search met them or not. */
import { copyOf, indices } from '@geom/core/pooled-arrays.ts';
import type { PackedModel } from '@geom/runtime/definition/parameters.ts';
import type { Row } from '@geom/runtime/definition/row-layout.ts';
import type { Job } from '@geom/runtime/job.ts';
import { refining } from '@geom/runtime/kernel/fit.ts';
import type { RowTable } from '@geom/runtime/kernel/row-table.ts';
import { draw, type Random } from '../input/random.ts';
import { allRows, countWithin } from '../input/rows.ts';
import type { Distance } from '../judge/distance.ts';
import { SampleSolver } from '../search/sample-solver.ts';
import { TUNING } from '../tuning.ts';
import type { FinalFit } from './final-fit.ts';

/** A twin is first sought among this many of the inliers. */
const MATCHES_OF_A_TRIAL = 48;
const MOST_MATCHES_SHOWN = 12;
const PLANE_DRAWS = 4;

/** The starts that the problem names, such as the second pose of a flat target. */
function declaredStarts(
  { workspace: { definition, fit, rows } }: Job,
  model: PackedModel,
  inliers: RowTable,
): PackedModel[] {
  const read: Row[] = [];
  for (let row = 0; row < Math.min(inliers.count, MOST_MATCHES_SHOWN); row++) read.push(inliers.read(row, rows));
  const starts = definition.checks?.rivals?.(fit.parameters.unpack(model) as never, read) ?? [];
  return starts.map((start) => fit.parameters.pack(start));
}

/** The solutions of a few samples of the inliers. Where several models fit those, such as a plane's two poses, each comes up. */
export function modelsOfSamples(job: Job, inliers: RowTable, draws: number, random: Random): PackedModel[] {
  const [sample, pool] = [indices(job.problem.sampleSize), allRows(inliers.count)];
  const solver = new SampleSolver(job, inliers, true, random);
  const poses: PackedModel[] = [];
  for (let i = 0; i < draws && pool.length >= sample.length; i++) {
    draw(sample, 0, sample.length, pool, pool.length, random);
    for (const model of solver.solveThoroughly(sample)) poses.push(copyOf(model));
  }
  return poses;
}

/** The models, apart from `final`, from `others` and from each other, that fit most of its inliers. */
export function twinsOf(
  job: Job,
  final: FinalFit,
  others: readonly PackedModel[],
  isPlanar: boolean,
  distance: Distance,
  random: Random,
): PackedModel[] {
  const {
    fit,
    definition: { checks },
  } = job.workspace;
  const hasTwoPoses = isPlanar && checks?.homography?.planeLeaves === 'two-poses';
  if (!hasTwoPoses && !checks?.rivals) return [];
  const { table, loss, sigma } = final;
  const some = table.count > MATCHES_OF_A_TRIAL ? table.subset(allRows(MATCHES_OF_A_TRIAL)) : table;
  const starts = hasTwoPoses ? modelsOfSamples(job, some, PLANE_DRAWS, random) : declaredStarts(job, final.model, some);
  // A start may be rough, or on the other side of a ridge.
  const wide = { scale: 10 * loss.scale, cutoff: 100 * loss.cutoff, noise: sigma };
  const known = [final.model, ...others];
  const isNew = (model: PackedModel): boolean =>
    known.every((other) => distance(model, other, loss.cutoff) > TUNING.rivalDegrees / 2);
  for (const start of starts) {
    if (!isNew(start)) continue;
    const twin = fit.refine(start, some, refining(wide, 20, 0.1 * sigma * sigma));
    if (isNew(twin) && 2 * countWithin(fit.squaredErrors(twin, some), 2 * loss.cutoff) >= some.count) known.push(twin);
  }
  return known.slice(1 + others.length);
}
