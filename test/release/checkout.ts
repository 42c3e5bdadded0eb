import { spawnSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect } from 'vitest';

export const root: string = fileURLToPath(new URL('../..', import.meta.url));
export const cliPath: string = join(root, 'apps/cli/dist/main.js');
export const examplePath: string = join(root, 'datasets/leuven/leuvenB-leuvenA.csv');

/** A folder outside the checkout, removed when the test file ends. */
export function scratchFolder(): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'geom-')));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs a program to its end, expects its exit status, and gives its stdout. */
export function run([program, ...args]: string[], cwd: string, expectedStatus = 0): string {
  // `npm run` tells its children of this package, which a user's shell would not know.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle)_|^npm_config_local_prefix$/.test(name)),
  );
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd,
    env,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    timeout: 500_000,
  });
  expect(status, `${[program, ...args].join(' ')}\n${error ?? ''}${stdout}${stderr}`).toBe(expectedStatus);
  return stdout;
}

export function geom(args: string[], expectedStatus = 0): string {
  return run([process.execPath, cliPath, ...args], root, expectedStatus);
}

/** Checks and compiles TypeScript as a strict project of a user's would. */
export function compileStrictly(files: string[], cwd: string, flags: string[]): void {
  const tsc = [process.execPath, join(root, 'node_modules/typescript/bin/tsc'), '--ignoreConfig', '--strict'];
  run([...tsc, '--module', 'nodenext', '--target', 'es2023', ...flags, ...files], cwd);
}
