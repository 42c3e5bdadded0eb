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

/** Solves each of the samples that the job's matches make up, in their order. */
function passOver(job: Job | PerRowJob, size: number): () => void {
  const { usable, values, width } = job.list;
  const samples = Array.from({ length: usable.length / size }, (_, i) => usable.subarray(i * size, (i + 1) * size));
  if ('triangulate' in job) {
    const matches = samples.map(([row]) => values.subarray(row * width, (row + 1) * width));
    return () => matches.map((match) => job.triangulate(match));
  }
  const { solvers, found } = job.workspace;
  const table = job.tableOf(usable);
  const tables = solvers[0].solver.momentsOf ? samples.map((sample) => table.subset(sample)) : [];
  return () => {
    for (let i = 0; i < samples.length; i += 2) {
      found.count = 0;
      for (const runner of solvers) {
        if (runner.solver.momentsOf) {
          runner.solveTable(tables[i], found);
          runner.solveTable(tables[i + 1], found);
          continue;
        }
        runner.pick(0, table, samples[i]);
        runner.pick(1, table, samples[i + 1]);
        runner.solvePicked(0, found);
      }
    }
  };
}

/** One solve as RANSAC runs it, two samples of one scene at a time, from a normalised noise-free sample to checked models. */
export function microsecondsPerSolve(id: ProblemId, kernel: KernelName, seed: number): number {
  const problem = problems[id];
  const { matches, settings } = makeScene(id, { seed, rows: SAMPLES[kernel] * problem.sampleSize });
  return withJob(
    problem,
    toMatchList(matches, problem),
    settings,
    kernel,
    (job) => (1000 * bestMilliseconds(passOver(job, problem.sampleSize))) / SAMPLES[kernel],
  );
}
