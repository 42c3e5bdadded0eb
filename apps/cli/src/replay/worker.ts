import { parentPort, workerData } from 'node:worker_threads';
import type { WorkerData, WorkerMessage } from './pool.ts';
import { openSource } from './source.ts';
import { listTasks, runTask } from './tasks.ts';

async function work({ plan, nextTask }: WorkerData): Promise<void> {
  const tasks = listTasks(openSource(plan.path), plan);
  for (let index = Atomics.add(nextTask, 0, 1); index < tasks.length; index = Atomics.add(nextTask, 0, 1)) {
    parentPort?.postMessage([index, await runTask(tasks[index], plan)] satisfies WorkerMessage);
  }
}

work(workerData);
