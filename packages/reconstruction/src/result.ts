/** What a reconstruction gives, and the words for each image that it could not place. */
import type { ColmapModel } from '@geom/io';
import { reprojectionErrors } from '@geom/io/datasets/colmap-errors.ts';
import type { Mapping } from './mapping/mapper.ts';
import type { Georeference } from './mapping/world.ts';
import type { Pair } from './pairs/pair.ts';
import { TUNING } from './tuning.ts';
import type { CheckedView } from './views.ts';

export interface ImageResult {
  name: string;
  /** Its place in `models`, or `null` if it was not placed. */
  model: number | null;
  /** The points that it sees, and their mean reprojection error. */
  points: number;
  errorPx: number | null;
  /** Why it was not placed. */
  reason?: string;
}

export interface ReconstructionWarning {
  code: 'focal-unobservable' | 'separate-scenes' | 'images-not-placed' | 'unknown-option';
  message: string;
}

export interface Model extends ColmapModel {
  /** The mean reprojection error, as COLMAP defines it: each point's mean counts once. */
  errorPx: number;
  /** Present where GPS fixes the world. Its axes are then east, north and up, in metres. */
  georeference?: Georeference;
}

export interface Reconstruction {
  /** Whether at least three views, or both of two, were placed. */
  success: boolean;
  reason?: string;
  /** One for each connected part, the largest first. */
  models: Model[];
  /** One for each view, in their order. */
  images: ImageResult[];
  warnings: ReconstructionWarning[];
  notes: string[];
  stats: { pairsMatched: number; pairsVerified: number; timeMs: number };
}

const REASONS = {
  bare: 'It has too few features. It may be blurred, dark, or show only a bare surface.',
  alone: 'It shares no scene with another image. If it belongs to them, add images that overlap both.',
  panorama:
    'It was taken from the same spot as the images that it overlaps. That is a panorama, which shows no depth: move the camera between photographs.',
  ambiguous: 'Two poses fit its matches, as happens with repeated structure. Add images between it and the others.',
  'no-pose':
    'Its matches to the model agree on no pose. It may show moving or repeated things, or be cropped or edited.',
  loose:
    'It shares too few points with two other images. Add images between it and the others, from a step to the side.',
};

function reasonFor(index: number, view: CheckedView, isMatched: boolean, { placings, turned }: Mapping): string {
  if (view.points.length / 2 < 4 * TUNING.pairs.leastInliers && !isMatched) return REASONS.bare;
  if (!isMatched) return REASONS.alone;
  if (turned.has(index)) return REASONS.panorama;
  const placing = placings.get(index);
  return placing && placing !== 'placed' ? REASONS[placing] : REASONS.loose;
}

export function meanErrorOf({ images, points }: ColmapModel): number {
  const sums = new Map<number, [sum: number, count: number]>();
  for (const image of images)
    for (const [id, error] of reprojectionErrors(image, points)) {
      const [sum, count] = sums.get(id) ?? [0, 0];
      sums.set(id, [sum + error, count + 1]);
    }
  return [...sums.values()].reduce((total, [sum, count]) => total + sum / count, 0) / (sums.size || 1);
}

export function imageResults(
  views: readonly CheckedView[],
  pairs: readonly Pair[],
  mapping: Mapping,
  models: readonly Model[],
): ImageResult[] {
  const matched = new Set(pairs.flatMap(({ a, b }) => [a, b]));
  const placed = new Map<number, ImageResult>();
  for (const [model, { images, points }] of models.entries())
    for (const image of images) {
      const errors = [...reprojectionErrors(image, points).values()];
      const errorPx = errors.reduce((sum, error) => sum + error, 0) / (errors.length || 1);
      placed.set(image.id - 1, { name: image.name, model, points: errors.length, errorPx });
    }
  return views.map(
    (view, i) =>
      placed.get(i) ?? {
        name: view.name,
        model: null,
        points: 0,
        errorPx: null,
        reason: reasonFor(i, view, matched.has(i), mapping),
      },
  );
}

/** Why there is no model at all. */
export function failureOf(images: readonly ImageResult[]): string {
  const count = (reason: string): number => images.filter((image) => image.reason === reason).length;
  if (images.length < 2)
    return `A reconstruction needs at least two images, and there ${images.length === 1 ? 'is one' : 'are none'}.`;
  if (count(REASONS.panorama) > 0 && count(REASONS.panorama) >= count(REASONS.loose))
    return 'The images were taken from one spot. That is a panorama, which shows no depth: move the camera between photographs.';
  if (count(REASONS.alone) + count(REASONS.bare) === images.length)
    return 'No two of the images share a scene. Use views that overlap more.';
  return 'No three of the images see enough of the same points from different places. Use views that overlap more, each a step to the side of the last.';
}

export function notPlacedWarning(images: readonly ImageResult[]): ReconstructionWarning[] {
  const left = images.filter(({ model }) => model === null).length;
  const message = `${left} of the ${images.length} images ${left === 1 ? 'was' : 'were'} not placed. Each has its reason.`;
  return left > 0 ? [{ code: 'images-not-placed', message }] : [];
}

/** `focalDeviations` are relative. */
export function warningsOf(
  images: readonly ImageResult[],
  models: readonly Model[],
  focalDeviations: readonly number[],
): ReconstructionWarning[] {
  const warnings = models.length > 0 ? notPlacedWarning(images) : [];
  if (models.length > 1) {
    const sizes = models.map((model) => model.images.length).join(', ');
    const message = `The images make ${models.length} separate models, of ${sizes} images. If they show one scene, add images that join the parts.`;
    warnings.push({ code: 'separate-scenes', message });
  }
  if (focalDeviations.some((deviation) => !(deviation < TUNING.lens.open))) {
    const message =
      'The views leave the focal length open, as two views do, or a camera that moves straight ahead or never turns. So the scene may be stretched along the line of sight. Give the calibration, or add views that turn.';
    warnings.push({ code: 'focal-unobservable', message });
  }
  return warnings;
}
