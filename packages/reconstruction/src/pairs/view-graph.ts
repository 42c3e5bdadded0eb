/** From views to verified pairs: choosing them, matching them, and their two-view geometry. */
import type { Features } from '@geom/features';
import { vocabulariesOf } from '@geom/features/likely-neighbours.ts';
import { vocabularyOf } from '@geom/features/vocabulary.ts';
import type { Camera } from '@geom/geometry/camera.ts';
import { median } from '@geom/geometry/median.ts';
import type { CameraGroup } from '../lenses/groups.ts';
import { TUNING } from '../tuning.ts';
import type { CheckedView } from '../views.ts';
import type { Work } from '../work.ts';
import { APPEARANCE_WORDS } from './appearance.ts';
import { type Candidate, firstLinks, furtherLinks, linksInOrder, shortlist, sketchOf } from './choose.ts';
import { keyOf, type Link, matchCountOf, type Pair, pixelsOf, withMatches } from './pair.ts';
import { type IndexedFeatures, isMoving, type TwoViews } from './tasks.ts';

export type Pairing = 'auto' | 'all' | 'sequence';

export interface ViewGraph {
  /** Only their inliers. */
  readonly pairs: Pair[];
  readonly triedCount: number;
  /** The λ that each camera's pixels were undistorted by, for its pairs' fundamental matrices. */
  readonly distortions: ReadonlyMap<CameraGroup, number>;
}

/** A camera's distortion is the median over this many of its pairs. */
const PAIRS_OF_A_DISTORTION = 5;
const MOST_FURTHER_ROUNDS = 2;

const sizeOf = ({ width, height }: CheckedView): Camera => ({ model: 'SIZE', width, height, params: [] });

function undistorted({ points, width, height }: CheckedView, lambda: number): Float64Array {
  const centre = [width / 2, height / 2];
  return points.map((value, at) => {
    const squaredRadius = (points[at & ~1] - centre[0]) ** 2 + (points[at | 1] - centre[1]) ** 2;
    return centre[at & 1] + (value - centre[at & 1]) / (1 + lambda * squaredRadius);
  });
}

class GraphBuilder {
  readonly distortions = new Map<CameraGroup, number>();
  private readonly views: readonly CheckedView[];
  private readonly groups: readonly CameraGroup[];
  private readonly work: Work;
  private indexed: IndexedFeatures[] | undefined;

  constructor(views: readonly CheckedView[], groups: readonly CameraGroup[], work: Work) {
    this.views = views;
    this.groups = groups;
    this.work = work;
  }

  async candidates(): Promise<Candidate[]> {
    const sketches = this.views.map(({ features }) => sketchOf(features as Features));
    const partners = this.views.map((): number[] => []);
    for (const [a, b] of await this.shortlisted()) partners[a].push(b);
    const counts = await this.work.map('choosing pairs', 'compareSketches', partners, (others, a) => ({
      own: sketches[a],
      others: others.map((b) => sketches[b]),
    }));
    return partners.flatMap((others, a) => others.map((b, i): Candidate => ({ link: [a, b], promise: counts[a][i] })));
  }

  async matched(links: readonly Link[]): Promise<Pair[]> {
    if (links.length === 0) return [];
    this.indexed ??= await this.indexFeatures();
    const { indexed } = this;
    const found = await this.work.map('matching', 'match', links, ([a, b]) => ({ a: indexed[a], b: indexed[b] }));
    return links.map(([a, b], i) => this.moving({ a, b, indices: found[i] }));
  }

  /** Without it, a wide lens would lose its matches near the edges, which are those that fix it best. */
  async measureDistortions(pairs: readonly Pair[]): Promise<void> {
    const { views, groups } = this;
    const byGroup = new Map<CameraGroup, Pair[]>();
    for (const pair of pairs.toSorted((a, b) => matchCountOf(b) - matchCountOf(a))) {
      if (groups[pair.a] !== groups[pair.b] || views[pair.a].camera || matchCountOf(pair) < 100) continue;
      if (!byGroup.has(groups[pair.a])) byGroup.set(groups[pair.a], []);
      byGroup.get(groups[pair.a])?.push(pair);
    }
    // The pairs with the most matches have moved the least, so the choice is spread over the better half.
    const chosen = [...byGroup.values()].flatMap((own) => {
      const stride = Math.max(1, Math.floor(own.length / 2 / PAIRS_OF_A_DISTORTION));
      return own.filter((_, i) => i % stride === 0).slice(0, PAIRS_OF_A_DISTORTION);
    });
    const lambdas = await this.work.map('measuring distortion', 'measureDistortion', chosen, (pair) =>
      this.twoViews(pair, views[pair.a].points, views[pair.b].points),
    );
    for (const group of byGroup.keys()) {
      const own = lambdas.filter((_, i) => groups[chosen[i].a] === group);
      this.distortions.set(group, median(own.map((lambda) => lambda ?? 0)));
    }
  }

  async verified(all: readonly Pair[]): Promise<Pair[]> {
    const { leastInliers } = TUNING.pairs;
    const pairs = all.filter((pair) => matchCountOf(pair) >= leastInliers);
    const points = this.views.map((view, i) => {
      const lambda = this.distortions.get(this.groups[i]);
      return lambda ? undistorted(view, lambda) : view.points;
    });
    const found = await this.work.map('verifying', 'verify', pairs, (pair) =>
      this.twoViews(pair, points[pair.a], points[pair.b]),
    );
    return pairs
      .map((pair, i) => withMatches({ ...pair, F: found[i].F }, found[i].inliers))
      .filter((pair) => matchCountOf(pair) >= leastInliers);
  }

  private get descriptors(): Uint8Array[] {
    return this.views.map(({ features }) => (features as Features).descriptors);
  }

  private async shortlisted(): Promise<Link[]> {
    const { views, work } = this;
    if (views.length <= TUNING.pairs.allUpTo) return linksInOrder(views.length, Infinity);
    const words = vocabularyOf(this.descriptors, APPEARANCE_WORDS);
    return shortlist(
      views,
      await work.map('indexing', 'sign', this.descriptors, (descriptors) => ({ descriptors, words })),
    );
  }

  private async indexFeatures(): Promise<IndexedFeatures[]> {
    const vocabularies = vocabulariesOf(this.descriptors);
    const indexes = await this.work.map('indexing', 'index', this.descriptors, (descriptors) => ({
      descriptors,
      vocabularies,
    }));
    return this.views.map(({ features }, i) => ({ ...(features as Features), index: indexes[i] }));
  }

  private twoViews(pair: Pair, first: Float64Array, second: Float64Array): TwoViews {
    const [a, b] = [this.views[pair.a], this.views[pair.b]];
    const [camera1, camera2] = a.camera && b.camera ? [a.camera, b.camera] : [sizeOf(a), sizeOf(b)];
    const threshold = TUNING.pairs.threshold * Math.max(a.pixel, b.pixel);
    return { pixels: pixelsOf(pair, first, second), camera1, camera2, threshold, seed: this.work.seed };
  }

  private moving(pair: Pair): Pair {
    const pixels = pixelsOf(pair, this.views[pair.a].points, this.views[pair.b].points);
    const matches = Array.from({ length: matchCountOf(pair) }, (_, match) => match);
    return withMatches(
      pair,
      matches.filter((i) => isMoving(pixels[4 * i], pixels[4 * i + 1], pixels[4 * i + 2], pixels[4 * i + 3])),
    );
  }
}

/** `groups` has each view's camera. `source` is the user's own matches, or the way to choose the pairs to match. */
export async function buildViewGraph(
  views: readonly CheckedView[],
  groups: readonly CameraGroup[],
  source: readonly Pair[] | Pairing,
  work: Work,
): Promise<ViewGraph> {
  const builder = new GraphBuilder(views, groups, work);
  const candidates = source === 'auto' ? await builder.candidates() : [];
  const linksOf = (pairing: Pairing): Link[] =>
    pairing === 'auto'
      ? firstLinks(candidates)
      : linksInOrder(views.length, pairing === 'all' ? Infinity : TUNING.pairs.sequence);
  const first = typeof source === 'string' ? await builder.matched(linksOf(source)) : source;
  await builder.measureDistortions(first);
  let pairs = await builder.verified(first);
  const tried = new Set(first.map(({ a, b }) => keyOf([a, b])));
  for (let round = 0; round < MOST_FURTHER_ROUNDS; round++) {
    const links = furtherLinks(views.length, candidates, tried, pairs);
    for (const link of links) tried.add(keyOf(link));
    pairs = pairs.concat(await builder.verified(await builder.matched(links)));
  }
  return { pairs, triedCount: tried.size, distortions: builder.distortions };
}
