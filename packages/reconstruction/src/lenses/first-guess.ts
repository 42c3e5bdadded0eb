/** Each camera's lens before any image is placed: from Exif, and from the pairs' fundamental matrices. */
import type { Matrix3 } from '@geom/geometry/models.ts';
import { dot, product, transposed, unitMatrix } from '@geom/geometry/vectors.ts';
import { matchCountOf, type Pair } from '../pairs/pair.ts';
import type { ViewGraph } from '../pairs/view-graph.ts';
import { TUNING } from '../tuning.ts';
import type { CheckedView } from '../views.ts';
import type { CameraGroup } from './groups.ts';
import { type Lens, lensOf, pinholeTerms } from './lens.ts';

/** The focal lengths that are tried, as powers of 2 times the usual one. */
const TRIALS = Array.from({ length: 101 }, (_, i) => 2 ** ((i - 50) / 20));
const SWEEPS = 3;
/** The gap between an essential matrix's singular values, over their sum, that is put down to noise. */
const ESSENTIAL_SLACK = 0.01;
/** A pair counts in full with this many inliers. */
const SURE_MATCHES = 200;

const focalWidthOf = ({ focal }: CheckedView): number => (focal ? TUNING.lens.exifWidth : TUNING.lens.focalWidth);

/** A lens with a free focal length near `focal`, and free radial distortion. A lens of one view gets one term of that. */
export function unknownLens(view: CheckedView, focal: number, isShared: boolean): Lens {
  const { width, height } = view;
  const { k1, k2 } = TUNING.lens;
  const squaredCorner = (width ** 2 + height ** 2) / (2 * focal) ** 2;
  const terms = pinholeTerms(focal, width / 2, height / 2);
  const deviations = {
    focal: focalWidthOf(view) * focal,
    k1: k1 / squaredCorner,
    ...(isShared && { k2: k2 / squaredCorner ** 2 }),
  };
  return { width, height, terms, prior: { ...terms, focal: view.focal ?? focal }, deviations };
}

/** (σ₁ − σ₂) / (σ₁ + σ₂) of a matrix of rank 2, from the sums of the squares and of the fourth powers. */
function essentialGap(E: Matrix3): number {
  const unit = unitMatrix(E);
  const fourth = product(unit, transposed(unit)).reduce((sum, row) => sum + dot(row, row), 0);
  const twiceProduct = Math.sqrt(Math.max(0, 2 * (1 - fourth)));
  return Math.sqrt(Math.max(0, 1 - twiceProduct) / (1 + twiceProduct));
}

/** The focal lengths at which the fundamental matrices come nearest to essential ones (Sweeney and others, 2015). */
function focalsOf(
  views: readonly CheckedView[],
  groups: readonly CameraGroup[],
  pairs: readonly Pair[],
): Map<CameraGroup, number> {
  const usualOf = ({ focal, width, height }: CheckedView): number =>
    focal ?? TUNING.lens.usualFocal * Math.max(width, height);
  const focals = new Map(groups.map((group) => [group, usualOf(views[group.views[0]])]));
  const pairsOf = new Map(groups.map((group): [CameraGroup, Pair[]] => [group, []]));
  for (const pair of pairs)
    if (pair.F) for (const group of new Set([groups[pair.a], groups[pair.b]])) pairsOf.get(group)?.push(pair);
  const calibrationOf = (view: number): Matrix3 => {
    const focal = focals.get(groups[view]) as number;
    return [
      [focal, 0, views[view].width / 2],
      [0, focal, views[view].height / 2],
      [0, 0, 1],
    ];
  };
  const costOf = (pair: Pair): number => {
    const gap = essentialGap(
      product(transposed(calibrationOf(pair.b)), product(pair.F as Matrix3, calibrationOf(pair.a))),
    );
    return Math.min(1, matchCountOf(pair) / SURE_MATCHES) * Math.log1p((gap / ESSENTIAL_SLACK) ** 2);
  };
  for (let sweep = 0; sweep < (pairsOf.size > 1 ? SWEEPS : 1); sweep++)
    for (const [group, own] of pairsOf) {
      const view = views[group.views[0]];
      if (view.focal || view.camera) continue;
      const costs = TRIALS.map((factor) => {
        focals.set(group, factor * usualOf(view));
        return own.reduce((sum, pair) => sum + costOf(pair), (Math.log(factor) / focalWidthOf(view)) ** 2);
      });
      focals.set(group, TRIALS[costs.indexOf(Math.min(...costs))] * usualOf(view));
    }
  return focals;
}

/** The k1 and k2 that agree with the division model at two radii of the image. */
function radialTerms({ width, height, terms: { focal } }: Lens, lambda: number): { k1: number; k2: number } {
  const [[near, nearGain], [far, farGain]] = [0.5, 0.9].map((share) => {
    const radius = (share * Math.hypot(width, height)) / 2;
    const bend = lambda * radius ** 2;
    const squaredRay = (radius / focal / (1 + bend)) ** 2;
    return [squaredRay, bend / squaredRay];
  });
  const k2 = (farGain - nearGain) / (far - near);
  return { k1: nearGain - k2 * near, k2 };
}

/** Makes the lens of each view, afresh at each call. Views of one group get the same object. */
export function firstLenses(
  views: readonly CheckedView[],
  groups: readonly CameraGroup[],
  graph: ViewGraph,
): () => Lens[] {
  const focals = focalsOf(views, groups, graph.pairs);
  const lensOfGroup = (group: CameraGroup): Lens => {
    const view = views[group.views[0]];
    if (view.camera) return lensOf(view.camera);
    const lens = unknownLens(view, focals.get(group) as number, group.views.length > 1);
    const lambda = graph.distortions.get(group);
    if (lambda) lens.terms = { ...lens.terms, ...radialTerms(lens, lambda) };
    return lens;
  };
  return () => {
    const lenses = new Map([...focals.keys()].map((group) => [group, lensOfGroup(group)]));
    return groups.map((group) => lenses.get(group) as Lens);
  };
}
