/** Incremental structure from motion: a first pair, and then one view after another (Snavely, Seitz and Szeliski, 2006). */
import { identity } from '@geom/geometry/vectors.ts';
import type { Kernel } from '../adjustment/kernel.ts';
import type { CameraGroup } from '../lenses/groups.ts';
import type { Lens } from '../lenses/lens.ts';
import type { Pair } from '../pairs/pair.ts';
import { TUNING } from '../tuning.ts';
import type { CheckedView } from '../views.ts';
import type { Work } from '../work.ts';
import { adjustAll, adjustAround } from './adjust-scene.ts';
import { Correspondences } from './correspondences.ts';
import { modelOf } from './model.ts';
import { type Placing, placeView } from './place.ts';
import { Scene } from './scene.ts';
import { type Seed, Seeds } from './seed.ts';
import { triangulateView } from './tracks.ts';

export interface MappingInput {
  readonly views: readonly CheckedView[];
  readonly groups: readonly CameraGroup[];
  readonly pairs: readonly Pair[];
  /** Makes the first lens of each view, for one scene. */
  readonly makeLenses: () => Lens[];
}

export interface Mapping {
  /** The largest first. No view is in two. */
  readonly scenes: Scene[];
  /** How the last attempt to place each view ended, where there was one. */
  readonly placings: ReadonlyMap<number, Placing>;
  readonly turned: ReadonlySet<number>;
}

/** A view that failed is tried again once it sees this many times the points. */
const RETRY_GROWTH = 1.2;
/** The search for further scenes ends after this many first pairs that no third view joins. */
const MOST_BARREN_SEEDS = 8;

class Grower {
  readonly scene: Scene;
  private readonly kernel: Kernel;
  private readonly input: MappingInput;
  private readonly placings: Map<number, Placing>;
  /** The support that each view needs for its next attempt. */
  private readonly needs: Float64Array;
  /** The number of views at the last adjustment of them all. */
  private adjustedAt = 0;
  private secondChanceAt = 0;

  constructor(kernel: Kernel, input: MappingInput, scene: Scene, placings: Map<number, Placing>) {
    this.kernel = kernel;
    this.input = input;
    this.scene = scene;
    this.placings = placings;
    this.needs = new Float64Array(input.views.length).fill(TUNING.mapping.leastInliers);
  }

  start({ pair, pose }: Seed): void {
    this.scene.place(pair.a, { R: identity(), t: [0, 0, 0] });
    this.scene.place(pair.b, pose);
    this.adjustWhole();
  }

  /** Places the free view that sees the most points, or the next best. False if none can be placed. */
  addView(isFree: (view: number) => boolean, seed: number): boolean {
    const { scene, needs, input } = this;
    const { support, poses, placed } = scene;
    const ready = [...support.keys()].filter((view) => !poses[view] && support[view] >= needs[view] && isFree(view));
    for (const view of ready.sort((a, b) => support[b] - support[a])) {
      needs[view] = RETRY_GROWTH * support[view];
      this.placings.set(view, placeView(scene, view, input.views[view], input.groups[view], seed));
      if (!poses[view]) continue;
      triangulateView(scene, view);
      adjustAround(this.kernel, scene, view);
      if (placed.size >= TUNING.mapping.growth * this.adjustedAt) this.adjustWhole();
      return true;
    }
    return false;
  }

  /** A better model may take the views that failed. False if it has not grown since they were last tried. */
  giveSecondChance(): boolean {
    const { scene, needs } = this;
    if (this.secondChanceAt >= scene.placed.size) return false;
    this.secondChanceAt = scene.placed.size;
    if (this.adjustedAt !== scene.placed.size) this.adjustWhole();
    needs.fill(TUNING.mapping.leastInliers);
    return true;
  }

  private adjustWhole(): void {
    const { scene } = this;
    const { scale, leastInliers } = TUNING.mapping;
    for (const view of scene.placed) triangulateView(scene, view);
    adjustAll(this.kernel, scene, { scale, maxIterations: 12, tolerance: 3e-3 });
    for (const view of scene.placed) {
      if (scene.seenIn(view).length >= leastInliers) continue;
      scene.unplace(view);
      this.placings.set(view, 'no-pose');
    }
    this.adjustedAt = scene.placed.size;
  }
}

export async function mapViews(kernel: Kernel, input: MappingInput, work: Work): Promise<Mapping> {
  const { views, pairs, makeLenses } = input;
  const matches = new Correspondences(views, pairs);
  const seeds = new Seeds(views, matches, makeLenses(), work.seed);
  const placings = new Map<number, Placing>();
  const leastViews = Math.min(3, views.length);
  const owners = new Map<number, Scene>();
  const spent = new Set<Pair>();
  for (let barren = 0; barren < MOST_BARREN_SEEDS; ) {
    const seed = seeds.best(pairs.filter((pair) => !owners.has(pair.a) && !owners.has(pair.b) && !spent.has(pair)));
    if (!seed) break;
    spent.add(seed.pair);
    const grower = new Grower(kernel, input, new Scene(matches, makeLenses()), placings);
    const { scene } = grower;
    // A scene that stayed small may have had a bad first pair, so one that outgrows it may take its views.
    const isFree = (view: number): boolean => (owners.get(view)?.placed.size ?? 0) < scene.placed.size;
    grower.start(seed);
    do {
      const done = Math.min(views.length, owners.size + scene.placed.size);
      await work.report({ stage: 'placing', done, total: views.length, model: () => modelOf(scene, views) });
    } while (grower.addView(isFree, work.seed) || (scene.placed.size < views.length && grower.giveSecondChance()));
    if (scene.placed.size < leastViews) barren++;
    else
      for (const view of scene.placed) {
        owners.get(view)?.unplace(view);
        owners.set(view, scene);
      }
  }
  const scenes = [...new Set(owners.values())].filter(({ placed }) => placed.size >= leastViews);
  return { scenes: scenes.sort((a, b) => b.placed.size - a.placed.size), placings, turned: seeds.turned };
}
