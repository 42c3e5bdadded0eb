/** The keypoints of all views under one numbering, each with the keypoints that it is matched to. */

import { straightenerOf } from '../lenses/held-lens.ts';
import { hasOwnTerms } from '../lenses/lens.ts';
import type { Pair } from '../pairs/pair.ts';
import { TUNING } from '../tuning.ts';
import type { CheckedView } from '../views.ts';

export class Correspondences {
  /** The keypoints of view v are those from `firstOf[v]` up to `firstOf[v + 1]`. */
  readonly firstOf: Int32Array;
  readonly viewOf: Uint16Array;
  /** u and v of each keypoint, as its view's `Lens` sees it. */
  readonly pixels: Float64Array;
  /** The factor that takes a keypoint's error to the pixels of the thresholds. It is 0 for one that has no ray. */
  readonly perPixel: Float32Array;
  /** The same for bundle adjustment, which trusts a large keypoint less. */
  readonly weights: Float32Array;
  /** The partners of keypoint k are those of `partners` from `starts[k]` up to `starts[k + 1]`. */
  readonly starts: Int32Array;
  readonly partners: Int32Array;

  constructor(views: readonly CheckedView[], pairs: readonly Pair[]) {
    this.firstOf = new Int32Array(views.length + 1);
    for (const [view, { points }] of views.entries()) this.firstOf[view + 1] = this.firstOf[view] + points.length / 2;
    const count = this.firstOf[views.length];
    this.viewOf = new Uint16Array(count);
    this.pixels = new Float64Array(2 * count);
    this.perPixel = new Float32Array(count);
    this.weights = new Float32Array(count);
    for (const [index, view] of views.entries()) this.readView(view, index);

    this.starts = new Int32Array(count + 1);
    for (const pair of pairs)
      this.forEachMatch(pair, (a, b) => {
        this.starts[a + 1]++;
        this.starts[b + 1]++;
      });
    for (let keypoint = 0; keypoint < count; keypoint++) this.starts[keypoint + 1] += this.starts[keypoint];
    this.partners = new Int32Array(this.starts[count]);
    const next = this.starts.slice();
    for (const pair of pairs)
      this.forEachMatch(pair, (a, b) => {
        this.partners[next[a]++] = b;
        this.partners[next[b]++] = a;
      });
  }

  forEachMatch({ a, b, indices }: Pair, take: (first: number, second: number) => void): void {
    for (let at = 0; at < indices.length; at += 2) {
      const first = this.keypointOf(a, indices[at]);
      const second = this.keypointOf(b, indices[at + 1]);
      if (this.perPixel[first] > 0 && this.perPixel[second] > 0) take(first, second);
    }
  }

  /** A keypoint with two orientations is two features in a row. The first stands for both. */
  private keypointOf(view: number, index: number): number {
    const { pixels } = this;
    let at = 2 * (this.firstOf[view] + index);
    while (at > 2 * this.firstOf[view] && pixels[at - 2] === pixels[at] && pixels[at - 1] === pixels[at + 1]) at -= 2;
    return at / 2;
  }

  private readView({ points, camera, pixel, features }: CheckedView, view: number): void {
    const first = this.firstOf[view];
    const straighten = camera && !hasOwnTerms(camera) ? straightenerOf(camera) : undefined;
    this.viewOf.fill(view, first, this.firstOf[view + 1]);
    this.pixels.set(points, 2 * first);
    for (let i = 0; i < points.length / 2; i++) {
      let factor = 1;
      if (straighten)
        [this.pixels[2 * (first + i)], this.pixels[2 * (first + i) + 1], factor] = straighten(
          points[2 * i],
          points[2 * i + 1],
        ) ?? [0, 0, 0];
      const size = (features?.scales[i] ?? 0) / pixel / TUNING.noisyScale;
      this.perPixel[first + i] = factor / pixel;
      this.weights[first + i] = factor / pixel / Math.sqrt(1 + size * size);
    }
  }
}
