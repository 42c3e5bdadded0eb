import {
  closeSync,
  fchmodSync,
  fstatSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { GeomError } from '@geom/core/errors.ts';
import { limits } from '@geom/io/limits.ts';
import { checkByteCount } from '@geom/io/refusals.ts';
import { pause } from './terminal.ts';

const causes: Record<string, string> = {
  ENOENT: 'there is no such file. Check the path',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'it is a folder. Name a file',
  EACCES: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
};

export function fileError(action: 'read' | 'write', name: string, error: unknown): GeomError {
  if (error instanceof GeomError) return error;
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new GeomError('invalid-input', `cannot ${action} ${name}: ${causes[code] ?? message}.`);
}

/** How messages name an input. */
export function nameOf(path: string): string {
  return path === '-' ? 'standard input' : path;
}

export function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Fills `buffer` as far as the input goes, and returns how far that is. */
function fill(descriptor: number, buffer: Uint8Array): number {
  let filled = 0;
  for (let count = -1; count !== 0 && filled < buffer.length; ) {
    try {
      count = readSync(descriptor, buffer, filled, buffer.length - filled, null);
      filled += count;
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EOF') break;
      if (code !== 'EAGAIN') throw error;
      pause();
    }
  }
  return filled;
}

/** A file is refused by its size; a pipe, which has none, as soon as it has given too much. */
function readAll(descriptor: number, name: string, limit: number): Uint8Array {
  const { size } = fstatSync(descriptor);
  checkByteCount(name, size, limit);
  const chunks: Uint8Array[] = [];
  for (let total = 0, capacity = size + 1; ; capacity = 2 ** 20) {
    const chunk = Buffer.allocUnsafe(capacity);
    const filled = fill(descriptor, chunk);
    total += filled;
    checkByteCount(name, total, limit);
    chunks.push(chunk.subarray(0, filled));
    if (filled < capacity) return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
  }
}

/** The bytes of a file, or of standard input for `-`. */
export function readInput(path: string, limit: number = limits.bytes): Uint8Array {
  let descriptor = 0;
  try {
    if (path !== '-') descriptor = openSync(path, 'r');
    return readAll(descriptor, nameOf(path), limit);
  } catch (error) {
    throw fileError('read', nameOf(path), error);
  } finally {
    if (descriptor !== 0) closeSync(descriptor);
  }
}

/** Refuses, before any work is done, an output that has no folder to go to or that would replace one of `others`. */
export function checkOutput(flag: string, path: string | undefined, others: readonly (string | undefined)[]): void {
  if (path === undefined) return;
  const refuse = (cause: string): never => {
    throw new GeomError('invalid-argument', `--${flag} ${path}: ${cause}`);
  };
  const stats = statsOf(path);
  if (path === '' || path === '-' || stats?.isDirectory()) refuse('name a file to write.');
  if (!statsOf(dirname(path))?.isDirectory()) refuse(`there is no folder ${dirname(path)}. Make it first.`);
  const isSame = (other: string): boolean => {
    const otherStats = statsOf(other);
    return stats
      ? stats.isFile() && stats.ino === otherStats?.ino && stats.dev === otherStats.dev
      : resolve(path) === resolve(other);
  };
  if (others.some((other) => other !== undefined && isSame(other)))
    refuse('the command uses that file already. Name another.');
}

/** Writes a whole file or nothing: a failure half way leaves what was there before. */
export function writeOutput(path: string, content: string | Uint8Array): void {
  const existing = statsOf(path);
  let temporary: string | undefined;
  try {
    // A pipe or a device must be written to, and not replaced.
    if (existing && (!existing.isFile() || /^\/dev\/(std|fd\/)/.test(path))) {
      writeFileSync(path, content);
      return;
    }
    const target = existing ? realpathSync(path) : path;
    const candidate = join(dirname(target), `.geom-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
    const descriptor = openSync(candidate, 'wx');
    temporary = candidate;
    try {
      if (existing) fchmodSync(descriptor, existing.mode);
      writeFileSync(descriptor, content);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, target);
  } catch (error) {
    if (temporary) rmSync(temporary, { force: true });
    throw fileError('write', path, error);
  }
}
