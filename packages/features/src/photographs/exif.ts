import exifr from 'exifr';

/** The Exif tags that bear on geometry, by their names in exifr. A file may hold anything under them. */
export interface Exif {
  Make?: string;
  Model?: string;
  Orientation?: number;
  DigitalZoomRatio?: number;
  FocalLength?: number;
  FocalLengthIn35mmFormat?: number;
  FocalPlaneXResolution?: number;
  FocalPlaneResolutionUnit?: number;
  ExifImageWidth?: number;
  ExifImageHeight?: number;
  latitude?: number;
  longitude?: number;
  GPSAltitude?: number;
  GPSAltitudeRef?: number | Uint8Array;
  GPSStatus?: string;
}

/** Where a photograph was taken. */
export interface Gps {
  /** In degrees, north and east. */
  latitude: number;
  longitude: number;
  /** In metres above sea level. */
  altitude?: number;
}

/** `bytes` are a JPEG, PNG or TIFF file, or a bare Exif block. Tags that cannot be read are left out. */
export async function readExif(bytes: Uint8Array): Promise<Exif> {
  const hasPrefix = new TextDecoder().decode(bytes.subarray(0, 4)) === 'Exif';
  try {
    return (await exifr.parse(hasPrefix ? bytes.slice(6) : bytes, { translateValues: false })) ?? {};
  } catch {
    return {};
  }
}

/** The camera's make and model. */
export function deviceOf({ Make, Model }: Exif): string | undefined {
  return [Make, Model].filter((name) => typeof name === 'string').join(' ') || undefined;
}

export function gpsOf({ latitude, longitude, GPSAltitude, GPSAltitudeRef, GPSStatus }: Exif): Gps | undefined {
  if (typeof latitude !== 'number' || typeof longitude !== 'number') return undefined;
  // A receiver with no fix writes zeros, or the status "void".
  const hasFix = (latitude !== 0 || longitude !== 0) && GPSStatus !== 'V';
  if (!(hasFix && Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180)) return undefined;
  if (typeof GPSAltitude !== 'number' || !Number.isFinite(GPSAltitude)) return { latitude, longitude };
  const isBelowSea = (typeof GPSAltitudeRef === 'object' ? GPSAltitudeRef[0] : GPSAltitudeRef) === 1;
  return { latitude, longitude, altitude: isBelowSea ? -Math.abs(GPSAltitude) : GPSAltitude };
}
