/** Where each free pose and lens stands in the reduced system. Images that see the same points are put near each other. */
import { type Lens, TERMS } from '../lenses/lens.ts';
import type { Bundle } from './bundle.ts';

export interface Layout {
  readonly size: number;
  /** How many terms each free lens has in the system. It is even, and covers the last term that any leaves free. */
  readonly lensSize: number;
  /** The first column of each image's pose, and of its lens; −1 where that is held. */
  readonly poseColumns: Int32Array;
  readonly lensColumns: Int32Array;
  readonly freeLenses: ReadonlyMap<Lens, number>;
  /** For each row, its first column that is not zero, and the end of its block on the diagonal. */
  readonly firsts: Int32Array;
  readonly ends: Int32Array;
}

/** The points that each image sees. */
function pointsOfImages({ images, starts, seenBy }: Bundle): number[][] {
  const seen = images.map((): number[] => []);
  for (let point = 0; point + 1 < starts.length; point++)
    for (let at = starts[point]; at < starts[point + 1]; at++) seen[seenBy[at]].push(point);
  return seen;
}

/** The images by their distance from `root`, in steps from one to another that shares a point. The rest follow. */
function breadthFirst({ starts, seenBy }: Bundle, seen: readonly number[][], root: number): number[] {
  const [isListed, isFollowed] = [new Uint8Array(seen.length), new Uint8Array(starts.length)];
  const order: number[] = [];
  const list = (image: number): void => {
    if (!isListed[image]) order.push(image);
    isListed[image] = 1;
  };
  list(root);
  for (let next = 0; next < seen.length; next++) {
    if (next === order.length) list(isListed.indexOf(0));
    for (const point of seen[order[next]]) {
      if (!isFollowed[point]) for (let at = starts[point]; at < starts[point + 1]; at++) list(seenBy[at]);
      isFollowed[point] = 1;
    }
  }
  return order;
}

/** With no more free images than this, no order saves time. */
const FEW_IMAGES = 16;

/** The reverse Cuthill-McKee order, from an image at one end of the scene. */
function orderOf(bundle: Bundle): number[] {
  const { images } = bundle;
  if (images.filter(({ isHeld }) => !isHeld).length <= FEW_IMAGES) return [...images.keys()];
  const seen = pointsOfImages(bundle);
  return breadthFirst(bundle, seen, breadthFirst(bundle, seen, 0)[images.length - 1]).reverse();
}

export function layoutOf(bundle: Bundle): Layout {
  const { images, starts, seenBy, holdsLenses } = bundle;
  const sizeOf = ({ deviations }: Lens): number =>
    holdsLenses ? 0 : 2 * Math.ceil((TERMS.findLastIndex((term) => term in deviations) + 1) / 2);
  const lensSize = images.reduce((most, { lens }) => Math.max(most, sizeOf(lens)), 0);
  const order = orderOf(bundle);
  // A lens follows its last image, so a shared one comes at the end, where its long rows cost least.
  const lastImages = new Map(order.map((image) => [images[image].lens, image]));
  const poseColumns = new Int32Array(images.length).fill(-1);
  const freeLenses = new Map<Lens, number>();
  const blocks: [column: number, size: number][] = [];
  let size = 0;
  const addBlock = (width: number): number => {
    blocks.push([size, width]);
    size += width;
    return size - width;
  };
  for (const image of order) {
    const { isHeld, lens } = images[image];
    if (!isHeld) poseColumns[image] = addBlock(6);
    if (lastImages.get(lens) === image && sizeOf(lens) > 0) freeLenses.set(lens, addBlock(lensSize));
  }
  const lensColumns = Int32Array.from(images, ({ lens }) => freeLenses.get(lens) ?? -1);

  const own = poseColumns.map((pose, image) =>
    pose >= 0 ? pose : lensColumns[image] >= 0 ? lensColumns[image] : size,
  );
  const reach = own.slice();
  for (let point = 0; point + 1 < starts.length; point++) {
    let least = size;
    for (let at = starts[point]; at < starts[point + 1]; at++) least = Math.min(least, own[seenBy[at]]);
    for (let at = starts[point]; at < starts[point + 1]; at++) reach[seenBy[at]] = Math.min(reach[seenBy[at]], least);
  }
  const [firsts, ends] = [new Int32Array(size).fill(size), new Int32Array(size)];
  for (const [image, least] of reach.entries())
    for (const column of [poseColumns[image], lensColumns[image]])
      if (column >= 0) firsts[column] = Math.min(firsts[column], least);
  for (const [column, width] of blocks) {
    firsts.fill(firsts[column], column, column + width);
    ends.fill(column + width, column, column + width);
  }
  return { size, lensSize, poseColumns, lensColumns, freeLenses, firsts, ends };
}
