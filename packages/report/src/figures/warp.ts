import type { AnyModel } from '@geom/geometry/models.ts';
import { alignmentOf } from './alignment.ts';
import { type Frame, isInside } from './frames.ts';
import type { Lens, Pixel } from './lenses.ts';

/** Image 2 laid onto the plane of image 1, as a mesh: a formula would have to know every lens. */
export interface Warp {
  /** In image 1's pixels: that image, and what image 2 adds to it. */
  area: Frame;
  /** The mesh has this many cells on a side. */
  cells: number;
  /** For each node, by rows, its pixel in image 2. */
  nodes: (Pixel | null)[];
}

const cells = 64;
/** How far past image 1 the area may reach, in its own sizes. Towards a horizon there is no end. */
const reach = 1;

function nodesOf({ left, top, width, height }: Frame): Pixel[] {
  return Array.from({ length: (cells + 1) ** 2 }, (_, node) => [
    left + (width * (node % (cells + 1))) / cells,
    top + (height * Math.floor(node / (cells + 1))) / cells,
  ]);
}

/** `null` without both photographs, or for a model that does not take pixels to pixels. `inlier` is in image 1. */
export function warpOf(model: AnyModel, lenses: Lens[], frames: Frame[], inlier: Pixel | undefined): Warp | null {
  const alignment =
    inlier && frames.length === 2 && frames.every(({ photo }) => photo) && alignmentOf(model, lenses, inlier);
  if (!alignment) return null;
  const transfer = ([x, y]: Pixel): Pixel | null => alignment.transfer(x, y);
  const { left, top, width, height } = frames[0];
  const span = 1 + 2 * reach;
  const widest = { left: left - reach * width, top: top - reach * height, width: span * width, height: span * height };
  const covered = nodesOf({ ...widest, isImage: false }).filter((node) => {
    const pixel = transfer(node);
    return pixel && isInside(pixel, frames[1]);
  });
  const [[x1, x2], [y1, y2]] = [
    [left, width],
    [top, height],
  ].map(([start, size], axis) => {
    const places = covered.map((node) => node[axis]);
    const cell = (span * size) / cells;
    return [Math.min(start, Math.min(...places) - cell), Math.max(start + size, Math.max(...places) + cell)];
  });
  const area = { left: x1, top: y1, width: x2 - x1, height: y2 - y1, isImage: false };
  return { area, cells, nodes: nodesOf(area).map(transfer) };
}
