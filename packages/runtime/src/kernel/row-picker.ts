import type { Machine, SharedKernel } from '@geom/core/kernel/machine.ts';
import type { Fit } from './fit.ts';
import { closed, type SingleTable } from './single-table.ts';

/** The reference path's forms of the kernel's two loops. */
function plainLoops(machine: Machine): Pick<SharedKernel, 'rowsWithin' | 'gatherRows'> {
  const { f32, i32 } = machine;
  return {
    rowsWithin(errors, first, count, limit, list, length) {
      let end = length;
      for (let i = 0; i < count; i++) if (f32[(errors >> 2) + i] <= limit) i32[(list >> 2) + end++] = first + i;
      return end;
    },
    gatherRows(table, columns, list, count, out) {
      const indexOf = (address: number, row: number): number => (address >> 2) + (row & ~3) * columns + (row & 3);
      for (let i = 0; i < count || i % 4 !== 0; i++) {
        const [from, to] = [indexOf(table, i32[(list >> 2) + Math.min(i, count - 1)]), indexOf(out, i)];
        for (let at = 0; at < 4 * columns; at += 4) f32[to + at] = f32[from + at];
      }
    },
  };
}

/** Errors are measured for this many blocks at a time, so that few are measured in vain. */
const BLOCKS_AT_A_TIME = 24;

/** Picks the rows of a table whose errors are small. */
export class RowPicker {
  private readonly machine: Machine;
  private readonly source: SingleTable;
  private readonly errors: number;
  private readonly list: number;
  private readonly picked: number;

  /** For up to `most` rows of `source`. */
  constructor(machine: Machine, source: SingleTable, most: number) {
    this.machine = machine;
    this.source = source;
    this.errors = machine.allocate(2 * BLOCKS_AT_A_TIME);
    this.list = machine.allocate((most + 4 * BLOCKS_AT_A_TIME + 1) / 2);
    this.picked = machine.allocate((source.columns * (most + 3)) / 2);
  }

  /** The first `most` rows whose rough error under the model that `fit` has loaded is at most `reach`. They hold until the next call. */
  firstWithin(fit: Fit, reach: number, most: number): SingleTable {
    const { machine, source, errors, list, picked } = this;
    const loops = machine.shared ?? plainLoops(machine);
    let count = 0;
    for (let block = 0; block < source.blocks && count < most; block += BLOCKS_AT_A_TIME) {
      const end = Math.min(block + BLOCKS_AT_A_TIME, source.blocks);
      fit.writeRoughErrors(source, block, end, errors);
      const rows = Math.min(4 * end, source.count) - 4 * block;
      count = Math.min(most, loops.rowsWithin(errors, 4 * block, rows, reach * reach, list, count));
    }
    if (count === source.count) return source;
    if (count > 0) loops.gatherRows(source.address, source.columns, list, count, picked);
    return closed(machine.f32, source.columns, picked, count);
  }
}
