import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

export const root = fileURLToPath(new URL('..', import.meta.url));
/** `npm test` builds it first. */
export const builtGeom = join(root, 'apps/cli/dist/main.js');

export interface Outcome {
  status: number | null;
  stdout: string;
  stderr: string;
}

/** Runs the built command line from the root of the checkout. */
export function geom(words: readonly string[], input?: string | Uint8Array): Outcome {
  return spawnSync(process.execPath, [builtGeom, ...words], { cwd: root, input, encoding: 'utf8', timeout: 120_000 });
}

/** Gives the path of a name in a folder that goes when the tests end, and writes `content` there if given. */
export function createScratch(): (name: string, content?: string | Uint8Array) => string {
  const folder = mkdtempSync(join(tmpdir(), 'geom-test-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return (name, content) => {
    if (content !== undefined) writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
}
