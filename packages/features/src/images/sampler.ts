/** Reads an image between its pixels, and averages it where a map reduces it, so that fine patterns do not alias. */
import { channelsOf, type Pixels, whiteOf } from '../pixels.ts';

/** Up to this many of the image's pixels for each new one, bilinear interpolation alone shows no aliasing. */
const PLAIN_REDUCTION = 1.1;
/** The most taps to each side of a filter's centre. Beyond that reduction they stand more than a pixel apart. */
const MOST_TAPS = 256;
/** A relative error far above that of rounding, which must not change the filter from one pixel to the next. */
const ROUNDING = 1e-6;

/**
 * A tent filter for a reduction by `factor`, as taps at −reach … reach steps with weights reach + 1 − |tap|. With the
 * bilinear interpolation of each tap, its variance is factor² / 6: that of bilinear interpolation at the new size.
 */
const reachOf = (factor: number): number =>
  factor > PLAIN_REDUCTION ? Math.min(MOST_TAPS, Math.ceil(factor - 1 - ROUNDING)) : 0;
const stepOf = (factor: number, reach: number): number =>
  reach > 0 ? Math.sqrt((factor * factor - 1) / (reach * (reach + 2))) : 0;

export class Sampler {
  /** The last sample's red, green and blue, and its opacity, each from 0 to 1. */
  readonly colour = new Float64Array(4);
  private readonly data: Pixels['data'];
  private readonly width: number;
  private readonly height: number;
  private readonly channels: number;
  private readonly white: number;
  /** Weighted sums of the colours times the opacity, and of the opacity. */
  private readonly sums = new Float64Array(4);

  constructor(image: Pixels) {
    this.data = image.data;
    this.width = image.width;
    this.height = image.height;
    this.channels = channelsOf(image);
    this.white = whiteOf(image);
  }

  /** How much of a pixel at (u, v) lies on the image: 1 from the centres of its outer pixels inwards. 0 for NaN. */
  coverageAt(u: number, v: number): number {
    const across = Math.min(1, u + 0.5, this.width + 0.5 - u);
    const down = Math.min(1, v + 0.5, this.height + 0.5 - v);
    return across > 0 && down > 0 ? across * down : 0;
  }

  /** Sets `colour` to that of a new pixel at (u, v), whose neighbours lie (ux, vx) and (uy, vy) away in the image. */
  sample(u: number, v: number, ux: number, vx: number, uy: number, vy: number): void {
    const { sums, colour } = this;
    sums[0] = sums[1] = sums[2] = sums[3] = 0;
    // The new pixel covers an ellipse of the image, whose squared axes are the eigenvalues of [uu uv; uv vv].
    const uu = ux * ux + uy * uy;
    const uv = ux * vx + uy * vy;
    const vv = vx * vx + vy * vy;
    const spread = Math.sqrt(((uu - vv) * (uu - vv)) / 4 + uv * uv);
    const major = Math.sqrt((uu + vv) / 2 + spread);
    if (major > PLAIN_REDUCTION && major < Infinity) {
      // A circle has no axes of its own, and rounding must not choose them.
      const angle = spread > ROUNDING * major * major ? Math.atan2(2 * uv, uu - vv) / 2 : 0;
      this.addEllipse(u, v, major, Math.sqrt(Math.max(0, (uu + vv) / 2 - spread)), angle);
    } else {
      this.addTap(u, v, 1);
    }
    const perOpacity = sums[3] > 0 ? 1 / (sums[3] * this.white) : 0;
    for (let channel = 0; channel < 3; channel++)
      colour[channel] = sums[this.channels === 1 ? 0 : channel] * perOpacity;
    colour[3] = sums[3];
  }

  private addEllipse(u: number, v: number, major: number, minor: number, angle: number): void {
    const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
    const [longReach, shortReach] = [reachOf(major), reachOf(minor)];
    const [longStep, shortStep] = [stepOf(major, longReach), stepOf(minor, shortReach)];
    const perWeight = 1 / ((longReach + 1) * (shortReach + 1)) ** 2;
    for (let j = -shortReach; j <= shortReach; j++) {
      for (let i = -longReach; i <= longReach; i++) {
        const along = i * longStep;
        const across = j * shortStep;
        const weight = (longReach + 1 - Math.abs(i)) * (shortReach + 1 - Math.abs(j)) * perWeight;
        this.addTap(u + along * cosine - across * sine, v + along * sine + across * cosine, weight);
      }
    }
  }

  /** Bilinear interpolation. Outside the image its edge repeats, so an average there does not darken. */
  private addTap(u: number, v: number, weight: number): void {
    const { width, height } = this;
    const x = Math.max(0, Math.min(width - 1, u - 0.5));
    const y = Math.max(0, Math.min(height - 1, v - 0.5));
    const left = Math.floor(x);
    const top = Math.floor(y);
    const p = x - left;
    const q = y - top;
    const first = top * width + left;
    const right = p > 0 ? 1 : 0;
    const below = q > 0 ? width : 0;
    this.addPixel(first, weight * (1 - p) * (1 - q));
    this.addPixel(first + right, weight * p * (1 - q));
    this.addPixel(first + below, weight * (1 - p) * q);
    this.addPixel(first + below + right, weight * p * q);
  }

  /** A pixel counts by its opacity, or the colour of what is transparent would bleed into its neighbours. */
  private addPixel(pixel: number, weight: number): void {
    const { data, channels, sums } = this;
    const at = pixel * channels;
    const share = channels === 4 ? (weight * data[at + 3]) / this.white : weight;
    sums[0] += share * data[at];
    sums[3] += share;
    if (channels === 1) return;
    sums[1] += share * data[at + 1];
    sums[2] += share * data[at + 2];
  }
}
