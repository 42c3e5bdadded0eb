/** The one distance between two models. It tells a rival from the same answer. */
import type { PackedModel } from '@geom/runtime/definition/parameters.ts';
import type { Fit } from '@geom/runtime/kernel/fit.ts';
import type { RowTable } from '@geom/runtime/kernel/row-table.ts';
import { allRows, rowsWithin, thinned } from '../input/rows.ts';

/** `threshold` is the largest error of an inlier, in px. The models must never change afterwards. */
export type Distance = (a: PackedModel, b: PackedModel, threshold: number) => number;

const MOST_MATCHES_READ = 64;
const FEW_INLIERS = 8;
/** A shift of this many thresholds counts as one degree. */
const THRESHOLDS_PER_DEGREE = 0.25;

/** The mean shift between two models' predictions, over the matches that either fits. It is NaN if there are none. */
function meanShift(first: Float64Array, second: Float64Array, width: number, threshold: number): number {
  const limit = threshold * threshold;
  let [sum, count] = [0, 0];
  for (let at = 0; at < first.length; at += width) {
    let ofFirst = 0;
    let ofSecond = 0;
    let between = 0;
    for (let i = at; i < at + width; i++) {
      const shift = first[i] - second[i];
      ofFirst += first[i] * first[i];
      ofSecond += second[i] * second[i];
      between += shift * shift;
    }
    if (!(ofFirst < limit || ofSecond < limit)) continue;
    sum += Math.sqrt(between);
    count++;
  }
  return sum / count;
}

/**
 * The largest angle, in degrees, between the parameters that declare one. A model with no angles, such as a homography,
 * is measured by how far its predictions shift. The distance is never NaN: what cannot be compared is infinitely far.
 */
export function distanceOn(fit: Fit, table: RowTable): Distance {
  const { parameters } = fit;
  const hasAngles = parameters.blocks.some(({ manifold }) => manifold.degreesBetween);
  if (hasAngles) return (a, b) => orInfinity(parameters.degreesBetween(a, b) as number);
  // The solutions of one minimal sample all predict it exactly, so only their parameters can differ.
  if (table.count * fit.dimensions <= fit.size)
    return (a, b) => (a.every((value, i) => Math.abs(value - b[i]) < 1e-2) ? 0 : Infinity);
  const some = table.count > MOST_MATCHES_READ ? table.subset(allRows(MOST_MATCHES_READ)) : table;
  const residuals = new Map<PackedModel, Float64Array>();
  const residualsOf = (model: PackedModel): Float64Array => {
    if (!residuals.has(model)) residuals.set(model, fit.residuals(model, some));
    return residuals.get(model) as Float64Array;
  };
  // For a model that fits none of those: some of its own inliers.
  const inliers = new Map<PackedModel, RowTable>();
  const inliersOf = (model: PackedModel, threshold: number): RowTable => {
    const own =
      inliers.get(model) ?? table.subset(thinned(rowsWithin(fit.squaredErrors(model, table), threshold), FEW_INLIERS));
    inliers.set(model, own);
    return own;
  };
  const width = fit.noisyDimensions;
  return (a, b, threshold) => {
    const shift = meanShift(residualsOf(a), residualsOf(b), width, threshold);
    const rows = Number.isNaN(shift) && some !== table ? inliersOf(b, threshold) : undefined;
    const known = rows ? meanShift(fit.residuals(a, rows), fit.residuals(b, rows), width, threshold) : shift;
    return orInfinity(known / (THRESHOLDS_PER_DEGREE * threshold));
  };
}

const orInfinity = (distance: number): number => (distance >= 0 ? distance : Infinity);
