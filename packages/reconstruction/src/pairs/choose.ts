/** Which pairs of views are worth matching. Matching every pair would cost the square of their number. */
import type { Features } from '@geom/features';
import { pickDescriptors } from '@geom/features/vocabulary.ts';
import { length, plus } from '@geom/geometry/vectors.ts';
import { localPlaces } from '../mapping/gps.ts';
import { TUNING } from '../tuning.ts';
import type { CheckedView } from '../views.ts';
import { likenesses } from './appearance.ts';
import { distinctLinks, keyOf, type Link, type Pair } from './pair.ts';

/** A pair, and how many of its largest features match. */
export interface Candidate {
  readonly link: Link;
  readonly promise: number;
}

/** Each view with those up to `reach` places after it. */
export function linksInOrder(count: number, reach: number): Link[] {
  const links: Link[] = [];
  for (let a = 0; a < count; a++) for (let b = a + 1; b < count && b <= a + reach; b++) links.push([a, b]);
  return links;
}

function nearest(count: number, wanted: number, distance: (a: number, b: number) => number): Link[] {
  const all = Array.from({ length: count }, (_, view) => view);
  return all.flatMap((a) =>
    all
      .map((b) => ({ b, far: distance(a, b) }))
      .filter(({ b, far }) => b !== a && far < Infinity)
      .sort((first, second) => first.far - second.far)
      .slice(0, wanted)
      .map(({ b }): Link => [a, b]),
  );
}

/** The pairs that are near each other in order, by GPS, or in appearance, for which each view has a signature. */
export function shortlist(views: readonly CheckedView[], signatures: readonly Float32Array[]): Link[] {
  const { byOrder, byAppearance, byGps } = TUNING.pairs;
  const alike = likenesses(signatures);
  const { places } = localPlaces(views.map(({ gps }) => gps));
  return distinctLinks([
    ...linksInOrder(views.length, byOrder),
    ...nearest(views.length, byAppearance, (a, b) => -alike[a][b]),
    ...nearest(views.length, byGps, (a, b) => {
      const [first, second] = [places[a], places[b]];
      return first && second ? length(plus(first, second, -1)) : Infinity;
    }),
  ]);
}

/** The largest features, which are the likeliest to be found again (Wu, 2013). */
export function sketchOf({ width, height, points, scales, orientations, descriptors }: Features): Features {
  const kept = [...scales.keys()].sort((a, b) => scales[b] - scales[a]).slice(0, TUNING.pairs.sketch);
  return {
    width,
    height,
    count: kept.length,
    points: Float64Array.from(kept.flatMap((index) => [points[2 * index], points[2 * index + 1]])),
    scales: Float32Array.from(kept, (index) => scales[index]),
    orientations: Float32Array.from(kept, (index) => orientations[index]),
    descriptors: pickDescriptors(descriptors, kept),
  };
}

/** The most promising candidates, until each view has as many as `quota` gives it. */
function bestOfEach(candidates: readonly Candidate[], quota: (view: number) => number): Link[] {
  const taken: number[] = [];
  const ranked = candidates.toSorted((a, b) => b.promise - a.promise).map(({ link }) => link);
  return distinctLinks(
    ranked.filter((link) => {
      for (const view of link) taken[view] = (taken[view] ?? 0) + 1;
      return link.some((view) => taken[view] <= quota(view));
    }),
  );
}

export const firstLinks = (candidates: readonly Candidate[]): Link[] => bestOfEach(candidates, () => TUNING.pairs.best);

/** Untried pairs that would tie the view graph together: those that close a loop, and those of poorly tied views. */
export function furtherLinks(
  count: number,
  candidates: readonly Candidate[],
  tried: ReadonlySet<number>,
  verified: readonly Pair[],
): Link[] {
  const { loops, rescue, best, leastPromise } = TUNING.pairs;
  const neighbours = Array.from({ length: count }, () => new Set<number>());
  for (const { a, b } of verified) {
    neighbours[a].add(b);
    neighbours[b].add(a);
  }
  const untried = candidates.filter(({ link }) => !tried.has(keyOf(link)));
  const distant = untried.filter(
    ({ link: [a, b], promise }) =>
      promise >= leastPromise && ![...neighbours[a]].some((view) => neighbours[b].has(view)),
  );
  return distinctLinks([
    ...bestOfEach(distant, () => loops),
    ...bestOfEach(untried, (view) => (neighbours[view].size < best / 2 ? rescue : 0)),
  ]);
}
