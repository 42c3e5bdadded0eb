/** Which of the searches' optima to report, and which distant ones the rows do not rule out. */
import { indices, singles } from '@geom/core/pooled-arrays.ts';
import type { PackedModel } from '@geom/runtime/definition/parameters.ts';
import type { Job } from '@geom/runtime/job.ts';
import { distanceBetween } from '../fitting/model-distance.ts';
import { keepClosestOfEachPoint } from '../fitting/repeats.ts';
import type { RowSet } from '../fitting/row-set.ts';
import { TUNING } from '../tuning.ts';
import { localEvidence } from './local-evidence.ts';
import { discounted, type Plausibility } from './plausibility.ts';
import type { Searched } from './searches.ts';

/** What each row adds to a model's score, before any weight. */
interface Candidate {
  readonly model: PackedModel;
  readonly gains: Float32Array;
}

/**
 * By how many standard deviations the first model's weighted gains are above the second's. If the two were equally good,
 * each row's difference would have either sign, and their sum the variance Σ difference² (Vuong, 1989).
 */
function leadOf(first: Candidate, second: Candidate, weights?: Float64Array): number {
  let [sum, squares] = [0, 1e-12];
  for (let row = 0; row < first.gains.length; row++) {
    const difference = (first.gains[row] - second.gains[row]) * (weights ? weights[row] : 1);
    sum += difference;
    squares += difference * difference;
  }
  return sum / Math.sqrt(squares);
}

function bestFirst(candidates: readonly Candidate[], weights: Float64Array, plausibility?: Plausibility): Candidate[] {
  const scored = candidates.map((candidate) => {
    const { gains } = candidate;
    let score = 0;
    for (let row = 0; row < weights.length; row++) score += gains[row] * weights[row];
    return { candidate, score: plausibility ? discounted(score, plausibility(candidate.model)) : score };
  });
  return scored.sort((a, b) => b.score - a.score).map(({ candidate }) => candidate);
}

function rowsAbove(votes: Uint8Array, least: number): Uint32Array {
  const rows = indices(votes.length);
  let count = 0;
  for (let row = 0; row < votes.length; row++) {
    rows[count] = row;
    count += +(votes[row] > least);
  }
  return rows.subarray(0, count);
}

export class Choice {
  private readonly job: Job;
  private readonly rows: RowSet;
  private readonly threshold: number;
  private readonly weights: Float64Array;
  /** The optima that are not clearly behind. */
  private readonly contenders: Candidate[];
  readonly best: PackedModel;

  constructor(job: Job, rows: RowSet, { winners, others, threshold, trust, plausibility }: Searched) {
    this.job = job;
    this.rows = rows;
    this.threshold = threshold;
    this.weights = trust;
    // Most searches end many times in one optimum.
    const isNew = (model: PackedModel): boolean =>
      !((job.workspace.fit.parameters.degreesBetween(model, winners[0]) ?? Infinity) < TUNING.sameModelDegrees);
    const models = winners.concat(others.filter(isNew));
    this.contenders = [];
    this.best = winners[0];
    if (models.length === 1) return;

    const all = bestFirst(
      models.map((model) => this.candidate(model)),
      trust,
    );
    const [leader] = all;
    this.contenders = all.filter((candidate) => this.isClose(leader, candidate, TUNING.choice.clearLead));
    this.best = leader.model;
    // Local evidence and plausibility settle near ties. They must not overturn a clear lead, as they would for a small,
    // smooth object or an unusual lens.
    if (!this.contenders.some((candidate) => this.distance(leader, candidate) > TUNING.restarts.agreeingDegrees))
      return;
    const votes = new Uint8Array(rows.table.count);
    for (const { gains } of this.contenders)
      for (let row = 0; row < gains.length; row++) votes[row] += Number(gains[row] > 0);
    const local = localEvidence(job, rows.numbers, rowsAbove(votes, this.contenders.length / 3), rowsAbove(votes, 0));
    this.weights = local.map((weight, row) => weight * trust[row]);
    this.best = bestFirst(this.contenders, this.weights, plausibility)[0].model;
  }

  /** The weights are a guess, so a lead counts only if it holds without them too. */
  private isClose(leader: Candidate, other: Candidate, deviations: number): boolean {
    return leadOf(leader, other, this.weights) < deviations || leadOf(leader, other) < deviations;
  }

  /**
   * log(T² / (e² + s²)), scaled to run from 1 down to 0. That is a count of inliers averaged over all thresholds from s to
   * T, evenly in their logarithm: a model must fit closely as well as widely.
   */
  private candidate(model: PackedModel): Candidate {
    const { fit } = this.job.workspace;
    const errors = keepClosestOfEachPoint(fit.squaredErrors(model, this.rows.table), this.rows.sharedPoints);
    const [floor, ceiling] = TUNING.choice.thresholds[fit.noisyDimensions === 1 ? 'line' : 'point'].map(
      (multiple) => (multiple * this.threshold) ** 2,
    );
    const scale = 1 / Math.log(ceiling / floor);
    const gains = singles(errors.length);
    for (let row = 0; row < errors.length; row++) {
      if (errors[row] + floor < ceiling) gains[row] = scale * Math.log(ceiling / (errors[row] + floor));
    }
    return { model, gains };
  }

  /** By how many standard deviations `model` scores below `other`. */
  lag(model: PackedModel, other: PackedModel): number {
    return leadOf(this.candidate(other), this.candidate(model), this.weights);
  }

  private distance(a: Candidate, b: Candidate, noise = 1): number {
    return distanceBetween(
      this.job.workspace.fit,
      a.model,
      b.model,
      this.rows.table,
      (row) => a.gains[row] + b.gains[row] > 0,
      noise,
    );
  }

  /** Of the optima and the `known` rivals, those that are far from `model` and each other, and not significantly worse. */
  rivals(model: PackedModel, known: readonly PackedModel[], noise: number): PackedModel[] {
    const { deviations, knownDeviations, most } = TUNING.rivals;
    if (known.length + this.contenders.length === 0) return [];
    const kept = [this.candidate(model)];
    const candidates = bestFirst([...known.map((rival) => this.candidate(rival)), ...this.contenders], this.weights);
    for (const rival of candidates) {
      const isFar = (other: Candidate): boolean => this.distance(other, rival, noise) > TUNING.rivalDegrees;
      const lead = known.includes(rival.model) ? knownDeviations : deviations;
      if (kept.every(isFar) && this.isClose(kept[0], rival, lead) && kept.push(rival) > most) break;
    }
    return kept.slice(1).map((rival) => rival.model);
  }
}
