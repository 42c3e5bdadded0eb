/** What is known of each row before any model is: its score, whether it shares a point, and whether its neighbours agree. */
import { doubles } from '@geom/core/pooled-arrays.ts';
import type { Job } from '@geom/runtime/job.ts';
import { TUNING } from '../tuning.ts';
import { type Neighbourhoods, neighbourhoodsOf, positivePart } from './coherence.ts';
import type { MatchSet } from './match-set.ts';
import { allRows } from './rows.ts';
import { byFallingScore } from './sorting.ts';

export interface RowWeights {
  /** The order in which to sample. */
  readonly priorities: Float64Array;
  /** How much a row counts if it is the closest of those that share its point. */
  readonly trust: Float64Array;
}

/** Each row's place by score, from 0 for the best to 1. Equal scores share a place. */
function ranksOf(rows: Uint32Array, scores: Float64Array): Float64Array {
  const own = doubles(rows.length);
  for (let i = 0; i < rows.length; i++) own[i] = Math.fround(scores[rows[i]]);
  return ranksIn(byFallingScore(allRows(rows.length), own), own);
}

function ranksIn(order: Uint32Array, own: Float64Array): Float64Array {
  const ranks = doubles(order.length);
  for (let start = 0, end = 0; start < order.length; start = end) {
    while (end < order.length && own[order[end]] === own[order[start]]) end++;
    for (let i = start; i < end; i++) ranks[order[i]] = (start + end) / (2 * order.length);
  }
  return ranks;
}

/** Also sets the table's weights, by which the search scores and refines. */
export function weighMatches({ problem: { columns }, list }: Job, rows: MatchSet, scores?: Float64Array): RowWeights {
  const { table, numbers, shares } = rows;
  const pixelColumns = [0, 1].map((wanted) =>
    columns.findIndex(({ role, side }) => role === 'pixel' && side === wanted),
  );
  // A grid of fewer than two cells by two has no neighbourhoods, and the pixels of a rig's cameras lie in no one grid.
  const hasGrid =
    !pixelColumns.includes(-1) &&
    !columns.some(({ role }) => role === 'camera') &&
    table.count >= 4 * TUNING.weights.rowsPerCell;
  const near = hasGrid ? neighbourhoodsOf(list, numbers, pixelColumns, shares) : undefined;
  return weightsOf(rows, near, scores && ranksOf(numbers, scores));
}

function weightsOf({ table, shares }: MatchSet, near?: Neighbourhoods, ranks?: Float64Array): RowWeights {
  const { leastTrust, priorityOffset, leastCoherence } = TUNING.weights;
  const trust = doubles(table.count);
  const priorities = doubles(table.count);
  for (let i = 0; i < table.count; i++) {
    const rank = ranks ? ranks[i] : 0.5;
    // A row loses trust only where its neighbours agree on another motion: a lone match may be all that fixes the model.
    trust[i] = near ? 1 - positivePart(1 - leastTrust - (near.agreeing[i] + 0.5) / (near.leading[i] + 0.5)) : 1;
    // Scores can mislead, so they only order the sampling, where a wrong order costs nothing but time.
    const coherent = near ? leastCoherence + near.agreeing[i] / (near.all[i] + 2) : 1;
    priorities[i] = shares[i] * coherent * (priorityOffset - rank) * (priorityOffset - rank);
    table.setWeight(i, trust[i] * shares[i]);
  }
  return { priorities, trust };
}
