/** What the stages of one reconstruction share: its threads, its progress, and the way to stop it. */
import type { ColmapModel } from '@geom/io';
import { pairTasks } from './pairs/tasks.ts';
import { type Runner, runAll, runnerOf } from './threads.ts';

export type Stage =
  'indexing' | 'choosing pairs' | 'matching' | 'measuring distortion' | 'verifying' | 'placing' | 'refining';

export interface Progress {
  stage: Stage;
  done: number;
  total: number;
  /** While cameras are placed: makes a copy of the model as it stands. */
  model?: () => ColmapModel;
}

export interface WorkOptions {
  /** The same input and seed give the same result. Default 0. */
  seed?: number;
  onProgress?: (progress: Progress) => void;
  /** When it is aborted, the promise is rejected with its reason. */
  signal?: AbortSignal;
}

type PairTasks = typeof pairTasks;

/** The event loop gets a turn this often, so that a signal is heard and a page can draw. */
const BUSY_MS = 100;

/**
 * Each thread that runs the estimator has to optimise its code first, which takes as long as verifying this many pairs. So
 * a thread gets at least so many. If that leaves only one, this thread does them, since it needs the estimator anyway.
 */
const ESTIMATES_PER_THREAD = 150;
const ESTIMATES: readonly (keyof PairTasks)[] = ['verify', 'measureDistortion'];

export class Work {
  readonly seed: number;
  private readonly runners: readonly Runner[];
  private readonly options: WorkOptions;
  private lastPause = performance.now();

  constructor(runners: readonly Runner[], options: WorkOptions) {
    this.runners = runners;
    this.options = options;
    this.seed = options.seed ?? 0;
  }

  async report(progress: Progress): Promise<void> {
    this.options.onProgress?.(progress);
    if (performance.now() - this.lastPause > BUSY_MS) {
      await new Promise((resume) => setTimeout(resume));
      this.lastPause = performance.now();
    }
    this.options.signal?.throwIfAborted();
  }

  /** Runs the task once for each item. */
  map<Name extends keyof PairTasks, Item>(
    stage: Stage,
    name: Name,
    items: readonly Item[],
    inputOf: (item: Item, index: number) => Parameters<PairTasks[Name]>[0],
  ): Promise<ReturnType<PairTasks[Name]>[]> {
    let done = 0;
    const shared = ESTIMATES.includes(name) ? Math.floor(items.length / ESTIMATES_PER_THREAD) : Infinity;
    const runners = shared > 1 ? this.runners.slice(0, shared) : [runnerOf(pairTasks)];
    return runAll(runners, items.length, async (run, index) => {
      const output = await run(name, inputOf(items[index], index));
      await this.report({ stage, done: ++done, total: items.length });
      return output as ReturnType<PairTasks[Name]>;
    });
  }
}
