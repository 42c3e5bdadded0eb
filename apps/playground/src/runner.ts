import type { Job, Reply } from './messages.ts';

/** Runs jobs in a Web Worker. A new job ends the one before, whose reply then never comes. */
export function createRunner(workerScript: string): (job: Job) => Promise<Reply> {
  const url = URL.createObjectURL(new Blob([workerScript], { type: 'text/javascript' }));
  let worker = new Worker(url);
  let isBusy = false;
  return (job) =>
    new Promise((resolve) => {
      if (isBusy) {
        worker.terminate();
        worker = new Worker(url);
      }
      isBusy = true;
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        isBusy = false;
        resolve(data);
      };
      worker.onerror = ({ message }) => resolve({ fields: {}, error: `The worker stopped: ${message}` });
      worker.postMessage(job);
    });
}
