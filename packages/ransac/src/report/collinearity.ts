import type { Vector3 } from '@geom/geometry/models.ts';
import { length } from '@geom/geometry/vectors.ts';
import type { Pixel } from '@geom/runtime/definition/pixel-field.ts';
import type { PlacedField } from '@geom/runtime/definition/row-layout.ts';
import type { Job } from '@geom/runtime/job.ts';
import type { FinalFit } from '../refine/final-fit.ts';
import { TUNING } from '../tuning.ts';

/** Unless half of a first few points lie in a line, the others are not read. */
const FIRST_LOOK = 8;
const MOST_POINTS_READ = 60;
const MOST_LINES = 12;

/**
 * Whether all but `spare` of the points lie within `width` of the line through some two of them. For `areRays`, that line
 * is a great circle.
 */
function lieOnLine(points: readonly Vector3[], areRays: boolean, width: number, spare: number): boolean {
  const half = points.length >> 1;
  for (let i = 0; i < Math.min(half, MOST_LINES); i++) {
    const a = points[i];
    const dx = points[i + half][0] - a[0];
    const dy = points[i + half][1] - a[1];
    const dz = points[i + half][2] - a[2];
    const squaredLength = dx * dx + dy * dy + dz * dz;
    const limit = Math.min(width * width, TUNING.line.thickest ** 2 * squaredLength) * squaredLength;
    let off = 0;
    for (let j = 0; j < points.length && off <= spare; j++) {
      const x = points[j][0] - a[0];
      const y = points[j][1] - a[1];
      const z = points[j][2] - a[2];
      const nx = y * dz - z * dy;
      const ny = z * dx - x * dz;
      const nz = x * dy - y * dx;
      if (!((areRays ? (nx * a[0] + ny * a[1] + nz * a[2]) ** 2 : nx * nx + ny * ny + nz * nz) < limit)) off++;
    }
    if (off <= spare) return true;
  }
  return false;
}

/** How far one pixel moves the normalised points, in the camera or in the world, at the most. */
function pixelSize({ workspace, normalisation }: Job, { table }: FinalFit, placed: PlacedField): number {
  const { fields } = workspace.rows;
  if (placed.field.role === 'pixel')
    return 2 * length((table.fieldOf(0, placed, workspace.rows) as Pixel).du as Vector3);
  if (!fields.some(({ field }) => field.role === 'pixel'))
    return normalisation.pixel / normalisation.worlds[normalisation.worlds.length - 1].scale;
  // The normalised points reach across about two units, and their image across the extent.
  return (2.5 * normalisation.pixel) / normalisation.extent;
}

/** Whether, of `count` inliers that are evenly picked, all but `spare` have this field in one line. */
function isInLine(job: Job, final: FinalFit, placed: PlacedField, count: number, spare: number): boolean {
  const { table, sigma } = final;
  const isPixel = placed.field.role === 'pixel';
  const points: Vector3[] = [];
  for (let i = 0; i < count; i++) {
    const value = table.fieldOf(Math.floor((i * table.count) / count), placed, job.workspace.rows);
    points.push((isPixel ? (value as Pixel).ray : value) as Vector3);
  }
  const width = Math.max(TUNING.line.deviations * sigma * pixelSize(job, final, placed), 1e-6);
  return lieOnLine(points, isPixel && points.some((ray) => ray[2] !== 1), width, spare);
}

/** Says which points lie in a line, if that leaves the model free to turn about it. */
export function collinearPoints(job: Job, final: FinalFit): string | undefined {
  const { fit, definition, rows: layout } = job.workspace;
  const declared = definition.checks?.collinear;
  const { count } = final.table;
  // Fewer rows than the pixels alone would need rest on a prior, for which a line is no degeneracy.
  if (!declared || count < Math.max(2, Math.min(5, Math.floor(fit.size / fit.dimensions)))) return undefined;
  const read = Math.min(count, MOST_POINTS_READ);
  // The freedom that a line leaves lets a model pick up a few wrong matches.
  const spare = Math.min(Math.ceil(fit.size / fit.dimensions), Math.floor(read / 6));
  for (const name in declared) {
    const placed = layout.placeOf(name);
    if (count > FIRST_LOOK && !isInLine(job, final, placed, FIRST_LOOK, FIRST_LOOK / 2)) continue;
    if (isInLine(job, final, placed, read, spare)) return declared[name];
  }
  return undefined;
}
