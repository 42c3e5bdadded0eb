import { readFile } from 'node:fs/promises';
import { GeomError } from '@geom/core/errors.ts';
import { invalidArgument } from '../arguments.ts';
import type { Gps } from '../photographs/exif.ts';
import type { Pixels } from '../pixels.ts';
import { openPhotograph } from './photograph-file.ts';

/** The upright pixels of a photograph, as grey, RGB or RGBA in the file's 8 or 16 bits, with what its Exif says. */
export interface Photograph extends Pixels {
  /** The focal length in pixels. It is a prior for `focalPrior1` or `focalPrior2`, and not a calibration. */
  focal?: number;
  gps?: Gps;
  /** Exif's code for how the stored pixels were turned or mirrored to stand upright. It is 1 if they were not. */
  orientation: number;
  /** What was in the file and is not used as it stands, such as an infrared band or an outdated focal length. */
  notes: string[];
}

const causes: Record<string, string | undefined> = {
  ENOENT: 'there is no such file. Check the path',
  EISDIR: 'it is a folder. Name a file',
  EACCES: 'permission is denied',
};

/**
 * Reads a JPEG, PNG, WebP, TIFF, AVIF or GIF file, as `geom` does.
 *
 * @example
 * const features = detectFeatures(await readPhotograph('a.jpg'));
 */
export async function readPhotograph(path: string | URL): Promise<Photograph> {
  if (typeof path !== 'string' && !(path instanceof URL)) throw invalidArgument('path', 'a string or a file URL', path);
  const bytes = await readFile(path).catch(({ code = '', message }: NodeJS.ErrnoException) => {
    throw new GeomError('invalid-input', `cannot read ${path}: ${causes[code] ?? message}.`);
  });
  const { pixels, focal, gps, orientation, notes } = await openPhotograph(String(path), bytes);
  return { ...(await pixels()), focal, gps, orientation, notes };
}
