import {
  checkOptions,
  invalidArgument,
  type OptionWarning,
  type ProgressOption,
  unknownOptionWarnings,
} from './arguments.ts';
import { DESCRIPTOR_LENGTH } from './describer.ts';
import type { Features } from './detect.ts';
import { featureLimits } from './limits.ts';
import { findNeighbours, type Neighbours } from './neighbours.ts';

export interface MatchOptions extends ProgressOption {
  /** The most that a match's distance may be of the next nearest's, in either image. Default 0.85. */
  ratio?: number;
}

/** Matches, best first, in a form that `estimate` takes. */
export interface FeatureMatches {
  /** x and y of each match in the first image. */
  points1: Float64Array;
  points2: Float64Array;
  /** 1 − the larger of the two distance ratios. */
  scores: Float64Array;
  /** Which feature of the first image each match is. */
  indices1: Uint32Array;
  indices2: Uint32Array;
  size1: { width: number; height: number };
  size2: { width: number; height: number };
  /** Names each option that is not known, here or where the features were detected. It is left out if there is none. */
  warnings?: OptionWarning[];
}

export interface Pairing {
  index1: number;
  index2: number;
  score: number;
}

function checkFeatures(name: string, features: Features): void {
  const { count, points, descriptors } = features ?? {};
  const isBytes = ArrayBuffer.isView(descriptors) && descriptors.BYTES_PER_ELEMENT === 1;
  if (isBytes && descriptors.length === DESCRIPTOR_LENGTH * count && points?.length === 2 * count) return;
  throw invalidArgument(name, 'what detectFeatures returns', features);
}

function pointOf({ points }: Features, index: number): number[] {
  return [points[2 * index], points[2 * index + 1]];
}

/** Features, told apart by their places alone. */
class PointSet {
  private readonly points: Float64Array;
  private readonly ysByX = new Map<number, number[]>();

  constructor({ points }: Features) {
    this.points = points;
  }

  has(index: number): boolean {
    return this.ysByX.get(this.points[2 * index])?.includes(this.points[2 * index + 1]) ?? false;
  }

  add(index: number): void {
    const [x, y] = [this.points[2 * index], this.points[2 * index + 1]];
    const ys = this.ysByX.get(x);
    if (ys) ys.push(y);
    else this.ysByX.set(x, [y]);
  }
}

/** A keypoint with two orientations is two features, but one measurement: only its best match stays. */
function oncePerPoint(pairings: Pairing[], a: Features, b: Features): Pairing[] {
  const [takenA, takenB] = [new PointSet(a), new PointSet(b)];
  return pairings.filter(({ index1, index2 }) => {
    if (takenA.has(index1) || takenB.has(index2)) return false;
    takenA.add(index1);
    takenB.add(index2);
    return true;
  });
}

/** Best first, from the neighbours of `a` in `b`, and of `b` in `a`. */
export function mutualMatches(a: Features, b: Features, [forward, backward]: Neighbours[], ratio: number): Pairing[] {
  const pairings: Pairing[] = [];
  for (let index1 = 0; index1 < a.count; index1++) {
    const index2 = forward.nearest[index1];
    if (index2 >= b.count || backward.nearest[index2] !== index1) continue;
    const found = Math.sqrt(forward.least[index1] / Math.min(forward.second[index1], backward.second[index2]));
    if (found <= ratio) pairings.push({ index1, index2, score: 1 - found });
  }
  pairings.sort((first, second) => second.score - first.score);
  return oncePerPoint(pairings, a, b);
}

/**
 * The features that are each other's nearest, and pass Lowe's ratio test in both images.
 *
 * @example
 * const result = estimate('h4', matchFeatures(detectFeatures(image1), detectFeatures(image2)));
 */
export function matchFeatures(a: Features, b: Features, options: MatchOptions = {}): FeatureMatches {
  checkFeatures('a', a);
  checkFeatures('b', b);
  checkOptions(options);
  const { ratio = featureLimits.ratio.usual } = options;
  if (typeof ratio !== 'number' || !(ratio > 0 && ratio <= 1)) {
    throw invalidArgument('ratio', 'over 0 and at most 1', ratio);
  }

  const warnings = [...(a.warnings ?? []), ...(b.warnings ?? []), ...unknownOptionWarnings(options, 'matchFeatures')];
  const kept = mutualMatches(a, b, findNeighbours(a.descriptors, b.descriptors, options.onProgress), ratio);
  return {
    points1: Float64Array.from(kept.flatMap(({ index1 }) => pointOf(a, index1))),
    points2: Float64Array.from(kept.flatMap(({ index2 }) => pointOf(b, index2))),
    scores: Float64Array.from(kept, ({ score }) => score),
    indices1: Uint32Array.from(kept, ({ index1 }) => index1),
    indices2: Uint32Array.from(kept, ({ index2 }) => index2),
    size1: { width: a.width, height: a.height },
    size2: { width: b.width, height: b.height },
    ...(warnings.length > 0 && { warnings }),
  };
}
