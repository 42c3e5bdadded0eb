/** Longitudes and latitudes beside heights in metres, as a GPS gives them, are no Cartesian coordinates. */
import { median } from '@geom/geometry/median.ts';

/** A degree is about 100 km, so a site's width in degrees is a tiny share of its height in metres, and of its place. */
const LARGEST_SHARE = 0.01;

function looksLikeDegrees(matches: readonly ArrayLike<number>[], start: number): boolean {
  const [x, y, z] = [0, 1, 2].map((axis) => {
    const values = matches.map((match) => match[start + axis]);
    const middle = median(values);
    return { place: Math.abs(middle), spread: median(values.map((value) => Math.abs(value - middle))) };
  });
  const [width, farther] = [Math.hypot(x.spread, y.spread), Math.max(x.place, y.place)];
  const isOnGlobe = Math.min(x.place, y.place) <= 90 && farther <= 360;
  return isOnGlobe && width > 0 && width < LARGEST_SHARE * Math.min(z.spread, farther);
}

/** The reason to refuse two clouds of which just one looks like degrees. */
export function degreesInClouds(matches: readonly ArrayLike<number>[]): string | undefined {
  const [first, second] = [looksLikeDegrees(matches, 0), looksLikeDegrees(matches, 3)];
  if (first === second) return undefined;
  const cloud = first ? 1 : 2;
  return (
    `X${cloud} and Y${cloud} look like degrees of longitude and latitude, beside a Z${cloud} in metres. Convert them to ` +
    'metres first: project them to UTM, or for a small site use east = 111320·cos(lat₀)·(lon − lon₀) and ' +
    'north = 111130·(lat − lat₀), in that order.'
  );
}
