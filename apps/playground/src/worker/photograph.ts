import { detectFeatures, type Pixels } from '@geom/features';
import { deviceOf, type Exif, gpsOf, readExif } from '@geom/features/photographs/exif.ts';
import { focalOf } from '@geom/features/photographs/focal.ts';
import { checkFormat, checkPixelCount, damaged } from '@geom/features/photographs/format.ts';
import { coloursAt, type Photograph } from '@geom/reconstruction/folder/photographs.ts';
import type { Detection } from '../messages.ts';
import { bytesOf } from './estimate.ts';
import { splitExif, statedSize } from './headers.ts';

const READABLE = ['JPEG', 'PNG', 'WebP', 'GIF', 'AVIF', 'BMP'] as const;
const PREVIEW_SIZE = 2048;
/** Phones limit a canvas to some 16 million pixels, so a photograph is read in strips. */
const STRIP_PIXELS = 2 ** 22;

interface Upright {
  bitmap: ImageBitmap;
  width: number;
  height: number;
  /** From the bitmap's pixels to the upright ones, as a canvas takes it. */
  transform: [number, number, number, number, number, number];
}

function uprightOf(bitmap: ImageBitmap, orientation = 1): Upright {
  const { width: w, height: h } = bitmap;
  const turns: Record<number, Upright['transform'] | undefined> = {
    2: [-1, 0, 0, 1, w, 0],
    3: [-1, 0, 0, -1, w, h],
    4: [1, 0, 0, -1, 0, h],
    5: [0, 1, 1, 0, 0, 0],
    6: [0, 1, -1, 0, h, 0],
    7: [0, -1, -1, 0, h, w],
    8: [0, -1, 1, 0, 0, w],
  };
  const transform = turns[orientation] ?? [1, 0, 0, 1, 0, 0];
  return transform[0] === 0 ? { bitmap, width: h, height: w, transform } : { bitmap, width: w, height: h, transform };
}

/** Fills the canvas from the row `top` down, with what is transparent on middle grey. */
function paint(
  canvas: OffscreenCanvas,
  photo: Upright,
  top: number,
  zoom: number[],
): OffscreenCanvasRenderingContext2D {
  const context = canvas.getContext('2d', { willReadFrequently: true }) as OffscreenCanvasRenderingContext2D;
  context.resetTransform();
  context.fillStyle = '#808080';
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.setTransform(zoom[0], 0, 0, zoom[1], 0, -top);
  context.transform(...photo.transform);
  context.imageSmoothingEnabled = zoom[0] < 1;
  context.imageSmoothingQuality = 'high';
  context.drawImage(photo.bitmap, 0, 0);
  return context;
}

function forEachStrip(photo: Upright, take: (rgba: Uint8ClampedArray, top: number) => void): void {
  const { width, height } = photo;
  const strip = new OffscreenCanvas(width, Math.min(height, Math.ceil(STRIP_PIXELS / width)));
  for (let top = 0; top < height; top += strip.height) {
    const { data } = paint(strip, photo, top, [1, 1]).getImageData(0, 0, width, Math.min(strip.height, height - top));
    take(data, top);
  }
}

function greyOf(photo: Upright): Pixels {
  const { width, height } = photo;
  const grey = new Uint8ClampedArray(width * height);
  forEachStrip(photo, (data, top) => {
    for (let at = 0, pixel = top * width; at < data.length; at += 4, pixel++) {
      grey[pixel] = 0.299 * data[at] + 0.587 * data[at + 1] + 0.114 * data[at + 2];
    }
  });
  return { width, height, data: grey };
}

function previewOf(photo: Upright): Promise<Blob> {
  const zoom = Math.min(1, PREVIEW_SIZE / Math.max(photo.width, photo.height));
  const canvas = new OffscreenCanvas(Math.ceil(zoom * photo.width), Math.ceil(zoom * photo.height));
  paint(canvas, photo, 0, [canvas.width / photo.width, canvas.height / photo.height]);
  return canvas.convertToBlob({ type: 'image/jpeg', quality: 0.92 });
}

/** The caller closes the bitmap. */
async function decode(file: File): Promise<{ photo: Upright; tags: Exif }> {
  const bytes = await bytesOf(file);
  const format = checkFormat(file.name, bytes, READABLE);
  const size = statedSize(bytes, format);
  if (size) checkPixelCount(file.name, ...size);
  const { exif, parts } = splitExif(bytes, format);
  const tags = await readExif(exif ?? bytes);
  const bitmap = await createImageBitmap(new Blob(parts)).catch(() => {
    throw damaged(file.name, format);
  });
  checkPixelCount(file.name, bitmap.width, bitmap.height);
  return { photo: uprightOf(bitmap, exif && tags.Orientation), tags };
}

/** It closes the bitmap. */
function coloursOf(photo: Upright): Pixels {
  const { width, height } = photo;
  const colours = new Uint8ClampedArray(4 * width * height);
  forEachStrip(photo, (data, top) => colours.set(data, 4 * top * width));
  photo.bitmap.close();
  return { width, height, data: colours };
}

/** Upright, at full size, in RGBA. */
export async function coloursIn(file: File): Promise<Pixels> {
  return coloursOf((await decode(file)).photo);
}

export async function viewOf(file: File, name: string): Promise<Photograph> {
  const { photo, tags } = await decode(file);
  const pixels = coloursOf(photo);
  const features = detectFeatures(pixels);
  const { focal, note } = focalOf(tags, pixels.width, pixels.height);
  const notes = note ? [`${name}: ${note}`] : [];
  return {
    name,
    features,
    focal,
    notes,
    gps: gpsOf(tags),
    device: deviceOf(tags),
    colours: coloursAt(pixels, features),
  };
}

/** The file's bytes, or where Exif turns the photograph, those of an upright copy. */
export async function uprightFile(file: File): Promise<Uint8Array> {
  const bytes = await bytesOf(file);
  const format = checkFormat(file.name, bytes, READABLE);
  const { exif } = splitExif(bytes, format);
  if (((exif && (await readExif(exif)).Orientation) ?? 1) === 1) return bytes;
  const { photo } = await decode(file);
  const canvas = new OffscreenCanvas(photo.width, photo.height);
  paint(canvas, photo, 0, [1, 1]);
  photo.bitmap.close();
  const copy = await canvas.convertToBlob({ type: `image/${format.toLowerCase()}`, quality: 0.92 });
  return new Uint8Array(await copy.arrayBuffer());
}

export async function detectIn(file: File, onProgress: (share: number) => void): Promise<Detection> {
  const { photo, tags } = await decode(file);
  const [grey, preview] = [greyOf(photo), await previewOf(photo)];
  photo.bitmap.close();
  const { focal, note } = focalOf(tags, photo.width, photo.height);
  return { features: detectFeatures(grey, { onProgress }), focal, note, preview };
}
