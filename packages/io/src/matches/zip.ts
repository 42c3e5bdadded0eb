import { GeomError } from '@geom/core/errors.ts';
import { Unzip, UnzipInflate, unzipSync } from 'fflate';
import { limits } from '../limits.ts';
import { inputError } from '../refusals.ts';

const maxEntries = 10_000;
/** Deflate expands at most about a thousandfold, so a chunk of this size unpacks to 16 MiB at most. */
const chunkSize = 16_384;

function damaged(name: string): GeomError {
  return inputError(name, 'the zip archive is damaged or cut off. Save or copy it again.');
}

function guarded<Result>(name: string, unpack: () => Result): Result {
  try {
    return unpack();
  } catch (error) {
    throw error instanceof GeomError ? error : damaged(name);
  }
}

/** The unpacked size of each entry, as the archive's directory states it. Unpacks nothing. */
export function listZip(bytes: Uint8Array, name: string): Map<string, number> {
  const sizes = new Map<string, number>();
  let entryCount = 0;
  let total = 0;
  const filter = (entry: { name: string; originalSize: number }): boolean => {
    sizes.set(entry.name, entry.originalSize);
    total += entry.originalSize;
    if (total <= limits.unpackedBytes && ++entryCount <= maxEntries) return false;
    const limit = `${limits.unpackedBytes / 2 ** 20} MiB in ${maxEntries} entries`;
    throw new GeomError('limit-exceeded', `${name} unpacks to more than the limit of ${limit}. Save only the matches.`);
  };
  guarded(name, () => unzipSync(bytes, { filter }));
  return sizes;
}

/** Unpacks the entries of `sizes` as a stream, and stops as soon as one outgrows its stated size. */
export function unpackZip(
  bytes: Uint8Array,
  sizes: ReadonlyMap<string, number>,
  name: string,
): Map<string, Uint8Array> {
  const started = new Set<string>();
  const entries = new Map<string, Uint8Array>();
  const unzip = new Unzip((file) => {
    const size = sizes.get(file.name);
    if (size === undefined) return;
    if (started.has(file.name)) throw damaged(name);
    started.add(file.name);
    const content = new Uint8Array(size);
    let filled = 0;
    file.ondata = (error, chunk, isLast) => {
      if (error || filled + chunk.length > size) throw damaged(name);
      content.set(chunk, filled);
      filled += chunk.length;
      if (isLast && filled === size) entries.set(file.name, content);
    };
    file.start();
  });
  unzip.register(UnzipInflate);
  guarded(name, () => {
    for (let start = 0; start < bytes.length && entries.size < sizes.size; start += chunkSize) {
      unzip.push(bytes.subarray(start, start + chunkSize), start + chunkSize >= bytes.length);
    }
  });
  if (entries.size < sizes.size) throw damaged(name);
  return entries;
}
