import { toProblemId } from '@geom/problems/problem-id.ts';
import { type Arguments, integerFlag } from './arguments/command.ts';
import { runBench } from './bench/run.ts';
import { exitCodes } from './exit-codes.ts';
import { exitOnWriteError } from './system/terminal.ts';

export async function runCommand(args: Arguments): Promise<number> {
  process.stdout.on('error', exitOnWriteError);
  runBench({
    problem: args.values.problem === undefined ? undefined : toProblemId(args.values.problem),
    instances: integerFlag(args, 'instances', 1, 1_000_000) ?? 5000,
    seed: integerFlag(args, 'seed', 0, 2 ** 32 - 1) ?? 0,
    json: args.switches.has('json'),
  });
  return exitCodes.success;
}
