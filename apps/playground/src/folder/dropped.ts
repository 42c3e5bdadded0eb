import type { NamedFile } from './messages.ts';

async function filesUnder(entry: FileSystemEntry): Promise<NamedFile[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [{ file, name: entry.fullPath.slice(1) }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: NamedFile[] = [];
  // A reader gives a folder's entries in batches, and then an empty one.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return found;
    for (const child of batch) found.push(...(await filesUnder(child)));
  }
}

/** Without hidden files, in natural order, each under a name of its own, and without a top folder that all share. */
export function tidied(all: readonly NamedFile[]): NamedFile[] {
  const files = all.filter(({ name }) => !/(^|\/)\./.test(name));
  const top = /^[^/]*\//.exec(files[0]?.name ?? '')?.[0] ?? '';
  const cut = files.every(({ name }) => name.startsWith(top)) ? top.length : 0;
  const taken = new Set<string>();
  return files
    .toSorted((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))
    .map(({ file, name: path }) => {
      let name = path.slice(cut);
      for (let copy = 2; taken.has(name); copy++) name = `${copy}/${path.slice(cut)}`;
      taken.add(name);
      return { file, name };
    });
}

/** The files of a drop that holds a folder, or `undefined` if it holds none. It must be called during the event. */
export function droppedFolder({ items }: DataTransfer): Promise<NamedFile[]> | undefined {
  const entries = Array.from(items).flatMap((item) => item.webkitGetAsEntry() ?? []);
  return entries.some(({ isDirectory }) => isDirectory)
    ? Promise.all(entries.map(filesUnder)).then((lists) => lists.flat())
    : undefined;
}
