import { GeomError } from '@geom/core/errors.ts';
import { decodeText } from '@geom/io/content.ts';
import { nameOf, readInput } from './system/files.ts';

/** Far above what the parser accepts: it only keeps a wrong file from being read whole. */
const maxBytes = 16 * 2 ** 20;

/** Runs `work` on the text of a system file, and puts the file's name on its errors. */
export function withSystemFile<Result>(path: string, work: (text: string) => Result): Result {
  const text = decodeText(readInput(path, maxBytes), nameOf(path));
  try {
    return work(text);
  } catch (error) {
    if (!(error instanceof GeomError)) throw error;
    throw new GeomError(error.code, `${nameOf(path)}${/^line \d/.test(error.message) ? ',' : ':'} ${error.message}`);
  }
}
