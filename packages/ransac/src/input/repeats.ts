/** Repeated rows, and many matches to one point, are one piece of evidence. */
import { doubles, firstIndices, indices } from '@geom/core/pooled-arrays.ts';
import type { ColumnInfo } from '@geom/runtime/definition/fields.ts';
import type { MatchList } from '@geom/runtime/match-list.ts';
import { picked, rowsWithin } from './rows.ts';

const bits = new Float64Array(1);
const words = new Int32Array(bits.buffer);

/** Mixes the bits of one column into each row's hash. */
function addToHashes({ values, width }: MatchList, rows: Uint32Array, column: number, hashes: Uint32Array): void {
  for (let i = 0; i < rows.length; i++) {
    bits[0] = values[rows[i] * width + column];
    const hash = Math.imul(hashes[i] ^ words[0], 0x85ebca6b);
    hashes[i] = Math.imul((hash >>> 15) ^ hash ^ words[1], 0x9e3779b1);
  }
}

function areAlike({ values, width }: MatchList, a: number, b: number, columns: readonly number[]): boolean {
  for (const column of columns) if (!Object.is(values[a * width + column], values[b * width + column])) return false;
  return true;
}

/** For each of `rows`, the position in `rows` of the first that has the same values in the given columns. */
function firstAlike(list: MatchList, rows: Uint32Array, columns: readonly number[]): Uint32Array {
  const hashes = indices(rows.length);
  for (let i = 0; i < columns.length; i++) addToHashes(list, rows, columns[i], hashes);
  const dropped = Math.clz32(rows.length) - 2;
  // A slot holds a position plus one, and 0 while it is empty.
  const slots = indices(1 << (32 - dropped));
  const first = indices(rows.length);
  for (let i = 0; i < rows.length; i++) {
    let slot = hashes[i] >>> dropped;
    for (let other = slots[slot] - 1; other >= 0; other = slots[slot] - 1) {
      if (hashes[other] === hashes[i] && areAlike(list, rows[i], rows[other], columns)) break;
      slot = (slot + 1) & (slots.length - 1);
    }
    slots[slot] ||= i + 1;
    first[i] = slots[slot] - 1;
  }
  return first;
}

/**
 * Groups of rows that share a point, one after another: the number of rows, and then their positions, rising. A row that
 * shares both of its points is in two groups.
 */
export type SharedPoints = Uint32Array;

/**
 * For each side that has columns, and on which some rows share a point: each row's first row with that point. A point has
 * one right match in each camera of a rig, so the columns that name a camera tell points apart on both sides.
 */
function firstOfEachPoint(list: MatchList, columns: readonly ColumnInfo[], rows: Uint32Array): Uint32Array[] {
  const sides: Uint32Array[] = [];
  for (let wanted = 0; wanted < 2; wanted++) {
    const own: number[] = [];
    for (let column = 0; column < columns.length; column++) {
      const { side, role } = columns[column];
      if (role === 'camera' || (side === wanted && role !== 'number')) own.push(column);
    }
    if (own.length === 0) continue;
    const first = firstAlike(list, rows, own);
    let row = 0;
    while (row < first.length && first[row] === row) row++;
    if (row < first.length) sides.push(first);
  }
  return sides;
}

/** `kept` lists the positions that remain. It has the first row of each point, which can be no repeat. */
function groupsOf(sides: readonly Uint32Array[], kept: Uint32Array): SharedPoints {
  const groups = indices(Math.ceil(1.5 * kept.length) * sides.length);
  let end = 0;
  for (const first of sides) {
    const [sizes, next] = [indices(first.length), indices(first.length)];
    for (let i = 0; i < kept.length; i++) sizes[first[kept[i]]]++;
    for (let i = 0; i < kept.length; i++) {
      const point = first[kept[i]];
      if (sizes[point] === 1) continue;
      if (point === kept[i]) {
        groups[end] = sizes[point];
        next[point] = end + 1;
        end += 1 + sizes[point];
      }
      groups[next[point]++] = i;
    }
  }
  return firstIndices(groups, end);
}

/** `rows` without those that repeat an earlier one, and the points that are still shared among them. */
export function withoutRepeats(
  list: MatchList,
  columns: readonly ColumnInfo[],
  rows: Uint32Array,
): { numbers: Uint32Array; sharedPoints: SharedPoints } {
  const sides = firstOfEachPoint(list, columns, rows);
  const hasPoints = columns.some(({ role }) => role !== 'number');
  if (hasPoints && sides.length === 0) return { numbers: rows, sharedPoints: indices(0) };
  // A row can only repeat another if they share their points, so only such rows are compared in full.
  const isSuspect = indices(rows.length).fill(Number(!hasPoints));
  for (let i = 0; hasPoints && i < rows.length; i++) if (sides[0][i] !== i) isSuspect[i] = isSuspect[sides[0][i]] = 1;
  const suspects = indices(rows.length);
  let count = 0;
  for (let i = 0; i < rows.length; i++) if (isSuspect[i]) suspects[count++] = rows[i];
  const first = firstAlike(list, firstIndices(suspects, count), Array.from(columns.keys()));
  const positions = indices(rows.length);
  count = 0;
  for (let i = 0, suspect = 0; i < rows.length; i++) {
    if (!isSuspect[i] || first[suspect] === suspect) positions[count++] = i;
    suspect += isSuspect[i];
  }
  const kept = firstIndices(positions, count);
  return { numbers: picked(rows, kept), sharedPoints: groupsOf(sides, kept) };
}

/** For each row, one over the number of rows that share its point, on the side where that is more. */
export function sharesOf(groups: SharedPoints, count: number): Float64Array {
  const shares = doubles(count).fill(1);
  for (let at = 0; at < groups.length; at += 1 + groups[at]) {
    for (let i = at + 1; i <= at + groups[at]; i++) shares[groups[i]] = Math.min(shares[groups[i]], 1 / groups[at]);
  }
  return shares;
}

/** The rows that are the first with each of their points. */
export function firstRowOfEachPoint(groups: SharedPoints, count: number): Uint32Array {
  const isLater = doubles(count);
  for (let at = 0; at < groups.length; at += 1 + groups[at]) {
    for (let i = at + 2; i <= at + groups[at]; i++) isLater[groups[i]] = 1;
  }
  return rowsWithin(isLater, 0);
}

/** A point has one right match at the most. Of the rows that share it, all but the closest get an infinite error. */
export function keepClosestOfEachPoint(squaredErrors: Float64Array, groups: SharedPoints): Float64Array {
  for (let at = 0; at < groups.length; at += 1 + groups[at]) {
    let closest = groups[at + 1];
    for (let i = at + 2; i <= at + groups[at]; i++) {
      const isCloser = squaredErrors[groups[i]] < squaredErrors[closest];
      squaredErrors[isCloser ? closest : groups[i]] = Infinity;
      if (isCloser) closest = groups[i];
    }
  }
  return squaredErrors;
}
