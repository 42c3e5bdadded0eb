/** The focal length in pixels from Exif tags, which an editor or a digital zoom may have left out of date. */
import type { Exif } from './exif.ts';

export interface FocalReading {
  focal?: number;
  /** What was done with tags that could not be taken as they stand. It follows the photograph's name. */
  note?: string;
}

/** The diagonal of a 36×24 mm frame, to which equivalent focal lengths refer. */
const FULL_FRAME_MM = Math.hypot(36, 24);
/** By the code of `FocalPlaneResolutionUnit`. */
const unitsInMm: Record<number, number | undefined> = { 2: 25.4, 3: 10, 4: 1, 5: 0.001 };
/** A smaller digital zoom is within the usual error of an Exif focal length. */
const LEAST_ZOOM = 1.05;
/** The main lens of a phone or a compact camera is no wider than this, as a 35 mm equivalent. */
const WIDEST_MAIN_LENS_MM = 22;
/** Diagonals in mm of the larger sensors: 1 inch, Four Thirds to APS-C, APS-H, full frame, and medium format. */
const largeSensors = [
  [15, 16.8],
  [20.5, 29.5],
  [33, 35],
  [41.5, 44.5],
  [53, 70],
];
/** The sensors of phones and compact cameras come in every size below those, but their pixels are small. */
const smallSensors = { leastDiagonalMm: 3, mostPitchMm: 0.0032 };

/** From about 5 mm to 3600 mm on a full frame. */
const isPlausible = (focal: number, longSide: number): boolean => focal > 0.14 * longSide && focal < 100 * longSide;

const unused = (why: string): FocalReading => ({ note: `its Exif focal length is not used, since ${why}.` });

/** Some makers count the digital zoom in the 35 mm equivalent, as Apple does, and some do not. No tag says which. */
function withZoom(focal: number, zoom: number, { Make, FocalLengthIn35mmFormat: equivalent }: Exif): FocalReading {
  if (/^Apple/i.test(String(Make))) return { focal };
  const named = `a digital zoom of ${Number(zoom.toFixed(2))}`;
  const lensIfCounted = Number(equivalent) / zoom;
  if (lensIfCounted >= WIDEST_MAIN_LENS_MM) return unused(`the tags do not say whether it includes ${named}`);
  return { focal: focal * zoom, note: `its Exif focal length is multiplied by ${named}.` };
}

/**
 * A program that resizes a photograph often rewrites the size in the tags, and leaves the sensor's resolution as it
 * was. The two then describe a sensor that no camera has. This is a heuristic: a resize can also land on a real size.
 */
function isRealSensor(diagonalMm: number, pitchMm: number): boolean {
  if (diagonalMm >= largeSensors[0][0]) {
    return largeSensors.some(([least, most]) => diagonalMm >= least && diagonalMm <= most);
  }
  return diagonalMm >= smallSensors.leastDiagonalMm && pitchMm <= smallSensors.mostPitchMm;
}

/** For a photograph of this size, which may have been reduced since it was taken. */
export function focalOf(exif: Exif, width: number, height: number): FocalReading {
  const [long, short, diagonal] = [Math.max(width, height), Math.min(width, height), Math.hypot(width, height)];
  const tagged = [Number(exif.ExifImageWidth), Number(exif.ExifImageHeight)];
  const [taggedLong, taggedShort] = Math.min(...tagged) > 0 ? tagged.sort((a, b) => b - a) : [long, short];
  const pixelsPerMm = Number(exif.FocalPlaneXResolution) / Number(unitsInMm[exif.FocalPlaneResolutionUnit ?? 2]);
  const byEquivalent = (Number(exif.FocalLengthIn35mmFormat) * diagonal) / FULL_FRAME_MM;
  const bySensor = (Number(exif.FocalLength) * pixelsPerMm * long) / taggedLong;
  if (!isPlausible(byEquivalent, long) && !isPlausible(bySensor, long)) return {};

  if (Math.abs((taggedLong / taggedShort) * (short / long) - 1) > 0.02) {
    return unused('the photograph was cropped, and the tags do not say by how much');
  }
  const zoom = Number(exif.DigitalZoomRatio);
  const isZoomed = zoom >= LEAST_ZOOM && isPlausible(zoom * long, long);
  if (isPlausible(byEquivalent, long)) return isZoomed ? withZoom(byEquivalent, zoom, exif) : { focal: byEquivalent };
  if (isZoomed) return unused("the tags do not say whether the sensor's resolution includes the digital zoom");
  // Tags that name another size than the file's were not rewritten, so they are as the camera left them.
  if (taggedLong !== long || isRealSensor(diagonal / pixelsPerMm, 1 / pixelsPerMm)) return { focal: bySensor };
  return unused(
    "the photograph seems to have been resized, and the tags of the sensor's resolution do not follow that",
  );
}
