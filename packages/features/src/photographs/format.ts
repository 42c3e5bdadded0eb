/** What `geom` and the playground both check of a photograph's file, before their own decoders see it. */
import { GeomError } from '@geom/core/errors.ts';
import { featureLimits } from '../limits.ts';
import type { Size } from '../pixels.ts';
import { isRawTiff } from './tiff.ts';

/** By the leading bytes, as Latin-1. Raw files come first, since some are TIFF files too. */
const signatures = {
  'camera raw': /^(II\*\0.{4}CR|IIR[OS]|IIU\0|FUJIFILMCCD|.{4}ftypcrx )/s,
  JPEG: /^\xff\xd8\xff/,
  PNG: /^\x89PNG/,
  WebP: /^RIFF.{4}WEBP/s,
  TIFF: /^(II[*+]\0|MM\0[*+])/,
  GIF: /^GIF8[79]a/,
  AVIF: /^.{4}ftyp(avi[fs]|mif1.{4,12}avif)/s,
  HEIC: /^.{4}ftyp(hei[cxms]|hev[cx]|m[is]f1)/s,
  BMP: /^BM.{4}\0{4}/s,
  'JPEG XL': /^(\xff\n|\0{3}\fJXL )/,
  'JPEG 2000': /^\0{3}\fjP {2}/,
  PNM: /^P[1-7]\s+[#\d]/,
  PDF: /^%PDF-/,
  SVG: /^<svg/,
  video: /^.{4}ftyp/s,
};

export type Format = keyof typeof signatures;

const HEAD_BYTES = 32;

export function latin1(bytes: Uint8Array, start: number, length: number): string {
  return String.fromCharCode(...bytes.subarray(start, start + length));
}

export function formatOf(bytes: Uint8Array): Format | undefined {
  const head = latin1(bytes, 0, HEAD_BYTES);
  const format = (Object.keys(signatures) as Format[]).find((format) => signatures[format].test(head));
  return format === 'TIFF' && isRawTiff(bytes) ? 'camera raw' : format;
}

/** The file's format, if it is one of `readable`. */
export function checkFormat(name: string, bytes: Uint8Array, readable: readonly Format[]): Format {
  const format = formatOf(bytes);
  if (format && readable.includes(format)) return format;
  const unknown = bytes.length === 0 ? 'the file is empty.' : 'this is not a photograph in JPEG, PNG or WebP.';
  const cause = format ? `${format} files cannot be read. Convert it to JPEG, PNG or WebP.` : unknown;
  throw new GeomError('invalid-input', `${name}: ${cause}`);
}

export function checkPixelCount(name: string, width: number, height: number): void {
  const { megapixels, side } = featureLimits;
  if (width * height <= megapixels * 1e6 && Math.max(width, height) <= side) return;
  const limit = `the limit of ${megapixels} megapixels and ${side} on a side`;
  throw new GeomError(
    'limit-exceeded',
    `${name} has ${width}×${height} pixels, which is past ${limit}. Reduce it first.`,
  );
}

export function damaged(name: string, format: Format, detail?: string): GeomError {
  const message = `${name}: the ${format} file is damaged or cut short${detail ? ` (${detail})` : ''}. Copy or export it again.`;
  return new GeomError('invalid-input', message);
}

/** A calibration of another size would give a wrong pose, and no sign of it. A camera of no size has 0×0. */
export function checkCameraSize(camera: Size, { name, width, height }: Size & { name: string }): void {
  if (camera.width === 0 || (camera.width === width && camera.height === height)) return;
  const isTurned = camera.width === height && camera.height === width;
  const cure = isTurned
    ? 'Pixels are those of the upright photograph, as its Exif has it: give the camera for that.'
    : 'Give the camera for that size.';
  const message = `the camera is of ${camera.width}x${camera.height}, and ${name} is ${width}x${height}. ${cure}`;
  throw new GeomError('invalid-argument', message);
}
