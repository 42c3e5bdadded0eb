/** The first two views of a model: a pair with many matches and a wide angle between their rays. */
import type { Pose, Vector3 } from '@geom/geometry/models.ts';
import { centreOf } from '@geom/geometry/pose.ts';
import { dot, plus, unit } from '@geom/geometry/vectors.ts';
import { e5, stitch3 } from '@geom/problems';
import { estimateWith } from '@geom/ransac/estimate.ts';
import { cameraOf, type Lens } from '../lenses/lens.ts';
import { matchCountOf, type Pair } from '../pairs/pair.ts';
import { TUNING } from '../tuning.ts';
import type { CheckedView } from '../views.ts';
import type { Correspondences } from './correspondences.ts';

export interface Seed {
  readonly pair: Pair;
  /** Of view `b`, in the frame of view `a`. */
  readonly pose: Pose;
  /** The number of inliers, each counted by its angle. */
  readonly worth: number;
}

/** A pair is judged on this many of its matches. */
const MOST_MATCHES = 600;
/** If a turn on the spot explains this share of the inliers, any depth that they show comes from an error of the lens. */
const TURN_SHARE = 0.9;
/** A pair with a second pose, as a plane has, is a last resort. */
const AMBIGUOUS_WORTH = 0.2;

export class Seeds {
  private readonly views: readonly CheckedView[];
  private readonly matches: Correspondences;
  private readonly lenses: readonly Lens[];
  private readonly seed: number;
  private readonly judged = new Map<Pair, Seed | undefined>();
  /** The views of the pairs that were taken from one spot. */
  readonly turned = new Set<number>();

  constructor(views: readonly CheckedView[], matches: Correspondences, lenses: readonly Lens[], seed: number) {
    this.views = views;
    this.matches = matches;
    this.lenses = lenses;
    this.seed = seed;
  }

  /** The best of the likeliest few of these pairs, or of the next few if none will do. */
  best(pairs: readonly Pair[]): Seed | undefined {
    const { seedsTried } = TUNING.mapping;
    const ranked = pairs.toSorted((a, b) => matchCountOf(b) - matchCountOf(a));
    // The pairs with the most matches have moved the least, so each round is spread over the better half.
    const stride = Math.max(1, Math.floor(ranked.length / 2 / seedsTried));
    const order = [...ranked.filter((_, i) => i % stride === 0), ...ranked.filter((_, i) => i % stride !== 0)];
    for (let from = 0; from < order.length; from += seedsTried) {
      const seeds = order.slice(from, from + seedsTried).flatMap((pair) => this.seedOf(pair) ?? []);
      for (const seed of seeds.sort((a, b) => b.worth - a.worth)) {
        if (!this.isTurn(seed.pair)) return seed;
        this.judged.set(seed.pair, undefined);
      }
    }
    return undefined;
  }

  private pixelsOf(pair: Pair): number[][] {
    const { pixels } = this.matches;
    const stride = Math.ceil(matchCountOf(pair) / MOST_MATCHES);
    const rows: number[][] = [];
    let count = 0;
    this.matches.forEachMatch(pair, (a, b) => {
      if (count++ % stride === 0) rows.push([pixels[2 * a], pixels[2 * a + 1], pixels[2 * b], pixels[2 * b + 1]]);
    });
    return rows;
  }

  private optionsOf({ a, b }: Pair): { threshold: number; seed: number; maxIterations: number } {
    const threshold = TUNING.pairs.threshold * Math.max(this.views[a].pixel, this.views[b].pixel);
    return { threshold, seed: this.seed, maxIterations: 200 };
  }

  private seedOf(pair: Pair): Seed | undefined {
    if (this.judged.has(pair)) return this.judged.get(pair);
    this.judged.set(pair, this.judge(pair));
    // A pair that fails is tested too, so that its views get the right reason.
    if (!this.judged.get(pair) && !(this.turned.has(pair.a) && this.turned.has(pair.b))) this.isTurn(pair);
    return this.judged.get(pair);
  }

  private judge(pair: Pair): Seed | undefined {
    const { leastAngle, seedAngle, leastInliers } = TUNING.mapping;
    const rows = this.pixelsOf(pair);
    const [camera1, camera2] = [pair.a, pair.b].map((view) => cameraOf(this.lenses[view]));
    const result = estimateWith(e5, rows, {
      ...this.optionsOf(pair),
      camera1,
      camera2,
      includePoints: true,
      requireVerified: true,
    });
    if (!result.success) return undefined;
    if (result.warnings.some(({ code }) => code === 'pure-rotation')) {
      this.turned.add(pair.a).add(pair.b);
      return undefined;
    }
    const { R, t } = result.model;
    const centre = centreOf(R, t);
    const degreesAt = (point: Vector3): number =>
      (180 / Math.PI) * Math.acos(Math.min(1, dot(unit(point), unit(plus(point, centre, -1)))));
    const angles = (result.points ?? [])
      .flatMap((point) => (point ? degreesAt(point) : []))
      .filter((angle) => angle > leastAngle);
    if (angles.length < 2 * leastInliers) return undefined;
    const share = angles.reduce((sum, angle) => sum + Math.min(1, angle / seedAngle) ** 2, 0) / rows.length;
    return {
      pair,
      pose: { R, t },
      worth: share * matchCountOf(pair) * (result.alternatives.length > 0 ? AMBIGUOUS_WORTH : 1),
    };
  }

  /** `e5` tells a turn only through the right lens, so an unknown one is left free here. */
  private isTurn(pair: Pair): boolean {
    const lens = this.lenses[pair.a];
    if (lens !== this.lenses[pair.b] || this.views[pair.a].camera) return false;
    const rows = this.pixelsOf(pair);
    const options = this.optionsOf(pair);
    const { inliers } = estimateWith(stitch3, rows, {
      ...options,
      threshold: 2 * options.threshold,
      camera: `${lens.width}x${lens.height}`,
    });
    if (inliers.length < TURN_SHARE * rows.length) return false;
    this.turned.add(pair.a).add(pair.b);
    return true;
  }
}
