import { dot, type Vector } from '@geom/core/formula';
import { leftEpipole } from '@geom/problems/geometry/epipolar.ts';
import { type PackedState, unpack } from '@geom/problems/geometry/state.ts';
import type { FinalFit } from '../fitting/final-fit.ts';
import type { Fitted } from '../fitting/fit-model.ts';
import type { Job } from '../job.ts';
import type { Estimator } from '../loop/estimator.ts';
import { draw, seededRandom } from '../loop/random.ts';
import { rowsWithin } from '../loop/rows.ts';

const DRAWS = 12;
/** Two poses are different answers if an entry of R, or of a unit t, differs by more than this: about 2°. */
const DISTINCT = 0.035;

const distanceBetween = (a: PackedState, b: PackedState): number =>
  Math.max(...a.subarray(0, 12).map((value, i) => Math.abs(value - b[i])));

/**
 * Whether another pose fits the inliers about as well. A plane seen by two calibrated cameras has two poses, and often
 * one of them puts some of the points behind a camera.
 */
export function hasRival(
  { workspace: { fit } }: Job,
  estimator: Estimator<PackedState>,
  final: FinalFit,
  seed: number,
): boolean {
  const { state, sigma, loss, table } = final;
  const errors = new Float64Array(estimator.rowCount);
  estimator.squaredErrors(state, errors);
  const inliers = rowsWithin(errors, loss.scale);
  if (inliers.length < estimator.sampleSize) return false;
  const refinement = { ...loss, steps: 20, tolerance: 0.01 * sigma * sigma };
  fit.refine(state, table, refinement);
  // Either pose gains a few wrong matches by luck, and each of those is worth one scale².
  const allowed = fit.cost + loss.scale ** 2 * (4 + 0.02 * table.count);

  const random = seededRandom(seed, 'rivals');
  const sample = new Uint32Array(estimator.sampleSize);
  for (let i = 0; i < DRAWS; i++) {
    draw(sample, 0, sample.length, inliers, inliers.length, random);
    for (const model of estimator.solve(sample)) {
      if (distanceBetween(model, state) < DISTINCT) continue;
      const rough = fit.refine(model, table, { ...refinement, scale: 10 * loss.scale, cutoff: 20 * loss.cutoff });
      const rival = fit.refine(rough, table, refinement);
      if (fit.cost < allowed && distanceBetween(rival, state) > DISTINCT) return true;
    }
  }
  return false;
}

/** Another optimum of the search casts doubt if it has this share of the best support, and lies this far away. */
const DOUBTFUL_SHARE = 0.985;
const DOUBTFUL_DEG = 5;

/** It must also have evidence of its own: for each this many inliers that only the best has, one that only it has. */
const EXCLUSIVE_RATIO = 3;

/** For two views with a baseline: the angle to the farthest epipole that is about as well supported, if that is far. */
export function doubtInDegrees(
  { problem, workspace }: Job,
  { outcome: { best, contenders }, evidence, threshold }: Fitted,
): number | undefined {
  if (!best || !workspace.degenerate) return undefined;
  const epipoleOf = (model: PackedState): Vector =>
    problem.modelFields.includes('t') ? unpack(model).t : leftEpipole(unpack(model).matrix);
  const inliersOf = (model: PackedState): Uint32Array =>
    rowsWithin(workspace.fit.squaredErrors(model, evidence.table), threshold);
  const hasOwnEvidence = (model: PackedState): boolean => {
    const [ours, theirs] = [new Set(inliersOf(best.model)), inliersOf(model)];
    const shared = theirs.filter((row) => ours.has(row)).length;
    return EXCLUSIVE_RATIO * (theirs.length - shared) >= ours.size - shared;
  };
  const angleTo = (model: PackedState): number =>
    Math.acos(Math.min(1, Math.abs(dot(epipoleOf(model), epipoleOf(best.model)) as number)));
  return contenders
    .filter(({ support }) => support >= DOUBTFUL_SHARE * best.support)
    .map(({ model }) => ({ model, degrees: (angleTo(model) * 180) / Math.PI }))
    .sort((a, b) => b.degrees - a.degrees)
    .find(({ model, degrees }) => degrees > DOUBTFUL_DEG && hasOwnEvidence(model))?.degrees;
}
