import { GeomError } from '@geom/core/errors.ts';
import type { Sharp } from 'sharp';
import { channelsOf, is16Bit, type Pixels } from '../pixels.ts';

type SharpFactory = typeof import('sharp').default;

/** sharp is a native library, so it is loaded only when a file of an image is read or written. */
export async function loadSharp(): Promise<SharpFactory> {
  try {
    return (await import('sharp')).default;
  } catch (error) {
    const cause = (error as Error).message.split('\n')[0];
    throw new GeomError(
      'invalid-input',
      `photographs are decoded by the package sharp, which does not load here (${cause}). Install geom-solvers again, with its optional dependencies.`,
    );
  }
}

/** The name in sharp of a colour space that keeps this depth, and keeps grey as grey. */
export function colourSpaceOf(isGrey: boolean, isDeep: boolean): string {
  if (isGrey) return isDeep ? 'grey16' : 'b-w';
  return isDeep ? 'rgb16' : 'srgb';
}

export function sharpOf(sharp: SharpFactory, pixels: Pixels): Sharp {
  const { width, height, data } = pixels;
  const channels = channelsOf(pixels) as 1 | 3 | 4;
  const image = sharp(data, { raw: { width, height, channels }, limitInputPixels: false });
  return image.toColourspace(colourSpaceOf(channels === 1, is16Bit(pixels)));
}
