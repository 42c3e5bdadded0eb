import type { Job } from '@geom/runtime/job.ts';
import type { RowTable } from '@geom/runtime/kernel/row-table.ts';
import { seededRandom, shuffled } from '../loop/random.ts';
import { TUNING } from '../tuning.ts';
import { type SharedPoints, sharesOf, withoutRepeats } from './repeats.ts';

/** Distinct rows, in random order if they are many. */
export interface RowSet {
  readonly table: RowTable;
  /** The number that each has among the user's rows. */
  readonly numbers: Uint32Array;
  readonly sharedPoints: SharedPoints;
  /** How much of an independent observation each row is: less than 1 where rows share a point. */
  readonly shares: Float64Array;
  /** False if the job has more rows than were read. */
  readonly isComplete: boolean;
}

/** Reads at most `most` of the job's rows, chosen at random. */
export function readRows({ problem, list, tableOf }: Job, most: number, seed: number): RowSet {
  const isFew = list.usable.length <= TUNING.fewRows.most;
  const read = isFew ? list.usable : shuffled(list.usable, seededRandom(seed, 'rows'), most);
  const { numbers, sharedPoints } = withoutRepeats(list, problem.columns, read);
  const shares = sharesOf(sharedPoints, numbers.length);
  return { table: tableOf(numbers), numbers, sharedPoints, shares, isComplete: list.usable.length <= most };
}
