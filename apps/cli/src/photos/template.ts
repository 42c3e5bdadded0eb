/** A template is a small image that may be a part of a large one, whose reduced copy then loses the template's features. */
import { featureLimits } from '@geom/features/limits.ts';
import type { Size } from '@geom/features/pixels.ts';

/** The longer side of a template is at most this share of the large image's. */
const MOST_SHARE = 1 / 3;
/** With so many matches, the reduced copy has done well enough. */
const ENOUGH_MATCHES = 100;
/** A larger image would take minutes to search in full. */
const MOST_MEGAPIXELS = 100;

const longSideOf = ({ width, height }: Size): number => Math.max(width, height);

/** Which of two images is searched reduced, although the other is small enough to be a part of it. */
export function reducedBesideTemplate(images: readonly Size[], maxSize: number): number | undefined {
  const sides = images.map(longSideOf);
  const [small, large] = [Math.min(...sides), Math.max(...sides)];
  return large > maxSize && small <= MOST_SHARE * large ? sides.indexOf(large) : undefined;
}

/** Which image, if any, to search again at its full resolution, after a search at the default size. */
export function imageToSearchInFull(images: readonly Size[], matchCount: number): number | undefined {
  const large = reducedBesideTemplate(images, featureLimits.maxSize.usual);
  if (large === undefined || matchCount >= ENOUGH_MATCHES) return undefined;
  return images[large].width * images[large].height <= MOST_MEGAPIXELS * 1e6 ? large : undefined;
}
