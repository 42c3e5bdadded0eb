/** Two views: whether a homography explains the inliers, and if so, whether a rotation does. */
import { median } from '@geom/geometry/median.ts';
import type { Vector3 } from '@geom/geometry/models.ts';
import { cross, dot, length, unit } from '@geom/geometry/vectors.ts';
import type { PackedModel } from '@geom/runtime/definition/parameters.ts';
import type { Job } from '@geom/runtime/job.ts';
import { refining } from '@geom/runtime/kernel/fit.ts';
import type { RowTable } from '@geom/runtime/kernel/row-table.ts';
import type { HomographyTools } from '@geom/runtime/kernel/workspace.ts';
import type { MatchSet } from '../input/match-set.ts';
import { rowsWithin } from '../input/rows.ts';
import { TUNING } from '../tuning.ts';
import { chanceOfFitting, logChoose, logTail } from './chance.ts';
import type { DominantPlane } from './dominant-plane.ts';

/** What explains two views as well as their epipolar geometry does. */
export type Degeneracy = 'plane' | 'rotation';

/**
 * Nothing lies beyond infinity, so against a rotation all true parallax has one sign along the lines to the epipole. Wrong
 * matches along a course of bricks or a horizon also meet in one point, but they jump either way, and cancel here.
 */
function netParallax(
  { workspace }: Job,
  { table, shares }: MatchSet,
  plane: DominantPlane,
  off: readonly number[],
  fitting: readonly number[],
): number {
  const check = workspace.definition.checks?.homography;
  if (!check || !workspace.homography || fitting.length < 2) return 0;
  const blocks = workspace.homography.plane.parameters.unpack(plane.homography);
  const lineOf = (row: number): { from: Vector3; normal: Vector3 } => {
    const { transferred, seen } = check.raysOf(blocks, table.read(row, workspace.rows));
    return { from: transferred as Vector3, normal: unit(cross(transferred as Vector3, seen.ray as Vector3)) };
  };
  const normals = fitting.map((row) => lineOf(row).normal);
  const epipole = normals.map((normal) => cross(normals[0], normal)).reduce((a, b) => (length(a) < length(b) ? b : a));
  const cosineOf = (row: number): number => {
    const { from, normal } = lineOf(row);
    return dot(normal, unit(cross(from, epipole)));
  };
  const cosines = fitting.map(cosineOf);
  const net = cosines.reduce((sum, cosine, i) => sum + shares[fitting[i]] * Math.sign(cosine), 0);
  // A pose does not fit the rows that jump the other way, which it would see behind a camera. Half of
  // them line up better than the median of those that it fits.
  const usual = median(cosines.map(Math.abs));
  const isFitting = new Set(fitting);
  const unseen = off.filter((row) => !isFitting.has(row) && -Math.sign(net) * cosineOf(row) >= usual);
  const weightOf = (rows: readonly number[]): number => rows.reduce((sum, row) => sum + shares[row], 0);
  const opposed = (weightOf(fitting) - Math.abs(net)) / 2 + 2 * weightOf(unseen);
  // Jumps of either sign leave a remainder by luck: this takes off two standard deviations of it.
  return Math.abs(net) - 2 * weightOf(unseen) - 2 * Math.sqrt(2 * opposed);
}

/**
 * Whether the inliers off the plane are more than luck. The plane leaves the epipole free, and a row r px off it lies
 * within w px of its epipolar line, by luck, for a share (2/π)·asin(w/r) of all epipoles.
 */
export function hasParallax(
  job: Job,
  set: MatchSet,
  model: PackedModel,
  plane: DominantPlane,
  isAtInfinity = false,
): boolean {
  const { squaredOffsets: offsets, reach, width } = plane;
  const floor = chanceOfFitting(job, model, set.table, 1024)(reach);
  const errors = job.workspace.fit.squaredErrors(model, set.table);
  const [off, fitting]: number[][] = [[], []];
  let [rows, hits, expected] = [0, 0, 0];
  offsets.forEach((offset, row) => {
    if (offset < 4 * width * width) return;
    const weight = set.shares[row];
    rows += weight;
    off.push(row);
    if (errors[row] <= reach * reach) {
      hits += weight;
      fitting.push(row);
    }
    expected += weight * Math.max(floor, (2 / Math.PI) * Math.asin(width / Math.sqrt(offset)));
  });
  if (isAtInfinity) hits = netParallax(job, set, plane, off, fitting);
  return logChoose(rows, 2) + logTail(rows - 2, hits - 2, expected / rows) < Math.log(TUNING.plane.parallaxByLuck);
}

function isRotation(
  { workspace }: Job,
  tools: HomographyTools,
  plane: PackedModel,
  table: RowTable,
  width: number,
): boolean {
  const refinement = refining({ scale: 2 * width, cutoff: 4 * width }, 30, 1e-3 * width * width);
  tools.plane.refine(plane, table, refinement);
  const allowed = TUNING.plane.rotationExcess * tools.plane.cost + width * width;
  for (const near of workspace.definition.checks?.homography?.rotationsNear(tools.plane.parameters.unpack(plane)) ??
    []) {
    const start = tools.rotation.parameters.pack(near);
    const rough = tools.rotation.refine(start, table, { ...refinement, scale: 1e3 * width, cutoff: 1e6 * width });
    tools.rotation.refine(rough, table, refinement);
    if (tools.rotation.cost < allowed) return true;
  }
  return false;
}

export function degeneracyOf(
  job: Job,
  rows: MatchSet,
  model: PackedModel,
  plane: DominantPlane,
): Degeneracy | undefined {
  const { homography: tools } = job.workspace;
  const { homography, table, width } = plane;
  if (!tools || !plane.isNearlyAll) return undefined;
  const onPlane = rowsWithin(tools.plane.squaredErrors(homography, table), width);
  const isAtInfinity = isRotation(job, tools, homography, table.subset(onPlane), width);
  if (hasParallax(job, rows, model, plane, isAtInfinity)) return undefined;
  return isAtInfinity ? 'rotation' : 'plane';
}
