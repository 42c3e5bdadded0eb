import { copyOf, indices } from '@geom/core/pooled-arrays.ts';
import type { PackedModel } from '@geom/runtime/definition/parameters.ts';
import { type Fit, refining } from '@geom/runtime/kernel/fit.ts';
import type { RowTable } from '@geom/runtime/kernel/row-table.ts';
import { SingleTable } from '@geom/runtime/kernel/single-table.ts';
import type { Scorer } from '../loop/estimator.ts';
import { allRows } from '../loop/rows.ts';
import type { SearchSpace } from '../loop/search-space.ts';
import { TUNING } from '../tuning.ts';
import { discounted, type Plausibility } from './plausibility.ts';

/** What gives the models of a sample. It is told of the best model so far. */
export interface Solver {
  best?: PackedModel;
  solve(sample: Uint32Array): readonly PackedModel[];
}

/** A refit looks for its rows in runs of this many blocks. */
const BLOCKS_AT_A_TIME = 32;

/** A problem's kernel, as the robust loop sees it. The table's rows must be in random order. */
export class KernelEstimator implements SearchSpace<PackedModel> {
  readonly rowCount: number;
  readonly sampleSize: number;
  readonly hasDegenerateSubsets: boolean;
  /** If set, the scorers made from then on discount a support by it. */
  plausibility?: Plausibility;
  private readonly fit: Fit;
  private readonly solver: Solver;
  private readonly table: RowTable;
  private readonly single: SingleTable;
  private readonly subset: SingleTable;
  /** Scratch: the rows of a refit. */
  private readonly near: Uint32Array;

  constructor(fit: Fit, solver: Solver, sampleSize: number, table: RowTable) {
    this.fit = fit;
    this.solver = solver;
    this.table = table;
    this.rowCount = table.count;
    this.sampleSize = sampleSize;
    this.hasDegenerateSubsets = fit.noisyDimensions === 1;
    this.single = new SingleTable(table).gather(allRows(table.count));
    this.near = indices(Math.min(table.count, TUNING.localOptimisation.mostRows) + 1);
    this.subset = new SingleTable(table, this.near.length);
  }

  solve(sample: Uint32Array): readonly PackedModel[] {
    return this.solver.solve(sample);
  }

  squaredErrors(model: PackedModel, count: number): Float32Array {
    this.fit.load(model);
    const at = this.fit.roughErrors(this.single.address, (count + 3) >> 2);
    return this.table.machine.f32.subarray(at, at + count);
  }

  roughSupport(model: PackedModel, threshold: number): number {
    this.fit.load(model);
    return this.fit.support(this.single.address, this.single.blocks, threshold, true);
  }

  /** The first rows within reach are a random choice of them all, so the others are not measured. */
  refit(model: PackedModel, reach: number, mostRows: number): PackedModel {
    const { fit, near, single, rowCount } = this;
    const limit = reach * reach;
    let count = 0;
    fit.load(model);
    for (let block = 0; block < single.blocks && count < mostRows; block += BLOCKS_AT_A_TIME) {
      const blocks = Math.min(BLOCKS_AT_A_TIME, single.blocks - block);
      const at = fit.roughErrors(single.address + 16 * single.columns * block, blocks) - 4 * block;
      const { f32 } = this.table.machine;
      for (let row = 4 * block, end = Math.min(row + 4 * blocks, rowCount); row < end && count < mostRows; row++) {
        near[count] = row;
        count += +(f32[at + row] <= limit);
      }
    }
    if (count <= this.sampleSize) return model;
    const { steps, scale, tolerance } = TUNING.localOptimisation;
    const loss = { scale: scale * reach, cutoff: 2 * reach, noise: reach / 6 };
    return fit.refine(model, this.subset.gather(near, count), refining(loss, steps, tolerance * tolerance * limit));
  }

  keep(model: PackedModel): PackedModel {
    return copyOf(model);
  }

  onBest(model: PackedModel): void {
    this.solver.best = model;
  }

  scorer(rows?: Uint32Array): Scorer<PackedModel> {
    const { plausibility } = this;
    const supportOf = this.plainScorer(rows);
    if (!plausibility) return supportOf;
    return (model, threshold, toBeat) => {
      const support = supportOf(model, threshold, toBeat);
      return support > toBeat ? discounted(support, plausibility(model)) : support;
    };
  }

  /** Scores in runs of growing length, and stops after any run that leaves the model too far behind `toBeat`. */
  private plainScorer(rows?: Uint32Array): Scorer<PackedModel> {
    const { fit } = this;
    const { address, blocks, columns } = rows ? new SingleTable(this.table, rows.length).gather(rows) : this.single;
    const blockBytes = 16 * columns;
    return (model, threshold, toBeat) => {
      fit.load(model);
      if (toBeat === 0) return fit.support(address, blocks, threshold, false);
      let support = 0;
      // The first run is as long as it takes a model worth `toBeat` to gather a support of 10.
      let end = toBeat > 10 ? Math.ceil((10 * blocks) / toBeat) : blocks;
      for (let start = 0; start < blocks; start = end, end = Math.min(3 * end, blocks)) {
        support += fit.support(address + start * blockBytes, end - start, threshold, true);
        const expected = (toBeat * end) / blocks;
        if (support < expected - TUNING.search.hopelessDeviations * Math.sqrt(0.9 * expected * (1 - end / blocks)))
          return support;
      }
      return support > toBeat ? fit.support(address, blocks, threshold, false) : support;
    };
  }
}
