import { type ProblemId, problems } from '@geom/problems';
import { seededRandom } from '@geom/ransac/input/random.ts';
import { toMatchList } from '@geom/ransac/matches.ts';
import { SampleSolver } from '@geom/ransac/search/sample-solver.ts';
import { withJob } from '@geom/runtime/job.ts';
import { singleTableOf } from '@geom/runtime/kernel/single-table.ts';
import { makeScene } from '@geom/scenes/scene.ts';
import { bestMilliseconds, microsecondsPerSolve } from '../apps/cli/src/bench/solve-time.ts';
import { significant } from '../apps/cli/src/text.ts';

const ROWS = 2000;
const REPEATS = 20;

/** Nanoseconds for each row: to screen a model, to score it in full, and to build its normal equations. */
function nanosecondsPerRow(id: ProblemId): number[] {
  const problem = problems[id];
  const scene = makeScene(id, { seed: 0, rows: ROWS });
  const list = toMatchList(scene.matches, problem);
  return withJob(problem, list, scene.settings, 'wasm-simd', (job) => {
    if ('triangulate' in job) return [];
    const { fit } = job.workspace;
    const table = job.tableOf(list.usable);
    const [model] = new SampleSolver(job, table, false, seededRandom(0)).solve(
      list.usable.subarray(0, problem.sampleSize),
    );
    const single = singleTableOf(table);
    fit.load(model);
    return [
      () => fit.support(single, 0, single.blocks, 1, true),
      () => fit.support(single, 0, single.blocks, 1, false),
      () => fit.costOf(model, single, { scale: 1, cutoff: 2 }),
    ].map((pass) => {
      const milliseconds = bestMilliseconds(() => {
        for (let i = 0; i < REPEATS; i++) pass();
      });
      return (1e6 * milliseconds) / (REPEATS * ROWS);
    });
  });
}

export function kernelTable(ids: readonly ProblemId[]): string[][] {
  const rows = ids.map((id) => {
    const times = [
      microsecondsPerSolve(id, 'wasm-simd', 0),
      microsecondsPerSolve(id, 'reference', 0),
      ...nanosecondsPerRow(id),
    ];
    return [id, ...times.map((time) => significant(time, 3))];
  });
  return [['problem', 'µs/solve', 'reference', 'screen ns/row', 'score ns/row', 'refine ns/row'], ...rows];
}
