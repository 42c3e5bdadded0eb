import { once } from 'node:events';
import { extname } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { printNotes } from '../system/terminal.ts';
import type { CaseRecord } from './record.ts';
import { type Plan, runTask, type Task } from './tasks.ts';

export interface WorkerData {
  plan: Plan;
  /** Shared: the index of the next task that no thread has claimed. */
  nextTask: Int32Array;
}

export type WorkerMessage = [index: number, record: CaseRecord];

/**
 * Runs the tasks on `jobs` threads, of which this is one, so no time is lost while the others start. Each claims the
 * next task when it is free. `onRecord` hears of the records in the tasks' order, whichever thread made them.
 */
export async function runTasks(
  tasks: readonly Task[],
  plan: Plan,
  jobs: number,
  onRecord: (record: CaseRecord) => void,
): Promise<CaseRecord[]> {
  const records = new Array<CaseRecord>(tasks.length);
  let reported = 0;
  const accept = ([index, record]: WorkerMessage): void => {
    records[index] = record;
    while (records[reported]) onRecord(records[reported++]);
  };

  const workerData: WorkerData = { plan, nextTask: new Int32Array(new SharedArrayBuffer(4)) };
  const script = new URL(`./worker${extname(import.meta.url)}`, import.meta.url);
  const workers = Array.from({ length: Math.min(jobs, tasks.length) - 1 }, () =>
    new Worker(script, { workerData })
      .on('message', accept)
      .on('error', (error) => printNotes([`A thread stopped (${error.message}). The others take over its cases.`])),
  );

  for (
    let index = Atomics.add(workerData.nextTask, 0, 1);
    index < tasks.length;
    index = Atomics.add(workerData.nextTask, 0, 1)
  ) {
    accept([index, await runTask(tasks[index], plan)]);
    await setImmediate();
  }
  if (reported < tasks.length) {
    const running = workers.filter((worker) => worker.threadId >= 0);
    await Promise.allSettled(running.map((worker) => once(worker, 'exit')));
  }
  while (reported < tasks.length) accept([reported, await runTask(tasks[reported], plan)]);
  await Promise.all(workers.map((worker) => worker.terminate()));
  return records;
}
