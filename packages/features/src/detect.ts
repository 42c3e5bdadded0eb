import {
  checkOptions,
  checkWhole,
  type OptionWarning,
  type ProgressOption,
  unknownOptionWarnings,
} from './arguments.ts';
import { DESCRIPTOR_LENGTH, Describer } from './describer.ts';
import { BORDER, type Extremum, ExtremumFinder } from './extrema.ts';
import { type Kernel, withKernel } from './kernel.ts';
import { featureLimits } from './limits.ts';
import { checkMask, isMasked } from './mask.ts';
import { buildOctave, sigmaOf } from './octave.ts';
import { brightnessRange, checkPixels, type Pixels } from './pixels.ts';
import { resampled } from './resample.ts';
import { spreadOver } from './spread.ts';

export interface DetectOptions extends ProgressOption {
  /** The most features to keep. Default 8000. */
  maxFeatures?: number;
  /** An image with a longer side is searched as if reduced to this many pixels. Default 1600. */
  maxSize?: number;
  /** An image of the same size, which is black where no feature is wanted. */
  mask?: Pixels;
}

/** The features of one image, the most prominent first. Lengths are in the pixels of the image as it was given. */
export interface Features {
  width: number;
  height: number;
  count: number;
  /** x and y of each, with the first pixel's centre at (0.5, 0.5). */
  points: Float64Array;
  /** The standard deviation of the Gaussian at which each was found. */
  scales: Float32Array;
  /** In radians from x towards y, from 0 to 2π. */
  orientations: Float32Array;
  /** 128 bytes of each: RootSIFT at a length of 512. */
  descriptors: Uint8Array;
  /** Names each option that is not known. It is left out if there is none. */
  warnings?: OptionWarning[];
}

/** The least difference of Gaussians, as a share of the image's range of brightness. */
const LEAST_CONTRAST = 0.005;
/** The share of the time that goes before the descriptors. */
const SEARCH_SHARE = 0.8;

interface ScaleSpace {
  /** Most wanted first. */
  extrema: Extremum[];
  levels: number[][];
}

/** From a coordinate in an octave to one in the image. */
const inImage = (place: number, octave: number, zoom: number): number => (place * 2 ** octave + 0.5) / zoom;

function searchScaleSpace(
  kernel: Kernel,
  image: Pixels,
  zoom: number,
  { mask, onProgress }: DetectOptions,
): ScaleSpace {
  let source = resampled(kernel, image, zoom, sigmaOf(0));
  const { width, height } = source;
  const finder = new ExtremumFinder(kernel, width, LEAST_CONTRAST * brightnessRange(image));
  const levels: number[][] = [];
  for (let octave = 0; Math.min(source.width, source.height) > 2 * BORDER; octave++) {
    const built = buildOctave(kernel, source, (differences, y) => {
      finder.search(octave, differences, y);
      // Each octave is three quarters of the work that is left.
      if (y % 256 === 0) onProgress?.(SEARCH_SHARE * (1 - (1 - (0.75 * y) / source.height) / 4 ** octave));
    });
    levels.push(built.levels);
    source = built.next;
  }
  const wanted = mask
    ? finder.found.filter(({ x, y, octave }) => !isMasked(mask, inImage(x, octave, zoom), inImage(y, octave, zoom)))
    : finder.found;
  return { extrema: levels.length > 0 ? spreadOver(wanted, width, height) : [], levels };
}

/**
 * SIFT keypoints with RootSIFT descriptors, spread over the image.
 *
 * @example
 * const features = detectFeatures(context.getImageData(0, 0, canvas.width, canvas.height));
 */
export function detectFeatures(image: Pixels, options: DetectOptions = {}): Features {
  checkPixels(image);
  checkOptions(options);
  const { maxFeatures = featureLimits.maxFeatures.usual, maxSize = featureLimits.maxSize.usual } = options;
  checkWhole('maxFeatures', maxFeatures, featureLimits.maxFeatures.least, featureLimits.maxFeatures.most);
  checkWhole('maxSize', maxSize, featureLimits.maxSize.least, featureLimits.maxSize.most);
  if (options.mask !== undefined) checkMask(options.mask, image);
  const warnings = unknownOptionWarnings(options, 'detectFeatures');
  const { width, height } = image;
  // Lowe doubles the image before the first octave. A large one is taken to twice `maxSize` in one step.
  const zoom = 2 * Math.min(1, maxSize / Math.max(width, height));

  return withKernel((kernel) => {
    const { extrema, levels } = searchScaleSpace(kernel, image, zoom, options);
    const describer = new Describer(kernel, levels);
    const points = new Float64Array(2 * maxFeatures);
    const [scales, orientations] = [new Float32Array(maxFeatures), new Float32Array(maxFeatures)];
    const descriptors = new Uint8Array(DESCRIPTOR_LENGTH * maxFeatures);
    let count = 0;
    for (const extremum of extrema) {
      if (count === maxFeatures) break;
      const spacing = 2 ** extremum.octave;
      for (const angle of describer.orientationsOf(extremum).slice(0, maxFeatures - count)) {
        points[2 * count] = inImage(extremum.x, extremum.octave, zoom);
        points[2 * count + 1] = inImage(extremum.y, extremum.octave, zoom);
        scales[count] = (sigmaOf(extremum.level) * spacing) / zoom;
        orientations[count] = angle;
        descriptors.set(describer.descriptorOf(extremum, angle), DESCRIPTOR_LENGTH * count++);
      }
    }
    options.onProgress?.(1);
    return {
      width,
      height,
      count,
      points: points.slice(0, 2 * count),
      scales: scales.slice(0, count),
      orientations: orientations.slice(0, count),
      descriptors: descriptors.slice(0, DESCRIPTOR_LENGTH * count),
      ...(warnings.length > 0 && { warnings }),
    };
  });
}
