/** Many files in one process, with a line of JSON for each. */
import { GeomError } from '@geom/core/errors.ts';
import { type Arguments, integerFlag, usageError } from '../arguments/command.ts';
import { exitCodes } from '../exit-codes.ts';
import { alignedImageFlags, photographFlags } from '../photos/flags.ts';
import { runInThreads, type Work } from '../replay/pool.ts';
import { startProgress } from '../system/progress.ts';
import { print, printMessage } from '../system/terminal.ts';
import { counted } from '../text.ts';
import { checkSearchFlags } from './check-search.ts';
import { estimateInput, loadFile, problemFlag } from './estimate-file.ts';
import { pairFlag } from './flags.ts';

interface Line {
  json: string;
  outcome: 'model' | 'no model' | 'unreadable';
  reason?: string;
}

async function lineOf(args: Arguments, file: string): Promise<Line> {
  try {
    const input = await loadFile(args, file);
    const result = estimateInput(args, input);
    const json = JSON.stringify({ file, ...result, notes: [...input.notes, ...result.notes] });
    return { json, outcome: result.success ? 'model' : 'no model' };
  } catch (error) {
    const reason =
      error instanceof GeomError ? error.message : `${file}: this is a bug in geom. Please report it. ${error}`;
    const json = JSON.stringify({
      file,
      problem: problemFlag(args),
      success: false,
      model: null,
      unreadable: true,
      reason,
    });
    return { json, outcome: 'unreadable', reason };
  }
}

export function batchWork(args: Arguments): Work<Line> {
  return { count: args.operands.length, run: (index) => lineOf(args, args.operands[index]) };
}

function checkFlags(args: Arguments): void {
  const single = [
    'json',
    'inliers',
    'points',
    'report',
    'image1',
    'image2',
    ...Object.keys({ ...photographFlags, ...alignedImageFlags }),
  ];
  const stray = single.find((flag) => args.switches.has(flag) || args.values[flag] !== undefined);
  if (stray) throw usageError(`--${stray} does not go with --jsonl, which takes many files of matches.`);
  problemFlag(args);
  pairFlag(args);
  checkSearchFlags(args);
}

export async function runBatch(args: Arguments): Promise<number> {
  checkFlags(args);
  const jobs = integerFlag(args, 'jobs', 1, 256) ?? 1;
  const work = batchWork(args);
  const progress = process.stdout.isTTY ? undefined : await startProgress('silent');
  const counts = { model: 0, 'no model': 0, unreadable: 0 };
  const reasons = new Set<string>();
  let done = 0;
  try {
    await runInThreads(work, { kind: 'estimate', args }, jobs, ({ json, outcome, reason }) => {
      print(json);
      counts[outcome]++;
      if (reason) reasons.add(reason);
      progress?.update('estimating', ++done, work.count);
    });
  } finally {
    progress?.stop();
  }
  for (const reason of reasons) printMessage(`bad file: ${reason}`);
  printMessage(
    `${counted(work.count, 'file')}: ${counts.model} with a model, ${counts['no model']} without, ${counts.unreadable} unreadable.`,
  );
  if (counts.model > 0) return exitCodes.success;
  return counts['no model'] > 0 ? exitCodes.noModel : exitCodes.badInput;
}
