import { type Arguments, usageError } from '../arguments/command.ts';
import { exitCodes } from '../exit-codes.ts';
import { checkOutput, writeOutput } from '../system/files.ts';
import { print, printMessage } from '../system/terminal.ts';
import { maskFlags } from './flags.ts';
import { describePair, matchPhotographs } from './pair.ts';

export async function runCommand(args: Arguments): Promise<number> {
  const { operands, values } = args;
  if (operands.length !== 2) {
    throw usageError(`name two photographs, as in "geom match a.jpg b.jpg"; got ${operands.length}.`);
  }
  checkOutput('out', values.out, [...operands, ...Object.keys(maskFlags).map((flag) => values[flag])]);
  const pair = await matchPhotographs(args);
  printMessage(describePair(pair));
  if (values.out === undefined) print(pair.table.trimEnd());
  else writeOutput(values.out, pair.table);
  return pair.matchCount > 0 ? exitCodes.success : exitCodes.noModel;
}
