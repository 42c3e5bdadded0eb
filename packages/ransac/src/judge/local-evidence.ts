/**
 * What each row is worth when models that score about alike are compared. Matches close together share their errors, so
 * a row counts by how far it is from the nearest inliers. In two views, a row on its epipolar line may still be anywhere
 * along it: so it also counts by how well an affine map through some of those neighbours predicts it.
 */
import { doubles, singles } from '@geom/core/pooled-arrays.ts';
import type { Job } from '@geom/runtime/job.ts';
import { byFallingScore } from '../input/rows.ts';
import { TUNING } from '../tuning.ts';

const NEIGHBOURS = 6;
/** Fewer inliers than this have no neighbourhoods. */
export const LEAST_ANCHORS = 3 * NEIGHBOURS;
/** Three neighbours fix an affine map if the sine of their angle is above this. */
const FLATTEST_TRIANGLE = 0.2;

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

/** Finds the nearest of `anchors`, which are sorted by x, outwards from a row's own place among them. */
class NeighbourFinder {
  readonly rows = new Int32Array(NEIGHBOURS);
  readonly squaredDistances = doubles(NEIGHBOURS);
  private readonly pixels: Float32Array;
  private readonly anchors: Uint32Array;

  constructor(pixels: Float32Array, anchors: Uint32Array) {
    this.pixels = pixels;
    const across = singles(pixels.length / 2);
    for (let row = 0; row < across.length; row++) across[row] = pixels[2 * row];
    this.anchors = byFallingScore(anchors, across, -1);
  }

  /** Those within `least` are the same feature, found again at another scale. */
  find(row: number, least: number): void {
    const { pixels, anchors, rows, squaredDistances } = this;
    const x = pixels[2 * row];
    const y = pixels[2 * row + 1];
    let place = 0;
    for (let end = anchors.length; place < end; ) {
      const middle = (place + end) >> 1;
      if (pixels[2 * anchors[middle]] < x) place = middle + 1;
      else end = middle;
    }
    squaredDistances.fill(Infinity);
    for (let step = -1; step <= 1; step += 2) {
      for (let i = step < 0 ? place - 1 : place; i >= 0 && i < anchors.length; i += step) {
        const across = (pixels[2 * anchors[i]] - x) ** 2;
        if (across >= squaredDistances[NEIGHBOURS - 1]) break;
        const distance = across + (pixels[2 * anchors[i] + 1] - y) ** 2;
        if (distance < least * least || distance >= squaredDistances[NEIGHBOURS - 1]) continue;
        let at = NEIGHBOURS - 1;
        for (; at > 0 && squaredDistances[at - 1] > distance; at--) {
          squaredDistances[at] = squaredDistances[at - 1];
          rows[at] = rows[at - 1];
        }
        squaredDistances[at] = distance;
        rows[at] = anchors[i];
      }
    }
  }
}

/** The least squared error with which an affine map through three of `near` predicts the row's second pixel. */
function affineMiss(from: Float32Array, to: Float32Array, row: number, near: Int32Array): number {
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
        least = Math.min(least, dx * dx + dy * dy);
      }
    }
  }
  return least;
}

/** A weight for each of the `wanted` rows, about 1 for a usual one. `anchors` are the rows that most models accept. */
export function localEvidence(job: Job, numbers: Uint32Array, anchors: Uint32Array, wanted: Uint32Array): Float64Array {
  const { columns } = job.problem;
  const { sameFeature, farthest, slack, slackPerDistance, leastAgreement, power } = TUNING.localEvidence;
  const weights = doubles(numbers.length).fill(1);
  const starts = [0, 1].map((wanted) => columns.findIndex(({ role, side }) => role === 'pixel' && side === wanted));
  if (starts[0] < 0 || columns.some(({ role }) => role === 'camera') || anchors.length < LEAST_ANCHORS) return weights;
  const from = pixelsOf(job, numbers, starts[0], 0);
  const to = job.workspace.homography && starts[1] >= 0 ? pixelsOf(job, numbers, starts[1], 1) : undefined;
  const finder = new NeighbourFinder(from, anchors);
  for (const row of wanted) {
    finder.find(row, sameFeature);
    if (finder.squaredDistances[NEIGHBOURS - 1] === Infinity) continue;
    const distance = Math.sqrt(finder.squaredDistances[NEIGHBOURS / 2 - 1]);
    const miss = to ? affineMiss(from, to, row, finder.rows) / (slack + slackPerDistance * distance) ** 2 : 0;
    weights[row] = Math.min(distance, farthest) ** power * (leastAgreement + 1 / (1 + miss));
  }
  const mean = anchors.reduce((sum, row) => sum + weights[row], 0) / anchors.length;
  for (const row of wanted) weights[row] /= mean;
  return weights;
}
