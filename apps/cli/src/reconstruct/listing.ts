/** The files that the operands name, each with the name that it has in the model. */
import { readdirSync, realpathSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { GeomError } from '@geom/core/errors.ts';
import { checkViewCount } from '@geom/reconstruction/views.ts';
import { fileError, statsOf } from '../system/files.ts';

export interface Source {
  readonly path: string;
  /** From the folder that holds all the operands, with forward slashes. */
  readonly name: string;
}

export const isInside = (path: string, folder: string): boolean => !/^(\.\.([\\/]|$)|\w:)/.test(relative(folder, path));

/** Hidden files are passed over. A folder that links lead to twice is read once. */
function collect(folder: string, isSkipped: (path: string) => boolean, seen: Set<string>, found: string[]): void {
  let names: string[];
  try {
    if (seen.has(realpathSync(folder))) return;
    seen.add(realpathSync(folder));
    names = readdirSync(folder);
  } catch (error) {
    throw fileError('read', folder, error);
  }
  for (const name of names) {
    const path = join(folder, name);
    if (name.startsWith('.') || isSkipped(path)) continue;
    const stats = statsOf(path);
    if (stats?.isDirectory()) collect(path, isSkipped, seen, found);
    // A broken link is listed, so that it gets a reason. Reading a pipe or a device could hang.
    else if (!stats || stats.isFile()) found.push(path);
    checkViewCount(found.length);
  }
}

/** In the natural order of their names. `isSkipped` applies to what a folder holds, and not to an operand itself. */
export function listSources(operands: readonly string[], isSkipped: (path: string) => boolean): Source[] {
  const [found, seen] = [[] as string[], new Set<string>()];
  let root: string | undefined;
  for (const operand of operands) {
    const [path, stats] = [resolve(operand), statsOf(operand)];
    if (!stats)
      throw new GeomError('invalid-input', `cannot read ${operand}: there is no such file or folder. Check the path.`);
    if (stats.isDirectory()) collect(path, isSkipped, seen, found);
    else if (stats.isFile()) found.push(path);
    else throw new GeomError('invalid-input', `cannot read ${operand}: it is neither a file nor a folder.`);
    root ??= stats.isDirectory() ? path : dirname(path);
    while (!isInside(path, root) && dirname(root) !== root) root = dirname(root);
  }
  const sources = [...new Set(found)].map((path) => ({
    path,
    name: relative(root as string, path).replaceAll(sep, '/'),
  }));
  checkViewCount(sources.length);
  return sources.sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }) || (a.name < b.name ? -1 : 1));
}
