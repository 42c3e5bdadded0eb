import type { Job } from '@geom/runtime/job.ts';
import type { RowTable } from '@geom/runtime/kernel/row-table.ts';
import { type Random, shuffled } from './random.ts';
import { type SharedPoints, sharesOf, withoutRepeats } from './repeats.ts';

/** Distinct matches, in an order in which any first part is a fair sample of them all. */
export interface MatchSet {
  readonly table: RowTable;
  /** The row that each has in the user's input. */
  readonly numbers: Uint32Array;
  readonly sharedPoints: SharedPoints;
  /** How much of an independent observation each match is: less than 1 where matches share a point. */
  readonly shares: Float64Array;
  /** False if the job has more matches than were read. */
  readonly isComplete: boolean;
}

/** No stage reads only a part of so few matches, so they need no shuffling. */
export const SHORTEST_PART = 32;

/** Reads at most `most` of the job's matches, or of those `among` them, chosen at random. */
export function readMatches(
  { problem, list, tableOf }: Job,
  most: number,
  random: Random,
  among = list.usable,
): MatchSet {
  const read = among.length <= SHORTEST_PART ? among : shuffled(among, random, most);
  const { numbers, sharedPoints } = withoutRepeats(list, problem.columns, read);
  const shares = sharesOf(sharedPoints, numbers.length);
  return { table: tableOf(numbers), numbers, sharedPoints, shares, isComplete: among.length <= most };
}
