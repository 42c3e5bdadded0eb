import { GeomError } from '@geom/core/errors.ts';
import type { EstimateOptions } from '@geom/ransac/options.ts';
import { type Arguments, usageError } from '../arguments/command.ts';

/** The flag of a library option: `indexRatio` is `index-ratio`. */
export function flagOf(option: string): string {
  return option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

/** The flags that were given for `options`, under the options' names. */
export function givenOptions<Option extends string>(
  { values }: Arguments,
  options: readonly Option[],
): Partial<Record<Option, string>> {
  const entries = options.map((option) => [option, values[flagOf(option)]]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

const searchOptionNames = [
  'threshold',
  'seed',
  'confidence',
  'minIterations',
  'maxIterations',
  'maxTimeMs',
  'kernel',
] as const;

/** The options of the search, as typed. `estimate` checks them. */
export function searchOptions(args: Arguments): EstimateOptions {
  return givenOptions(args, searchOptionNames) as EstimateOptions;
}

export function pairFlag({ values: { pair } }: Arguments): [number, number] | undefined {
  if (pair === undefined) return undefined;
  const match = /^\s*(\d+)[\s,:-]+(\d+)\s*$/.exec(pair);
  if (!match) throw usageError(`--pair must be two image numbers, such as 0,1, and is ${JSON.stringify(pair)}.`);
  return [Number(match[1]), Number(match[2])];
}

/** The library's complaint about an option that a flag gave, reworded to name the flag. Else `undefined`. */
export function asFlagError(error: unknown, { values }: Pick<Arguments, 'values'>): GeomError | undefined {
  if (!(error instanceof GeomError) || error.code !== 'invalid-argument') return undefined;
  const option = searchOptionNames.find((name) => error.message.startsWith(`${name} `));
  if (option === undefined || values[flagOf(option)] === undefined) return undefined;
  return usageError(`--${flagOf(option)}${error.message.slice(option.length)}`);
}
