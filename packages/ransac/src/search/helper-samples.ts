import { indices } from '@geom/core/pooled-arrays.ts';
import type { HelperSolver } from '@geom/runtime/definition/problem.ts';
import type { RowLayout } from '@geom/runtime/definition/row-layout.ts';
import type { RowTable } from '@geom/runtime/kernel/row-table.ts';
import type { Random } from '../input/random.ts';

/** For each row, all rows whose `fields` hold what its own do. */
function groupsOf(table: RowTable, layout: RowLayout, fields: readonly string[]): number[][] {
  const cells = fields
    .map((name) => layout.placeOf(name))
    .flatMap(({ at, width }) => Array.from({ length: width }, (_, i) => at + i));
  const groups = new Map<number, number[]>();
  return Array.from({ length: table.count }, (_, row) => {
    // An irregular mixture of the cells. Groups that it confused would only waste some samples.
    let key = 0;
    for (const cell of cells) key += Math.sqrt(2.5 + 7 * cell) * table.cellAt(row, cell);
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    group.push(row);
    return group;
  });
}

/** Turns the search's samples into those of a helper that needs more rows, or rows of one group. */
export class HelperSamples {
  /** The sample that is being made, and the one before. */
  private rows: Uint32Array;
  private lastRows: Uint32Array;
  /** Rows that the search drew lately. They are as likely to be right as the ones it draws now, and likelier than any row. */
  private readonly recent: Uint32Array;
  private readonly groups: number[][] | undefined;
  private readonly groupSize: number;
  private readonly rowCount: number;
  private readonly random: Random;
  private rowsSeen = 0;

  constructor({ sampleSize, group }: HelperSolver, layout: RowLayout, table: RowTable, random: Random) {
    this.rows = indices(sampleSize);
    this.lastRows = indices(sampleSize);
    this.recent = indices(4 * sampleSize);
    this.groups = group && groupsOf(table, layout, group.fields);
    this.groupSize = group?.size ?? 0;
    this.rowCount = table.count;
    this.random = random;
  }

  /** It keeps as many of the sample's rows as it can, and holds until the next call but one. None if no row's group is large enough. */
  from(sample: Uint32Array): Uint32Array | undefined {
    [this.rows, this.lastRows] = [this.lastRows, this.rows];
    const { rows, recent, groups, groupSize, random } = this;
    let count = 0;
    if (groups) {
      let first = 0;
      while (first < sample.length && groups[sample[first]].length < groupSize) first++;
      if (first === sample.length) return undefined;
      const group = groups[sample[first]];
      for (let i = first; i < sample.length && count < groupSize; i++)
        if (groups[sample[i]] === group) rows[count++] = sample[i];
      while (count < groupSize) count = this.add(group[Math.floor(random() * group.length)], count);
      for (let i = 0; i < sample.length; i++) if (groups[sample[i]] !== group) count = this.add(sample[i], count);
    }
    for (let i = 0; i < sample.length; i++) count = this.add(sample[i], count);
    const remembered = Math.min(this.rowsSeen, recent.length);
    for (let i = 0; i < remembered && count < rows.length; i++)
      count = this.add(recent[Math.floor(random() * remembered)], count);
    while (count < rows.length) count = this.add(Math.floor(random() * this.rowCount), count);
    for (let i = 0; i < sample.length; i++) recent[this.rowsSeen++ % recent.length] = sample[i];
    return rows;
  }

  /** Appends `row` to the first `count` rows, if it is new and there is room, and returns their number. */
  private add(row: number, count: number): number {
    const { rows } = this;
    if (count === rows.length) return count;
    for (let i = 0; i < count; i++) if (rows[i] === row) return count;
    rows[count] = row;
    return count + 1;
  }
}
