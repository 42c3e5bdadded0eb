import { describeValue, isList, refuse } from '@geom/geometry/arguments.ts';
import type { CheckedView } from '../views.ts';
import { keyOf, type Pair } from './pair.ts';

/** A user's own matches of two views. Wrong ones may be among them. */
export interface ViewMatches {
  /** Each view's name, or its place among the views. */
  view1: string | number;
  view2: string | number;
  /** For each match, its keypoint in view 1 and in view 2: as pairs, or in one flat list. Put the best first. */
  indices: ArrayLike<ArrayLike<number>> | ArrayLike<number>;
}

/** Entries for the same two views are joined. */
export function checkMatches(matches: readonly ViewMatches[], views: readonly CheckedView[]): Pair[] {
  if (!isList(matches))
    refuse('matches', `must be a list of { view1, view2, indices }, and is ${describeValue(matches)}.`);
  const byName = new Map<unknown, number>(views.flatMap(({ name }, i) => [[name, i] as const, [i, i] as const]));
  const pairs = new Map<number, Pair>();
  for (const [place, entry] of Array.from(matches).entries()) {
    const at = `matches[${place}]`;
    const [first, second] = (['view1', 'view2'] as const).map(
      (key) =>
        byName.get(entry?.[key]) ?? refuse(`${at}.${key}`, `must name a view, and is ${describeValue(entry?.[key])}.`),
    );
    if (first === second) refuse(at, 'matches a view with itself.');
    if (!isList(entry.indices)) refuse(`${at}.indices`, `must be a list, and is ${describeValue(entry.indices)}.`);
    const listed = Array.from<unknown>(entry.indices);
    const flat = (
      listed.some(isList)
        ? listed.flatMap((match) => (isList(match) && match.length === 2 ? Array.from(match) : [match]))
        : listed
    ) as number[];
    if (flat.length % 2 !== 0) refuse(`${at}.indices`, 'must have two indices for each match.');
    for (const [i, index] of flat.entries()) {
      const { name, points } = views[i % 2 === 0 ? first : second];
      if (!(Number.isInteger(index) && index >= 0 && 2 * index < points.length))
        refuse(
          `${at}.indices`,
          `has ${describeValue(index)}, and ${name} has ${points.length / 2} keypoints, counted from 0.`,
        );
    }
    const key = keyOf([first, second]);
    const ordered = first < second ? flat : flat.map((_, i) => flat[i ^ 1]);
    const indices = Uint32Array.from([...(pairs.get(key)?.indices ?? []), ...ordered]);
    pairs.set(key, { a: Math.min(first, second), b: Math.max(first, second), indices });
  }
  return [...pairs].sort(([a], [b]) => a - b).map(([, pair]) => pair);
}
