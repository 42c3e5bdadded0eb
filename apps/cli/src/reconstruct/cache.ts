/** Features and matches of an earlier run, each in a file that is named by the hash of what it was made from. */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { writeOutput } from '../system/files.ts';

/** Raise it when the features or the matches change, so that the old ones are made again. */
const VERSION = 1;

export const hashOf = (content: Uint8Array | string): string =>
  createHash('sha256').update(content).digest('hex').slice(0, 32);

/** An entry that is damaged, or of another version, is made again. */
export async function cached<Value>(folder: string, key: string, make: () => Value | Promise<Value>): Promise<Value> {
  const path = join(folder, key);
  try {
    const { version, hash, bytes } = deserialize(readFileSync(path));
    if (version === VERSION && hash === hashOf(bytes)) return structuredClone(deserialize(bytes));
  } catch {
    // There is no such entry yet.
  }
  const value = await make();
  const bytes = serialize(value);
  writeOutput(path, serialize({ version: VERSION, hash: hashOf(bytes), bytes }));
  return value;
}
