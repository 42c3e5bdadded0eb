import { printMessage } from './terminal.ts';

export interface Progress {
  update(stage: string, done: number, total: number): void;
  stop(): void;
}

/** A bar on standard error, if that is a terminal. Elsewhere `withoutTerminal` says whether to name each stage. */
export async function startProgress(withoutTerminal: 'silent' | 'stages'): Promise<Progress> {
  let current: string | undefined;
  if (!process.stderr.isTTY) {
    const update = (stage: string): void => {
      if (withoutTerminal === 'stages' && stage !== current) printMessage(`${stage}…`);
      current = stage;
    };
    return { update, stop: () => {} };
  }
  const { SingleBar } = (await import('cli-progress')).default;
  // With `linewrap`, the bar leaves the terminal's modes alone, so an interrupt has nothing to restore.
  const bar = new SingleBar({
    format: '{stage} [{bar}] {value}/{total}',
    barsize: 30,
    clearOnComplete: true,
    linewrap: true,
  });
  return {
    update(stage, done, total) {
      if (current === undefined) bar.start(total, done, { stage });
      current = stage;
      bar.setTotal(total);
      bar.update(done, { stage });
    },
    stop: () => bar.stop(),
  };
}
