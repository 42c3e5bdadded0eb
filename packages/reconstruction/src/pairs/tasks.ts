/** The work on pairs that threads share. Each task is a function from plain data to plain data. */
import { type Features, matchFeatures } from '@geom/features';
import {
  findLikelyNeighbours,
  type IndexedDescriptors,
  type InvertedFile,
  invertedFileOf,
} from '@geom/features/likely-neighbours.ts';
import { featureLimits } from '@geom/features/limits.ts';
import { mutualMatches } from '@geom/features/match.ts';
import type { Camera } from '@geom/geometry/camera.ts';
import type { Matrix3 } from '@geom/geometry/models.ts';
import { e5, f7, fLEFL } from '@geom/problems';
import { estimateWith } from '@geom/ransac/estimate.ts';
import { TUNING } from '../tuning.ts';
import { signatureOf } from './appearance.ts';

export type IndexedFeatures = Features & IndexedDescriptors;

export interface TwoViews {
  /** x1, y1, x2, y2 of each match, the best first. */
  readonly pixels: Float64Array;
  readonly camera1: Camera;
  readonly camera2: Camera;
  readonly threshold: number;
  readonly seed: number;
}

/** The ratio test of a sketch is stricter than the usual one, since no geometry checks its matches. */
const SKETCH_RATIO = 0.8;

export const isMoving = (x1: number, y1: number, x2: number, y2: number): boolean =>
  Math.hypot(x2 - x1, y2 - y1) > TUNING.pairs.leastMotion;

function optionsOf({ pixels, camera1, camera2, seed }: TwoViews): object {
  const scores = Float64Array.from({ length: pixels.length / 4 }, (_, rank) => -rank);
  return { camera1, camera2, seed, scores, maxIterations: TUNING.pairs.samples, requireVerified: true };
}

export const pairTasks = {
  sign({ descriptors, words }: { descriptors: Uint8Array; words: Uint8Array }): Float32Array {
    return signatureOf(descriptors, words);
  },

  index({ descriptors, vocabularies }: { descriptors: Uint8Array; vocabularies: Uint8Array[] }): InvertedFile {
    return invertedFileOf(descriptors, vocabularies);
  },

  /** How many features of one sketch match in each of the others. */
  compareSketches({ own, others }: { own: Features; others: Features[] }): number[] {
    return others.map((other) => {
      const { points1: p, points2: q, scores } = matchFeatures(own, other, { ratio: SKETCH_RATIO });
      return scores.filter((_, i) => isMoving(p[2 * i], p[2 * i + 1], q[2 * i], q[2 * i + 1])).length;
    });
  },

  /** The `indices` of a `Pair`. */
  match({ a, b }: { a: IndexedFeatures; b: IndexedFeatures }): Uint32Array {
    const matches = mutualMatches(a, b, findLikelyNeighbours(a, b), featureLimits.ratio.usual);
    return Uint32Array.from(matches.flatMap(({ index1, index2 }) => [index1, index2]));
  },

  /** The matches that fit one epipolar geometry. */
  verify(views: TwoViews): { inliers: number[]; F?: Matrix3 } {
    const options = { ...optionsOf(views), threshold: views.threshold };
    if (views.camera1.model !== 'SIZE' && views.camera2.model !== 'SIZE')
      return { inliers: estimateWith(e5, views.pixels, options).inliers };
    const { inliers, model } = estimateWith(f7, views.pixels, options);
    return { inliers, F: model?.F };
  },

  /** The λ of the division model, in 1/px², of one camera that took both views; `undefined` if they leave it open. */
  measureDistortion(views: TwoViews): number | undefined {
    const { model, warnings } = estimateWith(fLEFL, views.pixels, optionsOf(views));
    return warnings.some(({ code }) => code === 'distortion-unobservable') ? undefined : model?.lambda1;
  },
};
