/** What a problem's columns and fields say of its rows and its pose. The command line words its results by this too. */
import type { AnyModel } from '@geom/geometry/models.ts';
import type { ColumnInfo, ColumnRole } from '@geom/problems/catalogue.ts';

export interface RowShape {
  readonly width: number;
  /** Where the pixel of each image starts. */
  readonly pixels: readonly number[];
  /** Where each 3D point starts. */
  readonly points: readonly number[];
  /** The pose is that of a second camera, of a camera in a world, or of one set of points in another. */
  readonly kind: 'relative' | 'absolute' | 'alignment';
  readonly isRig: boolean;
  /** Whether `t` has a length of its own. */
  readonly isMetric: boolean;
}

export function rowShapeOf(columns: readonly ColumnInfo[]): RowShape {
  const startsOf = (role: ColumnRole): number[] =>
    [0, 1]
      .map((side) => columns.findIndex((column) => column.role === role && column.side === side))
      .filter((start) => start >= 0);
  const [pixels, points] = [startsOf('pixel'), startsOf('point')];
  const kind = pixels.length === 2 ? 'relative' : pixels.length === 1 ? 'absolute' : 'alignment';
  const isRig = startsOf('camera').length > 0;
  const isMetric = kind !== 'relative' || isRig || startsOf('depth').length > 0;
  return { width: columns.length, pixels, points, kind, isRig, isMetric };
}

/** What the pose's R and t do. */
export function conventionOf({ t, velocity, scale }: AnyModel, { kind, isRig }: RowShape): string {
  const frame = isRig ? 'Xrig' : 'Xcam';
  if (kind === 'alignment') return `X2 = ${scale === undefined ? '' : 'scale·'}R·X1 + t`;
  if (kind === 'relative') return `${frame}2 = R·${frame}1${t ? ' + t' : ''}`;
  return `${frame} = R·X + t${velocity ? ' + velocity·(v − cy)/H' : ''}`;
}

/** The label of `pose.centre`, and its frame. One set of points in another has none. */
export function centreWording({ kind, isRig }: RowShape): { label: string; frame: string } | undefined {
  if (kind === 'alignment') return undefined;
  const thing = isRig ? 'rig' : 'camera';
  return {
    label: `${thing} centre`,
    frame: kind === 'absolute' ? 'in the world' : `of ${thing} 2, in ${thing} 1's frame`,
  };
}

const METRES_PER_DEGREE = 111_320;

/**
 * The decimals with which a model must be written to move no point by more than a ten-thousandth of its unit. Its
 * entries multiply the rows' coordinates, which a map has in the millions. Pixels need no more than the usual six.
 * Where `H` may go to or from longitudes and latitudes, the unit is taken to be a metre on the ground.
 */
export function decimalsFor(
  matches: Float64Array,
  { model, inliers }: { model: AnyModel; inliers: readonly number[] },
  shape: RowShape,
): number {
  const rows = inliers.slice(0, 1000);
  const mayBeDegrees = (start: number): boolean =>
    rows.every((row) => [360, 90].every((most, axis) => Math.abs(matches[row * shape.width + start + axis]) <= most));
  let reach = model.H && !model.R && shape.pixels.some(mayBeDegrees) ? 360 * METRES_PER_DEGREE : 0;
  for (const row of rows) {
    const sizeAt = (column: number): number => Math.abs(matches[row * shape.width + column]);
    for (const start of shape.points) reach = Math.max(reach, sizeAt(start), sizeAt(start + 1), sizeAt(start + 2));
    for (const start of shape.pixels) {
      const size = Math.max(sizeAt(start), sizeAt(start + 1));
      if (size > 1e5) reach = Math.max(reach, size);
    }
  }
  return Math.min(15, Math.max(6, Math.ceil(Math.log10(reach)) + 4));
}
