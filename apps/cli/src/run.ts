import { GeomError, type GeomErrorCode } from '@geom/core/errors.ts';
import type { Invocation } from './arguments/command.ts';
import { parsePlainLine } from './arguments/plain-line.ts';
import { commands } from './commands.ts';
import { exitCodes } from './exit-codes.ts';
import { printMessage } from './system/terminal.ts';

const answersWithoutSolutions: readonly GeomErrorCode[] = ['no-solutions', 'infinite-solutions', 'ill-conditioned'];

/** Runs a command line, and returns its exit code. `onLoaded` is called just before the command starts. */
export async function run(words: readonly string[], onLoaded?: (invocation: Invocation) => void): Promise<number> {
  try {
    const invocation =
      parsePlainLine(words, commands) ?? (await import('./arguments/yargs-line.ts')).parseWithYargs(words, commands);
    if (!invocation) return exitCodes.success;
    const { runCommand } = await invocation.command.load();
    onLoaded?.(invocation);
    return await runCommand(invocation.arguments);
  } catch (error) {
    if (!(error instanceof GeomError)) {
      printMessage(
        `geom: this is a bug in geom. Please report it, with your input.\n${(error as Error)?.stack ?? error}`,
      );
      return exitCodes.internalError;
    }
    printMessage(`geom: ${error.message}`);
    return answersWithoutSolutions.includes(error.code) ? exitCodes.noModel : exitCodes.badInput;
  }
}
