import { copyOf, singles } from '@geom/core/pooled-arrays.ts';
import type { PackedModel } from '@geom/runtime/definition/parameters.ts';
import type { Job } from '@geom/runtime/job.ts';
import { type Fit, refining } from '@geom/runtime/kernel/fit.ts';
import { RowPicker } from '@geom/runtime/kernel/row-picker.ts';
import type { RowTable } from '@geom/runtime/kernel/row-table.ts';
import { type SingleTable, singleTableOf } from '@geom/runtime/kernel/single-table.ts';
import { SHORTEST_PART } from '../input/match-set.ts';
import { TUNING } from '../tuning.ts';
import { areCrowded } from './crowding.ts';
import { distanceTestOf } from './distance-pairs.ts';
import type { SampleSolver } from './sample-solver.ts';
import type { SearchSpace } from './search-space.ts';
import { choose } from './subsets.ts';

const MOST_THOROUGH_SAMPLES = 64;

/** A problem's kernel, as the search sees it. */
export class KernelSpace implements SearchSpace<PackedModel> {
  readonly rowCount: number;
  readonly sampleSize: number;
  readonly degeneracy: SearchSpace<PackedModel>['degeneracy'];
  readonly hasSpareMatches: boolean;
  readonly distance: SearchSpace<PackedModel>['distance'];
  readonly pairTest: SearchSpace<PackedModel>['pairTest'];
  /** With very few samples, none may be lost to rounding, so each goes to every solver in each of its charts. */
  readonly isThorough: boolean;
  readonly solvesPairs: boolean;
  private readonly job: Job;
  private readonly matches: RowTable;
  private readonly fit: Fit;
  private readonly solver: SampleSolver;
  private readonly table: SingleTable;
  private readonly picker: RowPicker;
  private readonly errors: Float32Array;

  /** Any first part of `table` must be a fair sample of it. */
  constructor(job: Job, table: RowTable, solver: SampleSolver, distance: KernelSpace['distance']) {
    this.rowCount = table.count;
    this.sampleSize = job.problem.sampleSize;
    const { checks } = job.workspace.definition;
    this.degeneracy = checks?.homography?.planeLeaves ?? (checks?.hasManyOptima ? 'many-optima' : 'plain');
    // A solver that trusts a prior needs fewer matches than the model can fit. Its helper needs them all.
    this.hasSpareMatches = table.count > Math.max(this.sampleSize, job.workspace.definition.helper?.sampleSize ?? 0);
    this.distance = distance;
    this.isThorough = choose(table.count, this.sampleSize) <= MOST_THOROUGH_SAMPLES;
    this.solvesPairs = !this.isThorough;
    this.pairTest = distanceTestOf(job, table);
    this.job = job;
    this.matches = table;
    this.fit = job.workspace.fit;
    this.solver = solver;
    this.table = singleTableOf(table);
    this.errors = singles(table.count);
    this.picker = new RowPicker(table.machine, this.table, Math.min(table.count, TUNING.localOptimisation.mostRows));
  }

  get sampleCost(): number {
    return this.solver.cost;
  }

  /** It is no closure stored in a field, since V8 keeps such a one, and all that it holds, until a full collection. */
  areCrowded(rows: Uint32Array): boolean {
    return areCrowded(this.job, this.matches, rows);
  }

  solve(sample: Uint32Array): readonly PackedModel[] {
    return this.isThorough ? this.solver.solveThoroughly(sample) : this.solver.solve(sample);
  }

  solvePair(first: Uint32Array, second: Uint32Array): readonly PackedModel[] {
    return this.solver.solve(first, second);
  }

  squaredErrors(model: PackedModel): Float32Array {
    return this.fit.roughErrors(model, this.table, this.errors);
  }

  /** The first matches within reach are a fair sample of them all, so the others are not read. */
  refit(model: PackedModel, reach: number, mostRows: number): PackedModel {
    const { fit } = this;
    fit.load(model);
    const part = this.picker.firstWithin(fit, reach, mostRows);
    if (part.count <= this.sampleSize) return model;
    const { scale, tolerance, steps } = TUNING.localOptimisation;
    const loss = { scale: scale * reach, cutoff: 2 * reach, noise: reach / 6 };
    return fit.refine(model, part, refining(loss, steps, (tolerance * reach) ** 2));
  }

  support(model: PackedModel, threshold: number, rough?: number): number {
    if (rough !== undefined && !this.fit.hasCheirality) return rough;
    this.fit.load(model);
    return this.fit.support(this.table, 0, this.table.blocks, TUNING.search.supportScale * threshold, false);
  }

  keep(model: PackedModel): PackedModel {
    return copyOf(model);
  }

  onBest(model: PackedModel): void {
    this.solver.best = model;
  }

  /** Scores in runs of growing length, and stops after any run that leaves the model too far behind `toBeat`. */
  roughSupport(model: PackedModel, threshold: number, toBeat: number): number {
    const { fit, table } = this;
    const { blocks } = table;
    const { supportScale, hopelessDeviations, firstLook } = TUNING.search;
    fit.load(model);
    let support = 0;
    let end = Math.min(blocks, Math.max(SHORTEST_PART / 4, Math.ceil((firstLook * blocks) / toBeat)));
    for (let start = 0; start < blocks; start = end, end = Math.min(2 * end, blocks)) {
      support += fit.support(table, start, end, supportScale * threshold, true);
      // An inlier adds about a half, so the variance of a part's support is about half its mean.
      const expected = (toBeat * end) / blocks;
      if (support < expected - hopelessDeviations * Math.sqrt(0.5 * expected * (1 - end / blocks))) break;
    }
    return support;
  }
}
