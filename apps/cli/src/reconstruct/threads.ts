import { totalmem } from 'node:os';
import { Worker } from 'node:worker_threads';
import { type Runner, runAll, runnerAt, runnerOf } from '@geom/reconstruction/threads.ts';
import type { Progress } from '../system/progress.ts';
import { type fileTasks, type Header, tasks } from './tasks.ts';

type FileTasks = typeof fileTasks;
type Output<Name extends keyof FileTasks> = Awaited<ReturnType<FileTasks[Name]>>;

/** In bytes: what a thread holds by itself, for each pixel that it decodes, and for each that it searches. */
const NEEDS = { thread: 80e6, decoded: 12, searched: 80 };
/** The threads may have this share of the machine's memory. */
const MEMORY_SHARE = 0.25;

const memoryBudget = (): number => MEMORY_SHARE * Math.min(totalmem(), process.constrainedMemory() || Infinity);

export class Threads {
  readonly runners: Runner[];
  private readonly workers: Worker[];
  private readonly progress: Progress;
  /** How many may work on an image at once. */
  private onImages = Infinity;

  constructor(jobs: number, progress: Progress) {
    const count = Math.min(jobs, Math.floor(memoryBudget() / NEEDS.thread));
    this.workers = Array.from(
      { length: count > 1 ? count : 0 },
      () => new Worker(new URL('./reconstruct-worker.js', import.meta.url)),
    );
    this.runners = count > 1 ? this.workers.map(runnerAt) : [runnerOf(tasks)];
    this.progress = progress;
  }

  /** From now on, fewer threads work on images at once if these are large. */
  boundMemory(headers: readonly Header[], maxSize: number): void {
    const needOf = ({ width, height }: Header): number =>
      NEEDS.thread +
      width * height * (NEEDS.decoded + NEEDS.searched * Math.min(1, maxSize / Math.max(width, height)) ** 2);
    this.onImages = Math.max(1, Math.floor(memoryBudget() / Math.max(...headers.map(needOf))));
  }

  map<Name extends keyof FileTasks>(
    stage: string,
    name: Name,
    inputs: readonly Parameters<FileTasks[Name]>[0][],
  ): Promise<Output<Name>[]> {
    let done = 0;
    return runAll(this.runners.slice(0, this.onImages), inputs.length, async (run, index) => {
      this.progress.update(stage, done, inputs.length);
      const output = await run(name, inputs[index]);
      done++;
      return output;
    }) as Promise<Output<Name>[]>;
  }

  async end(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }
}
