/** Files of images, in and out. */
import { GeomError } from '@geom/core/errors.ts';
import type { Pixels } from '@geom/features';
import { openPhotograph, type PhotographFile } from '@geom/features/node/photograph-file.ts';
import { loadSharp, sharpOf } from '@geom/features/node/sharp.ts';
import { nameOf, readInput } from '../system/files.ts';
import { imageFormatOf } from './image-formats.ts';

export async function openImage(path: string): Promise<PhotographFile> {
  const bytes = readInput(path);
  // Each photograph is decoded once, so a cache would only hold memory.
  (await loadSharp()).cache(false);
  return openPhotograph(nameOf(path), bytes);
}

/** A JPEG in a data URL, which has none of the metadata of the user's file. */
export async function dataUrlOf(pixels: Pixels): Promise<string> {
  const image = sharpOf(await loadSharp(), pixels);
  const jpeg = await image.jpeg({ quality: 80 }).toBuffer();
  return `data:image/jpeg;base64,${jpeg.toString('base64')}`;
}

/** As a file of the format that the ending of `path` names. PNG and TIFF keep 16 bits, and JPEG has black for transparency. */
export async function encodeImage(pixels: Pixels, path: string): Promise<Uint8Array> {
  const { format, longestSide, options } = imageFormatOf(path);
  if (Math.max(pixels.width, pixels.height) > longestSide) {
    const size = `it would be ${pixels.width}×${pixels.height}`;
    throw new GeomError('limit-exceeded', `${size}, and its format holds ${longestSide} on a side. Write a PNG file.`);
  }
  return sharpOf(await loadSharp(), pixels)
    .toFormat(format, options)
    .toBuffer();
}
