/** A few of the points, evenly spread over the rows: enough to place and scale coordinates. */
import { doubles } from '@geom/core/pooled-arrays.ts';
import { median, medianInPlace } from '@geom/geometry/median.ts';
import type { MatchList } from '../match-list.ts';

const PROBED_ROWS = 41;

/** One array for each axis. */
export type Probe = readonly Float64Array[];

/** Reads `size` columns from `start` on. */
export function probeOf({ values, width, usable }: MatchList, start: number, size: number): Probe {
  const count = Math.min(usable.length, PROBED_ROWS);
  const axes: Float64Array[] = [];
  for (let axis = 0; axis < size; axis++) {
    const coordinates = doubles(count);
    for (let i = 0; i < count; i++)
      coordinates[i] = values[usable[Math.floor((i * usable.length) / count)] * width + start + axis];
    axes.push(coordinates);
  }
  return axes;
}

/** The distances from `middle` that are not zero. */
export function distancesFrom(probe: Probe, middle: readonly number[]): Float64Array {
  const distances = doubles(probe[0].length);
  let count = 0;
  for (let i = 0; i < distances.length; i++) {
    let sum = 0;
    for (let axis = 0; axis < probe.length; axis++) sum += (probe[axis][i] - middle[axis]) ** 2;
    if (sum > 0) distances[count++] = Math.sqrt(sum);
  }
  return count === distances.length ? distances : distances.subarray(0, count);
}

/** By medians, so that a few wild points do not matter. */
export function middleAndRadiusOf(probe: Probe): { middle: number[]; radius: number } {
  const middle: number[] = [];
  for (const coordinates of probe) middle.push(median(coordinates));
  return { middle, radius: medianInPlace(distancesFrom(probe, middle)) };
}
