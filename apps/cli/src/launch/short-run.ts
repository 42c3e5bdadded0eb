import type { Invocation } from '../arguments/command.ts';
import { statsOf } from '../system/files.ts';

const smallFileBytes = 2 ** 19;

/**
 * An estimate on a small file ends before V8's optimising compilers have paid for themselves, and they take over a
 * third of its processor time. This makes them wait longer, so that only a search that does run long is optimised.
 *
 * Call it once the command is loaded: V8 turns down a code cache that was made under other flags.
 */
export function tuneForShortRun({ command, arguments: { operands } }: Invocation): void {
  // The flags' names change between versions of V8, which complains of any that it does not know.
  if (command.name !== 'estimate' || !process.versions.v8.startsWith('11.3.')) return;
  const stats = statsOf(operands[0]);
  if (!stats?.isFile() || stats.size > smallFileBytes) return;
  process
    .getBuiltinModule('node:v8')
    .setFlagsFromString('--interrupt-budget=400000 --no-turbo-inlining --wasm-tiering-budget=300000000');
}
