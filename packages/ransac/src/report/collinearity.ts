import type { Vector3 } from '@geom/geometry/models.ts';
import { length } from '@geom/geometry/vectors.ts';
import type { Pixel } from '@geom/runtime/definition/pixel-field.ts';
import type { Row } from '@geom/runtime/definition/row-layout.ts';
import type { Job } from '@geom/runtime/job.ts';
import type { FinalFit } from '../refine/final-fit.ts';
import { TUNING } from '../tuning.ts';
import { inlierRows } from './own-checks.ts';

/** Unless half of a first few points lie in a line, the others are not read. */
const FIRST_LOOK = 8;
const MOST_POINTS_READ = 60;

/**
 * Whether all but `spare` of the points lie within `width` of the line through some two of them. For `areRays`, that line
 * is a great circle.
 */
function lieOnLine(points: readonly Vector3[], areRays: boolean, width: number, spare: number): boolean {
  const half = points.length >> 1;
  return points.slice(0, Math.min(half, 12)).some(([ax, ay, az], i) => {
    const [dx, dy, dz] = [points[i + half][0] - ax, points[i + half][1] - ay, points[i + half][2] - az];
    const squaredLength = dx * dx + dy * dy + dz * dz;
    const limit = Math.min(width * width, TUNING.line.thickest ** 2 * squaredLength) * squaredLength;
    let off = 0;
    for (let j = 0; j < points.length && off <= spare; j++) {
      const [x, y, z] = [points[j][0] - ax, points[j][1] - ay, points[j][2] - az];
      const [nx, ny, nz] = [y * dz - z * dy, z * dx - x * dz, x * dy - y * dx];
      if (!((areRays ? (nx * ax + ny * ay + nz * az) ** 2 : nx * nx + ny * ny + nz * nz) < limit)) off++;
    }
    return off <= spare;
  });
}

/** How far one pixel moves the normalised points, in the camera or in the world, at the most. */
function pixelSizes({ workspace, normalisation }: Job, rows: Row[], name: string): number {
  const { fields } = workspace.rows;
  const { field } = workspace.rows.placeOf(name);
  if (field.role === 'pixel') return 2 * length((rows[0][name] as Pixel).du as Vector3);
  if (!fields.some((placed) => placed.field.role === 'pixel'))
    return normalisation.pixel / normalisation.worlds[normalisation.worlds.length - 1].scale;
  // The normalised points reach across about two units, and their image across the extent.
  return (2.5 * normalisation.pixel) / normalisation.extent;
}

/** Says which points lie in a line, if that leaves the model free to turn about it. */
export function collinearPoints(job: Job, final: FinalFit): string | undefined {
  const { fit, definition, rows: layout } = job.workspace;
  const declared = Object.entries(definition.checks?.collinear ?? {});
  // Fewer rows than the pixels alone would need rest on a prior, for which a line is no degeneracy.
  if (declared.length === 0 || final.table.count < Math.max(2, Math.min(5, Math.floor(fit.size / fit.dimensions))))
    return undefined;
  const inLine = (rows: Row[], spare: number): [string, string] | undefined =>
    declared.find(([name]) => {
      const isPixel = layout.placeOf(name).field.role === 'pixel';
      const points = rows.map((row) => (isPixel ? (row[name] as Pixel).ray : row[name]) as Vector3);
      const areRays = isPixel && points.some((ray) => ray[2] !== 1);
      return lieOnLine(
        points,
        areRays,
        Math.max(TUNING.line.deviations * final.sigma * pixelSizes(job, rows, name), 1e-6),
        spare,
      );
    });
  if (final.table.count > FIRST_LOOK && !inLine(inlierRows(job, final, FIRST_LOOK), FIRST_LOOK / 2)) return undefined;
  const rows = inlierRows(job, final, MOST_POINTS_READ);
  // The freedom that a line leaves lets a model pick up a few wrong matches.
  return inLine(rows, Math.min(Math.ceil(fit.size / fit.dimensions), Math.floor(rows.length / 6)))?.[1];
}
