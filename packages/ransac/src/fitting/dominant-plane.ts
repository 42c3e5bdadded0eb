/** Two views: the plane that holds most of a model's inliers, as DEGENSAC looks for it (Chum, Werner and Matas, 2005). */
import { indices } from '@geom/core/pooled-arrays.ts';
import type { PackedModel } from '@geom/runtime/definition/parameters.ts';
import type { Job } from '@geom/runtime/job.ts';
import { RowTable } from '@geom/runtime/kernel/row-table.ts';
import { ModelList } from '@geom/runtime/kernel/solver-runner.ts';
import { draw, seededRandom } from '../loop/random.ts';
import { allRows, countWithin, rowsWithin, thinned } from '../loop/rows.ts';
import { TUNING } from '../tuning.ts';

export interface DominantPlane {
  readonly homography: PackedModel;
  /** Of the inliers, the share that lies on it. */
  readonly share: number;
  /** The largest epipolar error of an inlier, and the largest transfer error of a row on the plane, in px. */
  readonly reach: number;
  readonly width: number;
  /** Some of the inliers, on the plane or not. */
  readonly table: RowTable;
}

const MOST_ROWS_READ = 100;

/** How much larger the second image shows the rows than the first, in px. It multiplies the first image's noise. */
function magnificationOf({ list, problem, normalisation }: Job, numbers: Uint32Array, rows: Uint32Array): number {
  const { values, width } = list;
  const [first, second] = normalisation.images.map(({ pixel }, image) => {
    const column = problem.columns.findIndex(({ role, side }) => role === 'pixel' && side === image);
    let spread = 0;
    for (let i = 1; i < rows.length; i++) {
      const [at, before] = [numbers[rows[i]] * width + column, numbers[rows[i - 1]] * width + column];
      spread += Math.abs(values[at] - values[before]) + Math.abs(values[at + 1] - values[before + 1]);
    }
    return spread / pixel;
  });
  return second / first || 1;
}

/** `undefined` if the problem has no such check, or no plane holds `TUNING.plane.dominantShare` of the inliers. */
export function dominantPlaneOf(
  job: Job,
  { table: all, numbers }: { table: RowTable; numbers: Uint32Array },
  model: PackedModel,
  sigma: number,
  seed: number,
): DominantPlane | undefined {
  const { homography: tools, fit, machine } = job.workspace;
  if (!tools) return undefined;
  const { plane, planeSolver } = tools;
  const { deviations, leastNoise, dominantShare, draws } = TUNING.plane;
  const reach = deviations * Math.max(sigma, leastNoise);
  const inliers = thinned(rowsWithin(fit.squaredErrors(model, all), reach), MOST_ROWS_READ);
  const sample = indices(planeSolver.solver.sampleSize);
  if (inliers.length <= sample.length) return undefined;
  const table = new RowTable(machine, all.columns, inliers.length);
  table.gather(all, inliers);
  const width = reach * Math.hypot(1, magnificationOf(job, numbers, inliers));

  const lenses = fit.parameters.unpack(model);
  for (const [i, { block }] of planeSolver.trials.entries()) planeSolver.setTrial(i, lenses[block.name] as number);
  const [found, random, pool] = [
    new ModelList(plane.parameters.size),
    seededRandom(seed, 'plane'),
    allRows(table.count),
  ];
  for (let i = 0; i < draws; i++) {
    draw(sample, 0, sample.length, pool, pool.length, random);
    planeSolver.solveSample(table, sample, 0, found);
  }
  const mostlyWithin = (candidate: PackedModel): number =>
    Math.sqrt(plane.squaredErrors(candidate, table).sort()[Math.floor(0.8 * dominantShare * table.count)]);
  const [rough] = found.models
    .map((candidate) => ({ candidate, error: mostlyWithin(candidate) }))
    .sort((a, b) => a.error - b.error);
  // A homography through four noisy points misses the others by a few times their noise, and by more at a wrong distortion.
  if (!rough || rough.error > (planeSolver.trials.length > 0 ? Number.MAX_VALUE : 2 * width)) return undefined;
  const homography = [Math.max(3 * width, 2 * rough.error), width].reduce(
    (start, scale) =>
      plane.refine(start, table, { scale, cutoff: 2 * scale, steps: 15, tolerance: 0.01 * width * width }),
    rough.candidate,
  );
  const share = countWithin(plane.squaredErrors(homography, table), width) / table.count;
  return share < dominantShare ? undefined : { homography, share, reach, width, table };
}
