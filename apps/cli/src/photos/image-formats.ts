import { extname } from 'node:path';
import { usageError } from '../arguments/command.ts';

interface ImageFormat {
  /** Its name and its options in sharp. */
  format: 'png' | 'jpeg' | 'webp' | 'tiff';
  options: { quality?: number; compression?: 'lzw' };
  ending: RegExp;
  longestSide: number;
}

const imageFormats: readonly ImageFormat[] = [
  { format: 'png', options: {}, ending: /^\.png$/i, longestSide: Infinity },
  { format: 'jpeg', options: { quality: 92 }, ending: /^\.jpe?g$/i, longestSide: 65_500 },
  { format: 'webp', options: { quality: 92 }, ending: /^\.webp$/i, longestSide: 16_383 },
  { format: 'tiff', options: { compression: 'lzw' }, ending: /^\.tiff?$/i, longestSide: Infinity },
];

/** The format in which to write an image to `path`. */
export function imageFormatOf(path: string): ImageFormat {
  const found = imageFormats.find(({ ending }) => ending.test(extname(path)));
  if (found) return found;
  throw usageError(`${path} names no format of images. End it in .png, .jpg, .webp or .tif.`);
}
