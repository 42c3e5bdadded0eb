/** The hypotheses that a few rows allow, best first. */
import { copyOf, indices } from '@geom/core/pooled-arrays.ts';
import type { PackedModel } from '@geom/runtime/definition/parameters.ts';
import type { Job } from '@geom/runtime/job.ts';
import type { RowTable } from '@geom/runtime/kernel/row-table.ts';
import { declaredRivals, distanceBetween } from '../fitting/model-distance.ts';
import { SampleSolver } from '../fitting/sample-solver.ts';
import { countWithin } from '../loop/rows.ts';
import type { Request } from '../options.ts';
import { TUNING } from '../tuning.ts';
import { type Hypothesis, type HypothesisMaker, holds, withModel } from './hypotheses.ts';
import type { Likelihood } from './likelihood.ts';
import { choose, Subsets } from './subsets.ts';

export interface FewRowsOutcome {
  readonly hypotheses: readonly Hypothesis[];
  readonly iterations: number;
  /** False if a limit ended the search first. */
  readonly isConfident: boolean;
}

/** The first samples go to every solver. All their models are scored, until one of many samples has fitted every row. */
const THOROUGH_DRAWS = 64;
const MOST_POLISHED_IN_A_BATCH = 12;

export class FewRowsSearch {
  private readonly job: Job;
  private readonly table: RowTable;
  private readonly likelihood: Likelihood;
  private readonly maker: HypothesisMaker;
  private readonly optima: Hypothesis[] = [];
  private readonly started: Hypothesis[] = [];
  private bestRough = -Infinity;
  private bestNoise = 0;

  constructor(job: Job, table: RowTable, likelihood: Likelihood, maker: HypothesisMaker) {
    this.job = job;
    this.table = table;
    this.likelihood = likelihood;
    this.maker = maker;
  }

  /** A hypothesis on at most half of the rows is of no use unless its score is above `bar`. */
  run({ limits, usesHelper }: Request, bar: number): FewRowsOutcome {
    const { job, table } = this;
    const { sampleSize } = job.problem;
    const { fit } = job.workspace;
    const solver = new SampleSolver(job, table, usesHelper, limits.seed);
    const subsets = new Subsets(table.count, sampleSize, limits.seed);
    // A solver that leaves some equations of its sample out gives other models for another order of the rows.
    const turns = sampleSize * fit.dimensions > fit.size && subsets.count < THOROUGH_DRAWS ? sampleSize : 1;
    const all = subsets.count * turns;
    const sample = indices(sampleSize);
    const deadline = performance.now() + limits.maxTimeMs;

    let rough: Hypothesis[] = [];
    for (const model of solver.solveAllRows()) {
      const hypothesis = this.maker.rough(copyOf(model));
      if (hypothesis) rough.push(hypothesis);
    }
    let [iterations, needed, fewest] = [0, all, sampleSize];
    for (let batch = TUNING.search.firstBatch; ; batch *= 2) {
      const end = Math.min(iterations + batch, Math.max(needed, limits.minIterations), limits.maxIterations);
      for (; iterations < end; iterations++) {
        subsets.next(sample, Math.floor(iterations / subsets.count));
        const isThorough = iterations < THOROUGH_DRAWS;
        for (const model of isThorough ? solver.solveThoroughly(sample) : solver.solve(sample)) {
          const isScored = isThorough && (all <= THOROUGH_DRAWS || !this.fitsEveryRow);
          const hypothesis = isScored || this.mayBeNew(model, fewest) ? this.maker.rough(model) : undefined;
          if (!hypothesis || hypothesis.score < this.bestRough - TUNING.fewRows.patience) continue;
          this.bestRough = Math.max(this.bestRough, hypothesis.score);
          rough.push(withModel(hypothesis, copyOf(model)));
        }
      }
      this.polishBest(rough);
      rough = [];
      fewest = this.fewestThatCouldWin(bar);
      const hitChance = (TUNING.search.goodSampleShare * choose(fewest, sampleSize)) / subsets.count;
      needed = Math.min(all, Math.ceil(Math.log1p(-limits.confidence) / Math.log1p(-hitChance)));
      const isDone = iterations >= Math.max(needed, limits.minIterations);
      if (isDone || iterations >= limits.maxIterations || performance.now() > deadline) break;
      batch = Math.min(batch, 512);
    }
    this.tryRivals();
    return { hypotheses: this.optima, iterations, isConfident: iterations >= needed };
  }

  private get fitsEveryRow(): boolean {
    return this.optima[0]?.count === this.table.count;
  }

  /** A quick look at whether a rough model comes near most of so many rows, and is not one that fits them all already. */
  private mayBeNew(model: PackedModel, count: number): boolean {
    const { job, table, likelihood } = this;
    const degrees = this.fitsEveryRow
      ? job.workspace.fit.parameters.degreesBetween(model, this.optima[0].model)
      : undefined;
    if (degrees !== undefined && degrees < TUNING.restarts.agreeingDegrees) return false;
    const reach =
      TUNING.fewRows.roughReach * Math.max(likelihood.rows.noise.median, this.fitsEveryRow ? this.bestNoise : 0);
    const near = countWithin(job.workspace.fit.squaredErrors(model, table), reach);
    return 2 * near > count + job.problem.sampleSize;
  }

  private isNear(a: Hypothesis, b: Hypothesis, degrees: number): boolean {
    return (
      distanceBetween(
        this.job.workspace.fit,
        a.model,
        b.model,
        this.table,
        (row) => holds(a.set, row) || holds(b.set, row),
      ) < degrees
    );
  }

  private polishBest(rough: Hypothesis[]): void {
    const { optima, started } = this;
    const { patience } = TUNING.fewRows;
    const isMinimal = this.table.count === this.job.problem.sampleSize;
    const apart = isMinimal ? TUNING.sameModelDegrees : TUNING.rivalDegrees;
    let polished = 0;
    for (const start of rough.sort((a, b) => b.score - a.score)) {
      if (start.score < this.bestRough - patience || (!isMinimal && polished === MOST_POLISHED_IN_A_BATCH)) return;
      // Near a known optimum, only another set of inliers that already scores well can lead to a new one.
      const isKnown = (known: Hypothesis): boolean =>
        (known.set === start.set || start.score < known.score - patience / 2) && this.isNear(known, start, apart);
      if (optima.some(isKnown) || started.some((known) => known.set === start.set && isKnown(known))) continue;
      started.push(start);
      this.keep(this.maker.polished(start));
      polished++;
    }
  }

  private keep(found: Hypothesis): void {
    const { optima } = this;
    if (found.score === -Infinity) return;
    const same = optima.findIndex(
      (known) => known.set === found.set && this.isNear(known, found, TUNING.sameModelDegrees),
    );
    if (same < 0) optima.push(found);
    else if (found.score > optima[same].score) optima[same] = found;
    optima.sort((a, b) => b.score - a.score);
    this.bestNoise = this.likelihood.noise(optima[0].count, optima[0].cost);
  }

  private tryRivals(): void {
    const [best] = this.optima;
    if (!best || this.table.count === this.job.problem.sampleSize) return;
    for (const model of declaredRivals(this.job, best.model, this.table, (row) => holds(best.set, row))) {
      const fitted = this.maker.fitted(withModel(best, model), best.set, best.count);
      this.keep(fitted);
      if (fitted.score > best.score && best.count < this.table.count) this.keep(this.maker.polished(fitted));
    }
  }

  /** The fewest inliers with which another hypothesis could beat the best, if its noise were low. */
  private fewestThatCouldWin(bar: number): number {
    const { likelihood, optima, table } = this;
    const { sampleSize, noise } = likelihood.rows;
    const [best] = optima;
    if (!best) return sampleSize;
    const low = Math.min(this.bestNoise, noise.median / 2);
    let count = sampleSize;
    for (; count < best.count - 1; count++) {
      const score = likelihood.roughInlierTerm(count, likelihood.redundancy(count) * low * low);
      if (score > best.score && (2 * count > table.count || score > bar)) break;
    }
    return count;
  }
}
