import { basename } from 'node:path';
import type { PhotographFile } from '@geom/features/node/photograph-file.ts';
import { checkCameraSize, checkFormat, formatOf } from '@geom/features/photographs/format.ts';
import { isCalibrated, toCamera } from '@geom/geometry/camera.ts';
import type { Settings } from '@geom/problems/catalogue.ts';
import { type Arguments, usageError } from '../arguments/command.ts';
import { nameOf } from '../system/files.ts';
import { printNotes } from '../system/terminal.ts';
import { photographFlags } from './flags.ts';

/** Two photographs, as `geom estimate` needs them. */
export interface MatchedPhotographs {
  name: string;
  /** The same with no folders. */
  title: string;
  photographs: readonly PhotographFile[];
  /** What else to try, if there is no model. */
  advice?: string;
  /** The file that `geom match` would write, so that one command gives what the two would. */
  bytes: Uint8Array;
  /** What was found, for a reader. */
  summary: string;
  /** Red, green and blue in image 1, for each row of x1, y1, x2, y2. */
  coloursOf(matches: Float64Array): Promise<number[][]>;
  /** For the report, as data URLs. */
  images(): Promise<{ image1: string; image2: string }>;
}

/** Refuses a photograph that stands where a file of matches should. */
export function checkIsNoPhotograph(path: string, bytes: Uint8Array): void {
  if (!formatOf(bytes)?.match(/JPEG|PNG|WebP|TIFF|HEIC|AVIF|raw/)) return;
  // A second photograph would not help one that cannot be read.
  checkFormat(nameOf(path), bytes, ['JPEG', 'PNG', 'WebP', 'TIFF', 'AVIF']);
  throw usageError(`${nameOf(path)} is one photograph. Name two, as in "geom estimate a.jpg b.jpg".`);
}

/**
 * Refuses a camera of another size than its photograph. A half turn or a mirror keeps the size, so there the notes that
 * it returns are the only sign that a calibration may be of the stored pixels.
 */
export function checkCameras(photographs: readonly PhotographFile[], settings: Settings): string[] {
  const { camera: shared, camera1 = shared, camera2 = shared } = settings;
  return photographs.flatMap((photograph, image) => {
    const given = image === 0 ? camera1 : camera2;
    if (!given) return [];
    const camera = toCamera(given, `camera${image + 1}`);
    checkCameraSize(camera, photograph);
    if (photograph.orientation === 1 || !isCalibrated(camera)) return [];
    const turned = `${photograph.name} was turned upright, as its Exif orientation ${photograph.orientation} says`;
    return [`${turned}, so its camera must be that of the upright picture. COLMAP calibrates the stored one.`];
  });
}

/** The photographs of `--image1` and `--image2`, which stand for those of a file of matches. */
export async function openGivenImages({ values }: Arguments): Promise<PhotographFile[]> {
  const { openImage } = await import('./files.ts');
  return [await openImage(values.image1 as string), await openImage(values.image2 as string)];
}

async function coloursIn(photograph: PhotographFile, matches: Float64Array): Promise<number[][]> {
  const { width, height, data } = await photograph.preview();
  return Array.from({ length: matches.length / 4 }, (_, row) => {
    const x = Math.floor((matches[4 * row] * width) / photograph.width);
    const y = Math.floor((matches[4 * row + 1] * height) / photograph.height);
    return Array.from(data.subarray(3 * (y * width + x), 3 * (y * width + x + 1)));
  });
}

/** `undefined` for one operand, which is a file of matches. Only two load the detector and the decoder. */
export async function matchOperands(args: Arguments): Promise<MatchedPhotographs | undefined> {
  const { operands, values } = args;
  if (operands.length === 1) {
    const unused = Object.keys(photographFlags).filter((flag) => values[flag] !== undefined);
    printNotes(unused.map((flag) => `--${flag} is not used: it is for two photographs.`));
    return undefined;
  }
  const { describePair, matchPhotographs } = await import('./pair.ts');
  const { dataUrlOf } = await import('./files.ts');
  const pair = await matchPhotographs(args);
  const [first, second] = pair.photographs;
  return {
    name: `${first.name} and ${second.name}`,
    title: `${basename(first.name)} and ${basename(second.name)}`,
    photographs: pair.photographs,
    advice: pair.advice,
    bytes: Buffer.from(pair.table),
    summary: describePair(pair),
    coloursOf: (matches) => coloursIn(first, matches),
    images: async () => ({
      image1: await dataUrlOf(await first.preview()),
      image2: await dataUrlOf(await second.preview()),
    }),
  };
}
