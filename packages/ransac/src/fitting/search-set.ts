import { normalise } from '@geom/problems/runtime/normalise.ts';
import type { RowTable } from '@geom/problems/runtime/row-table.ts';
import type { Job } from '../job.ts';
import { seededRandom, shuffled } from '../loop/random.ts';
import { distinctRows, sharedPointWeights } from './repeats.ts';

/** The rows that the search works on: distinct, in random order, and weighted so that each point counts once. */
export interface SearchSet {
  readonly table: RowTable;
  readonly weights: Float64Array;
  readonly scores: Float64Array | undefined;
}

/** More rows than this tell a search nothing new. The last refinement and the inliers are not limited by it. */
const MOST_SEARCHED_ROWS = 20_000;

export function searchSetOf({ problem, workspace, list, frame }: Job, seed: number, scores?: Float64Array): SearchSet {
  const rows = distinctRows(list, shuffled(list.usable, seededRandom(seed, 'rows'), MOST_SEARCHED_ROWS));
  const table = normalise(workspace.machine, problem.layout, list, frame, rows);
  const weights = sharedPointWeights(list, problem.layout, rows);
  for (let i = 0; i < rows.length; i++) table.setWeight(i, weights[i]);
  if (!scores) return { table, weights, scores };
  // Of many matches to one point at most one is right, however well they score.
  const ranked = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++)
    ranked[i] = weights[i] < ((globalThis as any).K?.HUB ?? 0.4) ? -Infinity : scores[rows[i]];
  return { table, weights, scores: ranked };
}
