/** Two views: the plane that holds most of a model's inliers, as DEGENSAC looks for it (Chum, Werner and Matas, 2005). */
import { indices } from '@geom/core/pooled-arrays.ts';
import type { PackedModel } from '@geom/runtime/definition/parameters.ts';
import type { Job } from '@geom/runtime/job.ts';
import { refining } from '@geom/runtime/kernel/fit.ts';
import type { RowTable } from '@geom/runtime/kernel/row-table.ts';
import { ModelList } from '@geom/runtime/kernel/solver-runner.ts';
import { draw, type Random } from '../input/random.ts';
import { allRows, countWithin, rowsWithin, thinned } from '../input/rows.ts';
import { TUNING } from '../tuning.ts';
import type { Hypothesis, Judge } from './judge.ts';

export interface DominantPlane {
  readonly homography: PackedModel;
  /** Whether so many of the inliers lie on it that the others may be there by luck. */
  readonly isNearlyAll: boolean;
  /** For each match, its squared transfer error. */
  readonly squaredOffsets: Float64Array;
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
export function dominantPlaneOf(judge: Judge, hypothesis: Hypothesis, random: Random): DominantPlane | undefined {
  const {
    job,
    matches: { table: all, numbers },
  } = judge;
  const { homography: tools, fit } = job.workspace;
  if (!tools) return undefined;
  const { plane, planeSolver } = tools;
  const { deviations, leastNoise, dominantShare, draws } = TUNING.plane;
  const reach = deviations * Math.max(judge.noiseOf(hypothesis), leastNoise);
  const inliers = thinned(rowsWithin(hypothesis.squaredErrors, reach), MOST_ROWS_READ);
  const sample = indices(planeSolver.solver.sampleSize);
  if (inliers.length <= sample.length) return undefined;
  const table = all.subset(inliers);
  const width = reach * Math.hypot(1, magnificationOf(job, numbers, inliers));

  const lenses = fit.parameters.unpack(hypothesis.model);
  for (const [i, { block }] of planeSolver.trials.entries()) planeSolver.setTrial(i, lenses[block.name] as number);
  const [found, pool] = [new ModelList(plane.parameters.size), allRows(table.count)];
  for (let i = 0; i < draws; i++) {
    draw(sample, 0, sample.length, pool, pool.length, random);
    planeSolver.solveSample(table, sample, 0, found);
  }
  // A homography through four noisy points misses the others by a few times their noise, and by more at a wrong distortion.
  let rough = {
    candidate: found.models[0],
    error: planeSolver.trials.length > 0 ? Number.MAX_VALUE ** 0.5 : 2 * width,
  };
  let isFound = false;
  const place = Math.floor(0.8 * dominantShare * table.count);
  for (const candidate of found.models) {
    const errors = plane.squaredErrors(candidate, table);
    if (countWithin(errors, rough.error) <= place) continue;
    rough = { candidate, error: Math.sqrt(errors.sort()[place]) };
    isFound = true;
  }
  if (!isFound) return undefined;
  const homography = [Math.max(3 * width, 2 * rough.error), width].reduce(
    (start, scale) => plane.refine(start, table, refining({ scale, cutoff: 2 * scale }, 15, 0.01 * width * width)),
    rough.candidate,
  );
  const share = countWithin(plane.squaredErrors(homography, table), width) / table.count;
  if (share < dominantShare) return undefined;
  const squaredOffsets = plane.squaredErrors(homography, all);
  return { homography, isNearlyAll: share >= TUNING.plane.degenerateShare, squaredOffsets, reach, width, table };
}
