/** The nearest few of a set of points in an image. */
import { doubles, indices } from '@geom/core/pooled-arrays.ts';
import { byFallingScore } from '../input/sorting.ts';

export const NEIGHBOURS = 6;

/** The points lie in strips of equal counts, from left to right, and within each strip from top to bottom. */
export class NeighbourFinder {
  /** What `find` found, the nearest first. A distance is infinite where there are too few points. */
  readonly rows = new Int32Array(NEIGHBOURS);
  readonly squaredDistances = doubles(NEIGHBOURS);
  private readonly stripSize: number;
  /** Each point's row, and its x and y. */
  private readonly order: Uint32Array;
  private readonly points: Float64Array;
  /** The least x of each strip. */
  private readonly edges: Float64Array;

  /** `pixels` has the x and y of every row. The points are those of `anchors`. */
  constructor(pixels: Float32Array, anchors: Uint32Array) {
    const count = anchors.length;
    // A strip is then about as wide as a neighbourhood.
    this.stripSize = Math.ceil(Math.sqrt(1.5 * NEIGHBOURS * count));
    this.order = indices(count);
    this.points = doubles(2 * count);
    this.edges = doubles(Math.ceil(count / this.stripSize));
    const byAxis = (axis: number): Uint32Array => byFallingScore(anchors, axisOf(pixels, anchors, axis), -1);
    this.fillStrips(pixels, byAxis(1), this.stripsOf(pixels, byAxis(0)));
  }

  /** Points within `least` are left out. */
  find(x: number, y: number, least: number): void {
    const { edges, squaredDistances } = this;
    for (let i = 0; i < NEIGHBOURS; i++) squaredDistances[i] = Infinity;
    let own = 0;
    for (let strip = 1; strip < edges.length; strip++) own += +(edges[strip] <= x);
    this.searchStrip(own, x, y, 0, least);
    for (let strip = own - 1; strip >= 0 && this.searchStrip(strip, x, y, x - edges[strip + 1], least); ) strip--;
    for (let strip = own + 1; strip < edges.length && this.searchStrip(strip, x, y, edges[strip] - x, least); ) strip++;
  }

  /** The strip of each row. It also sets the edges. */
  private stripsOf(pixels: Float32Array, byX: Uint32Array): Uint32Array {
    const strips = indices(pixels.length / 2);
    for (let i = byX.length - 1; i >= 0; i--) {
      strips[byX[i]] = i / this.stripSize;
      this.edges[strips[byX[i]]] = pixels[2 * byX[i]];
    }
    return strips;
  }

  private fillStrips(pixels: Float32Array, byY: Uint32Array, strips: Uint32Array): void {
    const filled = indices(this.edges.length);
    for (let i = 0; i < byY.length; i++) {
      const row = byY[i];
      const at = strips[row] * this.stripSize + filled[strips[row]]++;
      this.order[at] = row;
      this.points[2 * at] = pixels[2 * row];
      this.points[2 * at + 1] = pixels[2 * row + 1];
    }
  }

  /** It goes up and down from y. False if the strip, which is `gap` away, is too far to hold a nearer point. */
  private searchStrip(strip: number, x: number, y: number, gap: number, least: number): boolean {
    const { points, order, rows, squaredDistances } = this;
    if (!(gap * gap < squaredDistances[NEIGHBOURS - 1])) return false;
    const start = strip * this.stripSize;
    const end = Math.min(start + this.stripSize, order.length);
    let place = start;
    for (let size = end - start; size > 1; size -= size >> 1)
      place += (size >> 1) * +(points[2 * (place + (size >> 1)) + 1] < y);
    for (let up = place, down = place + 1; up >= start || down < end; ) {
      const takesUp = +(down >= end) | (+(up >= start) & +(place - up < down - place));
      const i = takesUp ? up-- : down++;
      const squaredHeight = (points[2 * i + 1] - y) ** 2;
      if (squaredHeight + gap * gap >= squaredDistances[NEIGHBOURS - 1]) {
        if (takesUp) up = -1;
        else down = end;
        continue;
      }
      const distance = squaredHeight + (points[2 * i] - x) ** 2;
      if (distance < least * least || distance >= squaredDistances[NEIGHBOURS - 1]) continue;
      let at = NEIGHBOURS - 1;
      for (; at > 0 && squaredDistances[at - 1] > distance; at--) {
        squaredDistances[at] = squaredDistances[at - 1];
        rows[at] = rows[at - 1];
      }
      squaredDistances[at] = distance;
      rows[at] = order[i];
    }
    return true;
  }
}

function axisOf(pixels: Float32Array, rows: Uint32Array, axis: number): Float64Array {
  const values = doubles(pixels.length / 2);
  for (let i = 0; i < rows.length; i++) values[rows[i]] = pixels[2 * rows[i] + axis];
  return values;
}
