import type { Matrix3 } from '@geom/geometry/models.ts';

/** The matches of the views `a` and `b`, with `a` < `b`. */
export interface Pair {
  readonly a: number;
  readonly b: number;
  /** For each match, its keypoint in `a` and its keypoint in `b`. The best come first. */
  readonly indices: Uint32Array;
  /** Once it is verified with unknown cameras: the fundamental matrix of the undistorted pixels. */
  readonly F?: Matrix3;
}

export type Link = readonly [a: number, b: number];

export const matchCountOf = ({ indices }: Pair): number => indices.length / 2;

/** x1, y1, x2, y2 of each match. */
export function pixelsOf({ indices }: Pair, first: Float64Array, second: Float64Array): Float64Array {
  const pixels = new Float64Array(2 * indices.length);
  for (let at = 0; at < indices.length; at++) {
    const points = at % 2 === 0 ? first : second;
    pixels[2 * at] = points[2 * indices[at]];
    pixels[2 * at + 1] = points[2 * indices[at] + 1];
  }
  return pixels;
}

export function withMatches(pair: Pair, kept: readonly number[]): Pair {
  const indices = new Uint32Array(2 * kept.length);
  for (let at = 0; at < indices.length; at++) indices[at] = pair.indices[2 * kept[at >> 1] + (at & 1)];
  return { ...pair, indices };
}

/** Each link once, with the lesser view first, and in order. */
export function distinctLinks(links: Iterable<Link>): Link[] {
  const byKey = new Map<number, Link>();
  for (const [a, b] of links) if (a !== b) byKey.set(keyOf([a, b]), a < b ? [a, b] : [b, a]);
  return [...byKey].sort(([first], [second]) => first - second).map(([, link]) => link);
}

export const keyOf = ([a, b]: Link): number => Math.min(a, b) * 2 ** 16 + Math.max(a, b);
