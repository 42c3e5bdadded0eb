import { GeomError } from '@geom/core/errors.ts';
import { channelsOf, checkPixels, type Pixels, type Size } from './pixels.ts';

/** A mask of another size would hide the wrong part, with no sign of it. Messages call the two by `names`. */
export function checkMaskSize(mask: Size, image: Size, names = ['mask', 'the image']): void {
  if (mask.width === image.width && mask.height === image.height) return;
  const sizes = `${names[0]} is ${mask.width}x${mask.height}, and ${names[1]} is ${image.width}x${image.height}.`;
  throw new GeomError('invalid-argument', `${sizes} A mask must have the size of the upright image.`);
}

export function checkMask(mask: Pixels, image: Size): void {
  checkPixels(mask, 'mask');
  checkMaskSize(mask, image);
}

/** Whether the mask is black at (x, y). What is transparent is not, so black may be painted on an empty canvas. */
export function isMasked(mask: Pixels, x: number, y: number): boolean {
  const { width, height, data } = mask;
  const channels = channelsOf(mask);
  const at = channels * (Math.min(height - 1, Math.floor(y)) * width + Math.min(width - 1, Math.floor(x)));
  if (channels === 1) return data[at] === 0;
  return data[at] + data[at + 1] + data[at + 2] === 0 && (channels === 3 || data[at + 3] > 0);
}
