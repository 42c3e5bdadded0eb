import { GeomError } from '@geom/core/errors.ts';
import type { Sharp } from 'sharp';
import { deviceOf, type Gps, gpsOf, readExif } from '../photographs/exif.ts';
import { focalOf } from '../photographs/focal.ts';
import { checkFormat, checkPixelCount, damaged, type Format } from '../photographs/format.ts';
import { tiffLayoutOf } from '../photographs/tiff.ts';
import type { Pixels } from '../pixels.ts';
import { colourSpaceOf, loadSharp, sharpOf } from './sharp.ts';

/** A photograph whose header has been read. Its size and all its pixels are upright, as its Exif says. */
export interface PhotographFile {
  name: string;
  width: number;
  height: number;
  focal?: number;
  gps?: Gps;
  device?: string;
  orientation: number;
  /** Decoding the pixels may add to these. */
  notes: string[];
  /** At full size, as grey, RGB or RGBA, in the file's 8 or 16 bits. */
  pixels(): Promise<Pixels>;
  /** Reduced to fit a screen, in RGB. */
  preview(): Promise<Pixels>;
}

const readable: readonly Format[] = ['JPEG', 'PNG', 'WebP', 'TIFF', 'GIF', 'AVIF'];
const PREVIEW_SIZE = 1600;
/** Faults that some cameras write into every file, and that leave the pixels whole. */
const harmlessFault = /extraneous bytes before marker|Invalid SOS parameters|unknown JFIF revision|Unknown field/i;

function unreadable(name: string, what: string): GeomError {
  const cure = 'Convert it to grey or RGB, in 8 or 16 bits, unsigned.';
  return new GeomError('invalid-input', `${name}: a file with ${what} cannot be read. ${cure}`);
}

async function toPixels(image: Sharp, depth: 'uchar' | 'ushort'): Promise<Pixels> {
  const { data, info } = await image.raw({ depth }).toBuffer({ resolveWithObject: true });
  const values = depth === 'ushort' ? new Uint16Array(data.buffer, data.byteOffset, data.length / 2) : data;
  return { width: info.width, height: info.height, data: values };
}

/** Reads the header of a file's `bytes`. Messages call the file by `name`. */
export async function openPhotograph(name: string, bytes: Uint8Array): Promise<PhotographFile> {
  const format = checkFormat(name, bytes, readable);
  const tiff = format === 'TIFF' ? tiffLayoutOf(bytes) : undefined;
  if (tiff?.isThumbnail) throw unreadable(name, 'a thumbnail as its first image, as raw files have,');
  const sharp = await loadSharp();
  const notes: string[] = [];

  let failOn: 'warning' | 'error' = 'warning';
  const decode = async <Result>(finish: (image: Sharp) => Promise<Result>): Promise<Result> => {
    try {
      return await finish(
        sharp(bytes, { failOn, limitInputPixels: false, limitInputChannels: false, autoOrient: true }),
      );
    } catch (error) {
      const detail = (error as Error).message.split('\n')[0].replace(/^.*?(corrupt header|VipsJpeg|load\w*):\s*/i, '');
      if (failOn === 'error' || !harmlessFault.test(detail)) {
        throw tiff?.oddity ? unreadable(name, tiff.oddity) : damaged(name, format, detail);
      }
      notes.push(`${name} has a fault, and was read all the same: ${detail}.`);
      failOn = 'error';
      return decode(finish);
    }
  };

  const header = await decode((image) => image.metadata());
  const { width, height } = header.autoOrient;
  checkPixelCount(name, width, height);
  if (!header.space.startsWith('lab') && header.depth !== 'uchar' && header.depth !== 'ushort') {
    throw unreadable(name, `samples of the type ${header.depth}`);
  }
  const depth = header.depth === 'ushort' ? 'ushort' : 'uchar';
  const hasOtherBands = tiff !== undefined && tiff.bands > tiff.colourBands && !tiff.hasAlpha;
  if (hasOtherBands) {
    const used = tiff.colourBands === 1 ? 'the first is' : `the first ${tiff.colourBands} are`;
    notes.push(`${name} has ${tiff.bands} bands, of which only ${used} read.`);
  }
  const isGrey = hasOtherBands ? tiff.colourBands === 1 && header.channels === tiff.bands : header.channels === 1;

  const tags = tiff ? bytes : header.exif;
  const exif = tags ? await readExif(tags) : {};
  const { focal, note } = focalOf(exif, width, height);
  if (note) notes.push(`${name}: ${note}`);

  const pixels = (): Promise<Pixels> =>
    decode((image) => {
      const inColour = image.toColourspace(colourSpaceOf(isGrey, depth === 'ushort'));
      // The decoder takes whatever follows the colour for opacity.
      if (hasOtherBands) return toPixels(isGrey ? inColour.extractChannel(0) : inColour.removeAlpha(), depth);
      return toPixels(inColour, depth);
    });
  const reduce = (image: Sharp): Promise<Pixels> => {
    const opaque = image.flatten({ background: '#808080' }).toColourspace('srgb');
    return toPixels(opaque.resize(PREVIEW_SIZE, PREVIEW_SIZE, { fit: 'inside', withoutEnlargement: true }), 'uchar');
  };
  return {
    name,
    width,
    height,
    focal,
    gps: gpsOf(exif),
    device: deviceOf(exif),
    orientation: header.orientation ?? 1,
    notes,
    pixels,
    preview: async () => (hasOtherBands ? reduce(sharpOf(sharp, await pixels())) : decode(reduce)),
  };
}
