/** From the forms in which callers hold their matches to one flat list. */

import { GeomError } from '@geom/core/errors.ts';
import { doubles, indices } from '@geom/core/pooled-arrays.ts';
import { type PointList, toPointList } from '@geom/geometry/point-lists.ts';
import { invalidArgument } from '@geom/runtime/arguments.ts';
import type { ProblemDescription } from '@geom/runtime/definition/define-problem.ts';
import { type MatchList, MOST_ROWS } from '@geom/runtime/match-list.ts';

/** Two lists of points, as OpenCV takes them. What `matchFeatures` returns is one of these. */
export type PointPairs = ({ points1: PointList; points2: PointList } | { points2D: PointList; points3D: PointList }) & {
  /** Used where the options have none. */
  scores?: ArrayLike<number>;
  /** The images' sizes, used where the options have no camera. */
  size1?: { width: number; height: number };
  size2?: { width: number; height: number };
};

/**
 * Rows in the problem's column order, all of them in one flat array, or two lists of points. A row with a non-finite
 * cell is skipped.
 */
export type Matches = readonly ArrayLike<number>[] | Float64Array | Float32Array | PointPairs;

export function isPointPairs(matches: unknown): matches is PointPairs {
  const names = ['points1', 'points2', 'points2D', 'points3D'];
  return typeof matches === 'object' && matches !== null && names.some((name) => name in matches);
}

function checkRowCount(count: number): void {
  if (count <= MOST_ROWS) return;
  throw new GeomError(
    'limit-exceeded',
    `There are ${count} rows, and the limit is ${MOST_ROWS}: pass the best of them.`,
  );
}

const rowNeeded = ({ id, columns }: ProblemDescription): string =>
  `${columns.length} numbers (${columns.map(({ name }) => name).join(', ')}) for ${id}`;

function fromPointLists(pairs: PointPairs, problem: ProblemDescription): Float64Array {
  const required = problem.columns.filter(({ isOptional }) => !isOptional);
  const sizes = [0, 1].map((side) => required.filter((column) => column.side === side).length);
  if (
    required.some(({ role }) => role !== 'pixel' && role !== 'point') ||
    sizes.some((size) => size !== 2 && size !== 3)
  ) {
    throw invalidArgument('matches', `rows of ${rowNeeded(problem)}`, pairs);
  }
  const names = sizes[0] === sizes[1] ? ['points1', 'points2'] : ['points2D', 'points3D'];
  const lists = names.map((name, side) => {
    if (name in pairs) return toPointList(pairs[name as keyof PointPairs], sizes[side] as 2 | 3, name);
    throw new GeomError('invalid-argument', `${problem.id} takes { ${names.join(', ')} }, and ${name} is missing.`);
  });
  const [count, otherCount] = lists.map(({ length }, side) => length / sizes[side]);
  if (count !== otherCount) {
    throw new GeomError(
      'invalid-argument',
      `${names[0]} has ${count} points, and ${names[1]} has ${otherCount}: they must pair up.`,
    );
  }
  const width = problem.columns.length;
  const values = doubles(count * width).fill(Number.NaN);
  lists.forEach((list, side) => {
    const [size, start] = [sizes[side], side * sizes[0]];
    for (let row = 0; row < count; row++) {
      for (let axis = 0; axis < size; axis++) values[row * width + start + axis] = list[row * size + axis];
    }
  });
  return values;
}

/** Two flat lists of points look like two long rows, and two lists of four points like two matches. */
function wrongWidth(rows: readonly ArrayLike<unknown>[], row: number, problem: ProblemDescription): GeomError {
  const hint =
    rows.length === problem.columns.length
      ? ' The matrix looks transposed: give one match in each row.'
      : rows.length === 2
        ? ' Two lists of points are given as { points1, points2 } or { points2D, points3D }.'
        : '';
  const cause = `matches[${row}] must hold ${rowNeeded(problem)}; it has ${rows[row].length ?? 'none'}.${hint}`;
  return new GeomError('invalid-argument', cause);
}

function fromRows(rows: readonly ArrayLike<unknown>[], problem: ProblemDescription): Float64Array {
  const width = problem.columns.length;
  const leastWidth = problem.columns.findLastIndex(({ isOptional }) => !isOptional) + 1;
  checkRowCount(rows.length);
  const values = doubles(rows.length * width);
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (typeof row !== 'object' || row === null)
      throw invalidArgument(`matches[${i}]`, `a row of ${rowNeeded(problem)}`, row);
    if (row.length !== width && row.length !== leastWidth) throw wrongWidth(rows, i, problem);
    for (let j = 0; j < width; j++) {
      const cell = row[j] ?? Number.NaN;
      if (typeof cell !== 'number') throw invalidArgument(`matches[${i}][${j}]`, 'a number', cell);
      values[i * width + j] = cell;
    }
  }
  return values;
}

/** By its tag rather than by `instanceof`, which fails for an array from another realm, such as Jest's. */
function isFloats(value: unknown): value is Float64Array | Float32Array {
  return ArrayBuffer.isView(value) && /^Float(32|64)Array$/.test((value as Float64Array)[Symbol.toStringTag]);
}

function flatten(matches: Matches, problem: ProblemDescription): Float64Array {
  if (Array.isArray(matches)) return fromRows(matches, problem);
  if (isPointPairs(matches)) return fromPointLists(matches, problem);
  if (!isFloats(matches)) {
    throw invalidArgument(
      'matches',
      'an array of rows, a flat Float64Array or Float32Array, or two lists of points',
      matches,
    );
  }
  if (matches.length % problem.columns.length === 0)
    return matches instanceof Float64Array ? matches : Float64Array.from(matches);
  throw invalidArgument('The length of flat matches', `a multiple of the ${rowNeeded(problem)}`, matches.length);
}

export function toMatchList(matches: Matches, problem: ProblemDescription): MatchList {
  const values = flatten(matches, problem);
  const width = problem.columns.length;
  const required: number[] = [];
  for (let column = 0; column < width; column++) if (!problem.columns[column].isOptional) required.push(column);
  const rowCount = values.length / width;
  checkRowCount(rowCount);
  const usable = indices(rowCount);
  let count = 0;
  for (let row = 0; row < rowCount; row++) {
    // x − x is 0 for a finite x, and NaN for any other.
    let probe = 0;
    for (let i = 0, at = row * width; i < required.length; i++)
      probe += values[at + required[i]] - values[at + required[i]];
    if (probe === 0) usable[count++] = row;
  }
  return { values, width, usable: usable.subarray(0, count) };
}
