/** Draws an image through any map of the plane. */
import type { PixelMap } from '@geom/geometry/pixel-map.ts';
import { blankPixels, channelsOf, is16Bit, type Pixels, type Size, whiteOf } from '../pixels.ts';
import { Sampler } from './sampler.ts';

/** An image as a new one sees it, a row at a time from the top. `toImage` takes the new pixels to the image's own. */
export class MappedImage {
  /** Where the pixels of the current row lie in the image, as u and v of each. NaN where they lie nowhere. */
  places: Float64Array;
  readonly sampler: Sampler;
  private placesBelow: Float64Array;
  private readonly toImage: PixelMap;
  private nextY = 0;

  constructor(image: Pixels, toImage: PixelMap, width: number) {
    this.sampler = new Sampler(image);
    this.toImage = toImage;
    // A pixel's extent in the image comes from its neighbours to the right and below, so one more column is mapped.
    this.places = new Float64Array(2 * (width + 1));
    this.placesBelow = new Float64Array(2 * (width + 1));
    this.nextRow();
  }

  /** Moves to the next row, or at the first call to the top one. */
  nextRow(): void {
    const [below, y] = [this.places, this.nextY++];
    this.places = this.placesBelow;
    this.placesBelow = below;
    for (let x = 0; 2 * x < below.length; x++) {
      const place = this.toImage(x + 0.5, y + 0.5);
      below[2 * x] = place ? place[0] : Number.NaN;
      below[2 * x + 1] = place ? place[1] : Number.NaN;
    }
  }

  /** Gives how much of pixel `x` of the row the image covers. If it covers any, `sampler.colour` is that pixel's. */
  read(x: number): number {
    const { places, placesBelow: below, sampler } = this;
    const u = places[2 * x];
    const v = places[2 * x + 1];
    const coverage = sampler.coverageAt(u, v);
    if (coverage > 0) {
      sampler.sample(u, v, places[2 * x + 2] - u, places[2 * x + 3] - v, below[2 * x] - u, below[2 * x + 1] - v);
    }
    return coverage;
  }
}

/** A new image with the channels and the depth of `image`. What that does not cover is black, or transparent. */
export function remap(image: Pixels, toImage: PixelMap, size: Size): Pixels {
  const [channels, white] = [channelsOf(image), whiteOf(image)];
  const out = blankPixels(size, channels, is16Bit(image));
  const { width, height, data } = out;
  const mapped = new MappedImage(image, toImage, width);
  const { colour } = mapped.sampler;
  for (let y = 0; y < height; y++) {
    mapped.nextRow();
    for (let x = 0, at = y * width * channels; x < width; x++, at += channels) {
      const coverage = mapped.read(x);
      if (coverage === 0) continue;
      for (let channel = 0; channel < channels; channel++) {
        const fadesAtEdge = channels < 4 || channel === 3;
        data[at + channel] = Math.round(white * colour[channel] * (fadesAtEdge ? coverage : 1));
      }
    }
  }
  return out;
}
