/** A row is a set of named fields. Each reads some of the user's columns, and keeps some normalised cells for the kernel. */
import type { Vector } from '@geom/core/formula';
import { invalidArgument } from '../arguments.ts';
import type { Normalisation } from '../normalisation/normalisation.ts';
import type { SettingValues } from './settings.ts';

/** `camera` is the index of a rig's camera. */
export type ColumnRole = 'pixel' | 'point' | 'direction' | 'depth' | 'camera' | 'number';

export interface ColumnInfo {
  readonly name: string;
  readonly role: ColumnRole;
  /** A match pairs what is on side 0 with what is on side 1. */
  readonly side: 0 | 1;
  /** Whether a row is still used if this cell is empty. */
  readonly isOptional?: boolean;
}

/**
 * How the pixels of an image are kept. `centred` is for a camera that is not calibrated. A calibrated one has `planar`
 * rays (x, y, 1), or `spherical` ones of unit length if it can see past 90°.
 */
export type RayForm = 'centred' | 'planar' | 'spherical';

/**
 * Writes a field's cells to `cells[to]`, `cells[to + 2]` and so on, from the match that starts at `values[from]`.
 * It returns false for a pixel that has no ray, and then writes NaN, which fits no model.
 */
export type FieldWriter = (values: Float64Array, from: number, cells: Float64Array, to: number) => boolean;

export interface FieldInput {
  readonly normalisation: Normalisation;
  readonly settings: SettingValues;
  /** One for each image. */
  readonly forms: readonly RayForm[];
  /** Where any column of the problem stands in a match. */
  columnOf(name: string): number;
}

export interface Field<Value = unknown> {
  readonly role: ColumnRole;
  /** None for a field that is derived from the columns of others. */
  readonly columns: readonly string[];
  readonly side: 0 | 1;
  readonly isOptional?: boolean;
  /** The image of a pixel, or the world of a point, counted from 0. Fields of one space are normalised alike. */
  readonly space?: number;
  /** How many cells it keeps. */
  width(forms: readonly RayForm[]): number;
  read(cells: Vector, forms: readonly RayForm[]): Value;
  writer(input: FieldInput): FieldWriter;
}

export type Fields = { readonly [name: string]: Field };
export type RowOf<F> = { readonly [K in keyof F]: F[K] extends Field<infer Value> ? Value : never };

type Placing = { readonly side?: 0 | 1 };

/** `counts` are the numbers of columns that `maker` allows; any, if there are none. */
export function checkColumnNames(maker: string, columns: readonly string[], ...counts: number[]): void {
  const areNames = Array.isArray(columns) && columns.length > 0 && columns.every((name) => typeof name === 'string');
  if (areNames && (counts.length === 0 || counts.includes(columns.length))) return;
  throw invalidArgument(`columns of ${maker}`, `an array of ${`${counts.join(' or ')} names`.trim()}`, columns);
}

function vectorField(
  role: ColumnRole,
  columns: readonly string[],
  side: 0 | 1,
  writer: Field['writer'],
): Field<Vector> {
  return { role, columns, side, width: () => columns.length, read: (cells) => cells, writer };
}

/** Columns that formulas see as they were given. */
export function numbers(columns: readonly string[], { side = 0 }: Placing = {}): Field<Vector> {
  checkColumnNames('numbers', columns);
  return vectorField('number', columns, side, ({ columnOf }) => {
    const start = columnOf(columns[0]);
    return (values, from, cells, to) => {
      for (let i = 0; i < columns.length; i++) cells[to + 2 * i] = values[from + start + i];
      return true;
    };
  });
}

/** A direction, brought to unit length. */
export function unitDirection(columns: readonly string[], { side = 0 }: Placing = {}): Field<Vector> {
  checkColumnNames('unitDirection', columns, 2, 3);
  return vectorField('direction', columns, side, ({ columnOf }) => {
    const start = columnOf(columns[0]);
    return (values, from, cells, to) => {
      const at = from + start;
      const length = Math.hypot(values[at], values[at + 1], columns.length === 3 ? values[at + 2] : 0);
      for (let i = 0; i < columns.length; i++) cells[to + 2 * i] = values[at + i] / length;
      return true;
    };
  });
}

/** A 3D point. Formulas see axes·(X − origin) / scale, by `normalisation.worlds[world]`. */
export function point(
  columns: readonly string[],
  { side = 1, world = 0 }: Placing & { world?: number } = {},
): Field<Vector> {
  checkColumnNames('point', columns, 3);
  const field = vectorField('point', columns, side, ({ columnOf, normalisation }) => {
    const start = columnOf(columns[0]);
    const { origin, axes, scale } = normalisation.worlds[world];
    const [[x0, y0, z0], [[xx, xy, xz], [yx, yy, yz], [zx, zy, zz]]] = [origin, axes];
    return (values, from, cells, to) => {
      const X = values[from + start] - x0;
      const Y = values[from + start + 1] - y0;
      const Z = values[from + start + 2] - z0;
      cells[to] = (xx * X + xy * Y + xz * Z) / scale;
      cells[to + 2] = (yx * X + yy * Y + yz * Z) / scale;
      cells[to + 4] = (zx * X + zy * Y + zz * Z) / scale;
      return true;
    };
  });
  return { ...field, space: world };
}
