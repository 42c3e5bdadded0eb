/** The features of a large image at its full resolution, in the memory that its reduced copy takes. */
import { DESCRIPTOR_LENGTH } from './describer.ts';
import { detectFeatures, type Features } from './detect.ts';
import { featureLimits } from './limits.ts';
import { cropOf, type Pixels, type Size } from './pixels.ts';

const TILE_SIDE = featureLimits.maxSize.usual;
/** A reduced copy finds features reliably from this scale up, in its own pixels. */
const LEAST_SCALE = 1.6;
/** A feature's descriptor and the blur under it reach this many times its scale. */
const REACH_IN_SCALES = 15;

interface Part {
  features: Features;
  /** Where the image in which they were found lies in the whole one. */
  left: number;
  top: number;
  /** Which of the features to keep. */
  kept: number[];
}

/** Cuts a side into equal spans, none of which is longer than a tile with its margins. */
function spansOf(side: number, margin: number): { start: number; end: number; from: number; to: number }[] {
  const count = Math.ceil(side / (TILE_SIDE - 2 * margin));
  return Array.from({ length: count }, (_, index) => {
    const [start, end] = [index, index + 1].map((cut) => Math.floor((cut * side) / count));
    return { start, end, from: Math.max(0, start - margin), to: Math.min(side, end + margin) };
  });
}

function joined(parts: readonly Part[], { width, height }: Size): Features {
  const count = parts.reduce((sum, { kept }) => sum + kept.length, 0);
  const points = new Float64Array(2 * count);
  const [scales, orientations] = [new Float32Array(count), new Float32Array(count)];
  const descriptors = new Uint8Array(DESCRIPTOR_LENGTH * count);
  let at = 0;
  for (const { features, left, top, kept } of parts) {
    for (const index of kept) {
      points.set([left + features.points[2 * index], top + features.points[2 * index + 1]], 2 * at);
      scales[at] = features.scales[index];
      orientations[at] = features.orientations[index];
      const descriptor = features.descriptors.subarray(DESCRIPTOR_LENGTH * index, DESCRIPTOR_LENGTH * (index + 1));
      descriptors.set(descriptor, DESCRIPTOR_LENGTH * at++);
    }
  }
  return { width, height, count, points, scales, orientations, descriptors };
}

/**
 * Adds to `coarse`, which a search at the default `maxSize` found, the features that were too fine for it. They come
 * from overlapping tiles, each with the default budget of features. The result is not sorted by prominence.
 */
export function withFineFeatures(
  image: Pixels,
  coarse: Features,
  { mask, onProgress }: { mask?: Pixels; onProgress?: (share: number) => void } = {},
): Features {
  const reduction = Math.max(image.width, image.height) / TILE_SIDE;
  const margin = Math.min(TILE_SIDE / 8, Math.ceil(REACH_IN_SCALES * LEAST_SCALE * reduction));
  const border = margin / REACH_IN_SCALES;
  const indicesOf = ({ count }: Features): number[] => Array.from({ length: count }, (_, index) => index);
  const tiles = spansOf(image.height, margin).flatMap((down) =>
    spansOf(image.width, margin).map((across) => ({ across, down })),
  );

  const parts = tiles.map(({ across, down }, tile): Part => {
    const [left, top] = [across.from, down.from];
    const area = { left, top, width: across.to - left, height: down.to - top };
    const features = detectFeatures(cropOf(image, area), { mask: mask && cropOf(mask, area) });
    onProgress?.((tile + 1) / tiles.length);
    const kept = indicesOf(features).filter((index) => {
      const [x, y] = [left + features.points[2 * index], top + features.points[2 * index + 1]];
      return features.scales[index] < border && x >= across.start && x < across.end && y >= down.start && y < down.end;
    });
    return { features, left, top, kept };
  });
  const kept = indicesOf(coarse).filter((index) => coarse.scales[index] >= border);
  return joined([{ features: coarse, left: 0, top: 0, kept }, ...parts], image);
}
