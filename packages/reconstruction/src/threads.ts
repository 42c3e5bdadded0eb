/** Named tasks, run on this thread or sent to others. */
import { GeomError, type GeomErrorCode } from '@geom/core/errors.ts';

/** A web `Worker` or `MessagePort`, a worker's own `self`, or Node's `Worker` or `parentPort`. */
export interface Port {
  postMessage(message: unknown): void;
}

export type Tasks = Record<string, (input: never) => unknown>;

/** Runs one task at a time. */
export type Runner = (name: string, input: unknown) => Promise<unknown>;

type Reply = { output: unknown } | { error: { code?: GeomErrorCode; message: string } };

interface NodePort extends Port {
  on(event: string, listener: (value: never) => void): void;
  off(event: string, listener: (value: never) => void): void;
}

/** Returns the function that ends the listening. */
function listen<Message>(
  port: Port,
  onMessage: (message: Message) => void,
  onError: (error: Error) => void,
): () => void {
  if ('on' in port) {
    const emitter = port as NodePort;
    const listeners = Object.entries({
      message: onMessage,
      error: onError,
      exit: () => onError(new Error('it ended')),
    });
    for (const [event, listener] of listeners) emitter.on(event, listener);
    return () => {
      for (const [event, listener] of listeners) emitter.off(event, listener);
    };
  }
  const target = port as MessagePort;
  const ending = new AbortController();
  target.addEventListener('message', ({ data }) => onMessage(data), ending);
  target.addEventListener('error', (event) => onError(new Error((event as ErrorEvent).message)), ending);
  target.start?.();
  return () => ending.abort();
}

export const runnerOf =
  (tasks: Tasks): Runner =>
  async (name, input) =>
    tasks[name](input as never);

/** A runner that sends its tasks to the thread at `port`, where `serve` must have been called. */
export const runnerAt =
  (port: Port): Runner =>
  (name, input) =>
    new Promise<unknown>((resolve, reject) => {
      const end = listen<Reply>(
        port,
        (reply) => {
          end();
          if ('output' in reply) return resolve(reply.output);
          const { code, message } = reply.error;
          reject(code ? new GeomError(code, message) : new Error(message));
        },
        ({ message }) => {
          end();
          reject(
            new GeomError('limit-exceeded', `A thread stopped: ${message}. Use fewer threads, or smaller images.`),
          );
        },
      );
      port.postMessage({ name, input });
    });

export function serve(port: Port, tasks: Tasks): void {
  const run = runnerOf(tasks);
  const answer = ({ name, input }: { name: string; input: unknown }): Promise<void> =>
    run(name, input).then(
      (output) => port.postMessage({ output }),
      (error) => {
        const isOurs = error instanceof GeomError;
        port.postMessage({ error: isOurs ? { code: error.code, message: error.message } : { message: error.stack } });
      },
    );
  listen(port, answer, () => {});
}

/**
 * The outputs of `count` tasks, in their order, whichever runner made each. An input is made only when a runner is free.
 * After a failure, the tasks that are under way end first, so that no runner is left with an answer to give.
 */
export async function runAll<Output>(
  runners: readonly Runner[],
  count: number,
  run: (runner: Runner, index: number) => Promise<Output>,
): Promise<Output[]> {
  const outputs = new Array<Output>(count);
  const failures: unknown[] = [];
  let next = 0;
  const drain = async (runner: Runner): Promise<void> => {
    for (let index = next++; index < count && failures.length === 0; index = next++)
      outputs[index] = await run(runner, index);
  };
  await Promise.all(runners.map((runner) => drain(runner).catch((error) => failures.push(error))));
  if (failures.length > 0) throw failures[0];
  return outputs;
}
