import type { Command, Invocation } from './command.ts';

/**
 * Parses a command line that is spelt plainly and is complete. Loading yargs takes longer than an estimate does, so
 * it is left for the rest, for which this gives `undefined`: help, mistakes and unusual spellings.
 */
export function parsePlainLine(words: readonly string[], commands: readonly Command[]): Invocation | undefined {
  const command = commands.find(({ name }) => name === words[0]);
  if (!command) return undefined;
  const operands: string[] = [];
  const values: Record<string, string> = {};
  const switches = new Set<string>();

  for (let at = 1; at < words.length; at++) {
    const word = words[at];
    if (word === '--') {
      operands.push(...words.slice(at + 1));
      break;
    }
    if (word === '-' || !word.startsWith('-')) {
      operands.push(word);
      continue;
    }
    const [, name = '', attached] = /^--([\w-]+)(?:=(.+))?$/s.exec(word) ?? [];
    if (!Object.hasOwn(command.flags, name)) return undefined;
    if (command.flags[name].value === undefined) {
      if (attached !== undefined) return undefined;
      switches.add(name);
      continue;
    }
    const value = attached ?? words[++at];
    if (value === undefined || (attached === undefined && /^-[^\d.]/.test(value))) return undefined;
    values[name] = value;
  }
  const isComplete = command.operand?.many ? operands.length > 0 : operands.length === (command.operand ? 1 : 0);
  return isComplete ? { command, arguments: { operands, values, switches } } : undefined;
}
