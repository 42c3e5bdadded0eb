import type { KernelName } from '@geom/core';
import { type ProblemId, problems } from '@geom/problems';
import { toMatchList } from '@geom/ransac/matches.ts';
import { type Job, type PerRowJob, withJob } from '@geom/runtime/job.ts';
import { makeScene } from '@geom/scenes/scene.ts';

/** Enough different samples that the processor cannot learn their branches. */
const SAMPLES = { 'wasm-simd': 500, reference: 20 };
const LEAST_MILLISECONDS = 300;

/** The time of the fastest of several runs of `pass`, the first of which warm it up. */
export function bestMilliseconds(pass: () => void): number {
  let best = Infinity;
  for (let runs = 0, end = performance.now() + LEAST_MILLISECONDS; runs < 3 || performance.now() < end; runs++) {
    const started = performance.now();
    pass();
    best = Math.min(best, performance.now() - started);
  }
  return best;
}

/** Solves the first and the second half of the job's matches. */
function solverOf(job: Job | PerRowJob): () => void {
  const { usable, values } = job.list;
  if ('triangulate' in job) {
    const halves = [values.subarray(0, values.length / 2), values.subarray(values.length / 2)];
    return () => halves.map((row) => job.triangulate(row));
  }
  const { solvers, found } = job.workspace;
  const rows = usable.subarray(0, usable.length / 2);
  const [first, second] = [job.tableOf(rows), job.tableOf(usable.subarray(rows.length))];
  return () => {
    found.count = 0;
    for (const runner of solvers) {
      if (runner.solver.momentsOf) {
        runner.solveTable(first, found);
        runner.solveTable(second, found);
        continue;
      }
      runner.pick(0, first, rows);
      runner.pick(1, second, rows);
      runner.solvePicked(0, found);
    }
  };
}

/** One solve as RANSAC runs it, two samples at a time, from a normalised noise-free sample to checked models. */
export function microsecondsPerSolve(id: ProblemId, kernel: KernelName, seed: number): number {
  const problem = problems[id];
  const solvers: (() => void)[] = [];
  // A job's table lasts as long as the job, so each is opened inside the last.
  function openNext(): number {
    if (2 * solvers.length === SAMPLES[kernel]) {
      return bestMilliseconds(() => {
        for (const solve of solvers) solve();
      });
    }
    const { matches, settings } = makeScene(id, { seed: seed + solvers.length, rows: 2 * problem.sampleSize });
    return withJob(problem, toMatchList(matches, problem), settings, kernel, (job) => {
      solvers.push(solverOf(job));
      return openNext();
    });
  }
  return (1000 * openNext()) / SAMPLES[kernel];
}
