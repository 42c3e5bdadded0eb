/** Matches that stand still in a small part of the frame, as those of a timestamp, a watermark or a toolbar do. */
import type { Job } from '@geom/runtime/job.ts';
import { TUNING } from '../tuning.ts';

const CELLS_ON_A_SIDE = 12;

export interface StaticMatches {
  /** Places among the job's usable rows. */
  readonly still: Uint32Array;
  /** The other usable rows, by their numbers. */
  readonly moving: Uint32Array;
}

/** `undefined` if there are hardly any, or if they are spread over the frame, as when the camera stood still. */
export function staticMatchesOf({ problem, list: { values, width, usable } }: Job): StaticMatches | undefined {
  const { motion, least, largestShare } = TUNING.staticMatches;
  if (problem.layout !== 'two-view') return undefined;
  const isStill = (row: number): boolean =>
    Math.abs(values[row * width] - values[row * width + 2]) < motion &&
    Math.abs(values[row * width + 1] - values[row * width + 3]) < motion;
  let count = 0;
  for (let i = 0; i < usable.length; i++) if (isStill(usable[i])) count++;
  if (count < least) return undefined;

  // The frame is at least as large as the box around the matches, and an image's starts at zero.
  const [low, high] = [
    [0, 0],
    [0, 0],
  ];
  for (const row of usable)
    for (let column = 0; column < 4; column++) {
      low[column % 2] = Math.min(low[column % 2], values[row * width + column]);
      high[column % 2] = Math.max(high[column % 2], values[row * width + column]);
    }
  // In so small a range the unit is no pixel.
  if (high[0] - low[0] < 100 * motion) return undefined;
  const cellOf = (row: number): number => {
    const [x, y] = [0, 1].map((axis) =>
      Math.floor((CELLS_ON_A_SIDE * (values[row * width + axis] - low[axis])) / (high[axis] - low[axis] + 1)),
    );
    return y * CELLS_ON_A_SIDE + x;
  };
  const cells = new Set(usable.filter(isStill).map(cellOf)).size;
  // So many matches that were spread evenly would fall in about this many cells.
  const spread = CELLS_ON_A_SIDE ** 2 * -Math.expm1(-count / CELLS_ON_A_SIDE ** 2);
  if (cells > Math.min(largestShare * CELLS_ON_A_SIDE ** 2, spread / 2)) return undefined;
  return {
    still: Uint32Array.from(usable.keys()).filter((place) => isStill(usable[place])),
    moving: usable.filter((row) => !isStill(row)),
  };
}
