import { GeomError } from '@geom/core/errors.ts';
import { checkWhole, invalidArgument } from './arguments.ts';
import { featureLimits } from './limits.ts';

/** An image by rows from the top, such as an `ImageData`. The length of `data` tells grey, RGB and RGBA apart. */
export interface Pixels {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array | Uint8ClampedArray | Uint16Array;
}

export type Size = Pick<Pixels, 'width' | 'height'>;

/** The brightness of white, in all that follows. */
const WHITE = 65535;

/** By name, since an array from another frame or context is no instance of this one's classes. */
function kindOf(data: unknown): string {
  return ArrayBuffer.isView(data) ? (data as Uint8Array)[Symbol.toStringTag] : '';
}

/** Messages call it by `name`. */
export function checkPixels(image: Pixels, name = 'image'): void {
  const owner = name === 'image' ? '' : `${name}.`;
  if (typeof image !== 'object' || image === null) throw invalidArgument(name, '{ width, height, data }', image);
  if (ArrayBuffer.isView(image)) throw invalidArgument(name, 'decoded pixels, as { width, height, data }', image);
  const { width, height, data } = image;
  checkWhole(`${owner}width`, width, 1, featureLimits.side);
  checkWhole(`${owner}height`, height, 1, featureLimits.side);
  if (!/^Uint(8|8Clamped|16)Array$/.test(kindOf(data))) {
    throw invalidArgument(`${owner}data`, 'a Uint8Array, a Uint8ClampedArray or a Uint16Array', data);
  }
  if ([1, 3, 4].includes(data.length / (width * height))) return;
  throw new GeomError(
    'invalid-argument',
    `${owner}data must hold 1 (grey), 3 (RGB) or 4 (RGBA) values for each of ${width}×${height} pixels; it has ${data.length}.`,
  );
}

export const channelsOf = ({ width, height, data }: Pixels): number => data.length / (width * height);

export const is16Bit = ({ data }: Pixels): boolean => kindOf(data) === 'Uint16Array';

/** The largest value that the image can hold. */
export const whiteOf = (image: Pixels): number => (is16Bit(image) ? WHITE : 255);

export function blankPixels({ width, height }: Size, channels: number, isDeep: boolean): Pixels {
  const length = width * height * channels;
  return { width, height, data: isDeep ? new Uint16Array(length) : new Uint8ClampedArray(length) };
}

export function cropOf(image: Pixels, area: Size & { left: number; top: number }): Pixels {
  const channels = channelsOf(image);
  const crop = blankPixels(area, channels, is16Bit(image));
  for (let y = 0; y < area.height; y++) {
    const start = ((area.top + y) * image.width + area.left) * channels;
    crop.data.set(image.data.subarray(start, start + area.width * channels), y * area.width * channels);
  }
  return crop;
}

/** The brightness of one step of the image's values. */
export function stepOf(image: Pixels): number {
  return WHITE / whiteOf(image);
}

/** Writes row `y` as luma (Rec. 601), in the image's own steps. What is transparent lies on middle grey. */
export function readRow(image: Pixels, y: number, out: Float32Array): void {
  const { width, data } = image;
  const channels = channelsOf(image);
  if (channels === 1) {
    out.set(data.subarray(y * width, (y + 1) * width));
    return;
  }
  const opaque = whiteOf(image);
  for (let x = 0, at = y * width * channels; x < width; x++, at += channels) {
    const luma = 0.299 * data[at] + 0.587 * data[at + 1] + 0.114 * data[at + 2];
    const alpha = channels === 4 ? data[at + 3] : opaque;
    out[x] = alpha === opaque ? luma : opaque / 2 + ((luma - opaque / 2) * alpha) / opaque;
  }
}

const SAMPLED_LINES = 128;
const IGNORED_SHARE = 0.005;
/** With fewer steps than this between dark and bright, the steps themselves would pass for features. */
const LEAST_STEPS = 48;

/** The span of brightness that the image uses. Contrast is measured against it, so exposure and haze matter little. */
export function brightnessRange(image: Pixels): number {
  const row = new Float32Array(image.width);
  const samples = new Float32Array(SAMPLED_LINES ** 2);
  const placeOf = (line: number, size: number): number => Math.floor(((line + 0.5) * size) / SAMPLED_LINES);
  for (let i = 0; i < SAMPLED_LINES; i++) {
    readRow(image, placeOf(i, image.height), row);
    for (let j = 0; j < SAMPLED_LINES; j++) samples[i * SAMPLED_LINES + j] = row[placeOf(j, image.width)];
  }
  samples.sort();
  const ignored = Math.floor(IGNORED_SHARE * samples.length);
  return stepOf(image) * Math.max(LEAST_STEPS, samples[samples.length - 1 - ignored] - samples[ignored]);
}
