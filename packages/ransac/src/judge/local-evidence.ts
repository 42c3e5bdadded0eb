/**
 * What each row is worth when models that score about alike are compared. Matches close together share their errors, so
 * a row counts by how far it is from the nearest inliers. In two views, a row on its epipolar line may still be anywhere
 * along it: so it also counts by how well an affine map through some of those neighbours predicts it.
 */
import { doubles, singles } from '@geom/core/pooled-arrays.ts';
import type { Job } from '@geom/runtime/job.ts';
import { TUNING } from '../tuning.ts';
import { NEIGHBOURS, NeighbourFinder } from './neighbours.ts';

/** Fewer inliers than this have no neighbourhoods. */
export const LEAST_ANCHORS = 3 * NEIGHBOURS;
/** Three neighbours fix an affine map if the sine of their angle is above this. */
const FLATTEST_TRIANGLE = 0.2;
/** A squared miss under this share of the allowed one hardly changes a weight, so no better triangle is sought. */
const SMALL_MISS = 0.05;

/** x and y of each row in one image, in thousandths of the data's extent. */
function pixelsOf(
  { list: { values, width }, normalisation }: Job,
  numbers: Uint32Array,
  column: number,
  image: number,
): Float32Array {
  const scale = (1000 * normalisation.pixel) / (normalisation.extent * (normalisation.images[image]?.pixel ?? 1));
  const [x0, y0] = [values[numbers[0] * width + column], values[numbers[0] * width + column + 1]];
  const pixels = singles(2 * numbers.length);
  for (let row = 0; row < numbers.length; row++) {
    pixels[2 * row] = scale * (values[numbers[row] * width + column] - x0);
    pixels[2 * row + 1] = scale * (values[numbers[row] * width + column + 1] - y0);
  }
  return pixels;
}

/** The least squared error with which an affine map through three of `near` predicts the row's second pixel, or one that is small `enough`. */
function affineMiss(from: Float32Array, to: Float32Array, row: number, near: Int32Array, enough: number): number {
  let least = Infinity;
  for (let i = 2; i < NEIGHBOURS; i++) {
    const a = 2 * near[i];
    const px = from[2 * row] - from[a];
    const py = from[2 * row + 1] - from[a + 1];
    for (let j = 1; j < i; j++) {
      const b = 2 * near[j];
      const ux = from[b] - from[a];
      const uy = from[b + 1] - from[a + 1];
      for (let k = 0; k < j; k++) {
        const c = 2 * near[k];
        const vx = from[c] - from[a];
        const vy = from[c + 1] - from[a + 1];
        const area = ux * vy - uy * vx;
        if (!(area * area > FLATTEST_TRIANGLE ** 2 * (ux * ux + uy * uy) * (vx * vx + vy * vy))) continue;
        const s = (px * vy - py * vx) / area;
        const t = (ux * py - uy * px) / area;
        const dx = to[a] + s * (to[b] - to[a]) + t * (to[c] - to[a]) - to[2 * row];
        const dy = to[a + 1] + s * (to[b + 1] - to[a + 1]) + t * (to[c + 1] - to[a + 1]) - to[2 * row + 1];
        if (dx * dx + dy * dy < least) least = dx * dx + dy * dy;
        if (least < enough) return least;
      }
    }
  }
  return least;
}

function writeWeights(
  weights: Float64Array,
  wanted: Uint32Array,
  finder: NeighbourFinder,
  from: Float32Array,
  to: Float32Array | undefined,
): void {
  const { sameFeature, farthest, slack, slackPerDistance, leastAgreement, power } = TUNING.localEvidence;
  for (let i = 0; i < wanted.length; i++) {
    const row = wanted[i];
    finder.find(from[2 * row], from[2 * row + 1], sameFeature);
    if (finder.squaredDistances[NEIGHBOURS - 1] === Infinity) continue;
    const distance = Math.sqrt(finder.squaredDistances[NEIGHBOURS / 2 - 1]);
    const allowed = (slack + slackPerDistance * distance) ** 2;
    const miss = to ? affineMiss(from, to, row, finder.rows, SMALL_MISS * allowed) / allowed : 0;
    const reach = Math.min(distance, farthest);
    weights[row] = (power === 0.5 ? Math.sqrt(reach) : reach ** power) * (leastAgreement + 1 / (1 + miss));
  }
}

/** Scales the wanted weights so that those of the anchors have a mean of 1. */
function normalised(weights: Float64Array, anchors: Uint32Array, wanted: Uint32Array): Float64Array {
  let sum = 0;
  for (let i = 0; i < anchors.length; i++) sum += weights[anchors[i]];
  for (let i = 0; i < wanted.length; i++) weights[wanted[i]] *= anchors.length / sum;
  return weights;
}

/** A weight for each of the `wanted` rows, about 1 for a usual one. `anchors` are the rows that most models accept. */
export function localEvidence(job: Job, numbers: Uint32Array, anchors: Uint32Array, wanted: Uint32Array): Float64Array {
  const { columns } = job.problem;
  const weights = doubles(numbers.length).fill(1);
  const starts = [0, 1].map((wanted) => columns.findIndex(({ role, side }) => role === 'pixel' && side === wanted));
  if (starts[0] < 0 || columns.some(({ role }) => role === 'camera') || anchors.length < LEAST_ANCHORS) return weights;
  const from = pixelsOf(job, numbers, starts[0], 0);
  const to = job.workspace.homography && starts[1] >= 0 ? pixelsOf(job, numbers, starts[1], 1) : undefined;
  writeWeights(weights, wanted, new NeighbourFinder(from, anchors), from, to);
  return normalised(weights, anchors, wanted);
}
