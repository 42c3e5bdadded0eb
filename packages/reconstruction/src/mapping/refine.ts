/** The last adjustments of a scene, which also choose each camera's lens model. */
import { median } from '@geom/geometry/median.ts';
import { deviationsOf } from '../adjustment/adjust.ts';
import type { Kernel } from '../adjustment/kernel.ts';
import type { Lens, Term, Terms } from '../lenses/lens.ts';
import { TUNING } from '../tuning.ts';
import { adjustAll, bundleOf } from './adjust-scene.ts';
import type { Scene } from './scene.ts';
import { triangulateView } from './tracks.ts';

/** Terms that are kept or dropped together. */
const OPTIONAL: readonly (readonly Term[])[] = [['k1'], ['k2'], ['aspect'], ['cx', 'cy'], ['p1', 'p2']];
/** The median of the norm of two normal errors, in standard deviations. */
const MEDIAN_NORM = 1.177;
/** In px. Exact data would otherwise give a loss of no width. */
const LEAST_NOISE = 0.05;

/** The standard deviation of one residual, with the weights of bundle adjustment. */
function noiseOf(scene: Scene): number {
  const { weights, perPixel } = scene.matches;
  const errors: number[] = [];
  for (const { position, track } of scene.points) {
    // A point's three coordinates absorb three of its residuals.
    const absorbed = Math.sqrt((2 * track.length) / (2 * track.length - 3));
    for (const keypoint of track)
      errors.push((absorbed * scene.errorOf(keypoint, position) * weights[keypoint]) / perPixel[keypoint]);
  }
  return Math.max(LEAST_NOISE, median(errors) / MEDIAN_NORM || 0);
}

/** The unknown lenses that at least three of the scene's views share. */
function sharedLenses({ placed, lenses }: Scene): Lens[] {
  const counts = new Map<Lens, number>();
  for (const view of placed) counts.set(lenses[view], (counts.get(lenses[view]) ?? 0) + 1);
  return [...counts].filter(([lens, count]) => count >= 3 && 'focal' in lens.deviations).map(([lens]) => lens);
}

function freeAllTerms(lens: Lens): void {
  const { centre, aspect, tangential } = TUNING.lens;
  const ofCentre = (centre * Math.hypot(lens.width, lens.height)) / 2;
  lens.deviations = { ...lens.deviations, aspect, cx: ofCentre, cy: ofCentre, p1: tangential, p2: tangential };
}

/** Holds, at their usual values, the terms that the views do not show to differ from those. True if there are any. */
export function holdIdleTerms(lens: Lens, deviations: Partial<Terms>): boolean {
  const { significance, fixed } = TUNING.lens;
  const { terms, prior } = lens;
  const isShown = (term: Term): boolean =>
    Math.abs(terms[term] - prior[term]) > significance * (deviations[term] ?? Infinity);
  const isFixed = (term: Term): boolean => (deviations[term] ?? 0) < fixed * (term === 'aspect' ? 1 : terms.focal);
  const isKept: Partial<Record<Term, boolean>> = {
    k1: isShown('k1') || isShown('k2'),
    k2: isShown('k2'),
    aspect: isShown('aspect') && isFixed('aspect'),
    cx: isFixed('cx') && isFixed('cy'),
    p1: isShown('p1') || isShown('p2'),
  };
  const idle = OPTIONAL.filter(([first]) => first in lens.deviations && !isKept[first]).flat();
  lens.terms = { ...terms };
  for (const term of idle) {
    lens.terms[term] = prior[term];
    delete lens.deviations[term];
  }
  return idle.length > 0;
}

/** Gives the relative standard deviation of the focal length of each lens that views share. */
export function refineScene(kernel: Kernel, scene: Scene): number[] {
  const shared = sharedLenses(scene);
  const settle = (tolerance: number): number => {
    const noise = noiseOf(scene);
    adjustAll(kernel, scene, { scale: TUNING.mapping.finalScale * noise, maxIterations: 30, tolerance });
    return noise;
  };
  const measure = (noise: number): Partial<Terms>[] => {
    if (shared.length === 0) return [];
    const bundle = bundleOf(scene, [...scene.points], scene.placed, false);
    return deviationsOf(kernel, bundle, TUNING.mapping.finalScale * noise, shared);
  };
  const retriangulate = (): void => {
    for (const view of scene.placed) triangulateView(scene, view);
  };
  retriangulate();
  shared.forEach(freeAllTerms);
  const deviations = measure(settle(3e-4));
  retriangulate();
  const reduced = shared.filter((lens, i) => holdIdleTerms(lens, deviations[i]));
  if (reduced.length > 0)
    adjustAll(kernel, scene, { scale: TUNING.mapping.threshold, maxIterations: 4, tolerance: 1e-2 });
  return measure(settle(5e-5)).map(({ focal = 0 }, i) => focal / shared[i].terms.focal);
}
