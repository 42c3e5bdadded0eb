import type { Gps } from '@geom/features/photographs/exif.ts';
import type { Matrix3, Vector3 } from '@geom/geometry/models.ts';
import { apply, plus } from '@geom/geometry/vectors.ts';

/** The WGS 84 ellipsoid: its equatorial radius in metres, and the square of its eccentricity. */
const RADIUS = 6_378_137;
const SQUARED_ECCENTRICITY = 6.694_379_990_14e-3;

function anglesOf({ latitude, longitude }: Gps): number[] {
  return [latitude, longitude].flatMap((degrees) => [
    Math.sin((degrees * Math.PI) / 180),
    Math.cos((degrees * Math.PI) / 180),
  ]);
}

function earthCentred(fix: Gps, height: number): Vector3 {
  const [sinLat, cosLat, sinLon, cosLon] = anglesOf(fix);
  const normal = RADIUS / Math.sqrt(1 - SQUARED_ECCENTRICITY * sinLat * sinLat);
  return [
    (normal + height) * cosLat * cosLon,
    (normal + height) * cosLat * sinLon,
    (normal * (1 - SQUARED_ECCENTRICITY) + height) * sinLat,
  ];
}

/** Each fix in metres east, north and up from `origin`, which is the first. One with no altitude is level with that. */
export function localPlaces(fixes: readonly (Gps | undefined)[]): { origin?: Gps; places: (Vector3 | undefined)[] } {
  const first = fixes.find((fix) => fix);
  if (!first) return { places: fixes.map(() => undefined) };
  const altitude = fixes.find((fix) => fix?.altitude !== undefined)?.altitude;
  const [sinLat, cosLat, sinLon, cosLon] = anglesOf(first);
  const axes: Matrix3 = [
    [-sinLon, cosLon, 0],
    [-sinLat * cosLon, -sinLat * sinLon, cosLat],
    [cosLat * cosLon, cosLat * sinLon, sinLat],
  ];
  const centre = earthCentred(first, altitude ?? 0);
  const places = fixes.map(
    (fix) => fix && apply(axes, plus(earthCentred(fix, fix.altitude ?? altitude ?? 0), centre, -1)),
  );
  return { origin: { ...first, altitude }, places };
}
