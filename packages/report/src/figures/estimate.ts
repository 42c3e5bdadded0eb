import type { AnyModel, Vector3 } from '@geom/geometry/models.ts';
import { type ColumnInfo, descriptions, type Settings } from '@geom/problems/catalogue.ts';
import type { EstimateResult, Stats, Warning } from '@geom/ransac/result.ts';
import { type EpipolarPair, epipolarPairs } from './epipolar.ts';
import { type Fact, modelFacts } from './facts.ts';
import { type Frame, frameOf } from './frames.ts';
import { errorHistogram, type Histogram } from './histogram.ts';
import { givenCameras, lensesOf, type Pixel } from './lenses.ts';
import { createReprojector, type Observation } from './reprojection.ts';
import { decimalsFor, rowShapeOf } from './rows.ts';
import { type Space, spaceOf, spaceOfPoints } from './space.ts';
import { thin } from './thin.ts';
import { type Warp, warpOf } from './warp.ts';

export interface EstimateReport {
  title: string;
  /** Made with `includeErrors`. */
  result: EstimateResult;
  /** Flat, in the problem's column order, with NaN in skipped rows. */
  matches: Float64Array;
  settings: Settings;
  /** Data URLs. */
  images?: { image1?: string; image2?: string };
}

export interface DrawnMatch {
  row: number;
  pixels: Pixel[];
  errorPx: number | null;
  /** Of an inlier, for a model that predicts points: `null` in an image where it does not. */
  reprojected?: (Pixel | null)[];
}

/** All that the views draw of an estimate. Its size does not grow with the number of rows. */
export interface EstimateFigures {
  problem: string;
  /** Why there is no model. */
  failure?: string;
  stats: Stats;
  warnings: Warning[];
  notes: string[];
  frames: Frame[];
  inlierCount: number;
  outlierCount: number;
  inliers: DrawnMatch[];
  outliers: DrawnMatch[];
  facts: Fact[];
  epipolar: EpipolarPair[];
  histogram: Histogram | null;
  space: Space | null;
  warp?: Warp | null;
}

/** Of inliers, and of outliers. */
const maxDrawnRows = 1500;

export function estimateFigures({ result, matches, settings, images }: Omit<EstimateReport, 'title'>): EstimateFigures {
  const description = descriptions[result.problem];
  const { columns } = description;
  const shape = rowShapeOf(columns);
  // A rig's cameras share the frame of each time, which then has no size.
  const cameras = shape.isRig ? shape.pixels.map(() => undefined) : givenCameras(settings, shape.pixels.length);
  const observe = (row: number): Observation => {
    const cells = Array.from(matches.subarray(row * shape.width, (row + 1) * shape.width));
    const pixels = shape.pixels.map((start): Pixel => [cells[start], cells[start + 1]]);
    const world = shape.points.map((start) => cells.slice(start, start + 3) as Vector3).at(-1);
    const secondEnd = columns.findIndex(({ role, isOptional }) => role === 'pixel' && isOptional);
    const isLine =
      secondEnd >= 0 && Math.hypot(cells[secondEnd] - pixels[0][0], cells[secondEnd + 1] - pixels[0][1]) > 0;
    return { row, pixels, world, isLine };
  };
  const errorsPx = (result.success && result.errorsPx) || [];
  const drawn = ({ row, pixels }: Observation): DrawnMatch => ({ row, pixels, errorPx: errorsPx[row] ?? null });

  const rows = { inliers: result.inliers, outliers: outlierRows(matches, columns, result.inliers) };
  const inliers = thin(rows.inliers, maxDrawnRows).map(observe);
  const outliers = thin(rows.outliers, maxDrawnRows).map(observe);
  const frames = cameras.map((camera, image) => {
    const pixels = [...inliers, ...outliers].map((observation) => observation.pixels[image]);
    return frameOf(camera, pixels, image === 0 ? images?.image1 : images?.image2);
  });

  const { problem, stats, warnings, notes } = result;
  const common = {
    problem,
    stats,
    warnings,
    notes,
    frames,
    inlierCount: rows.inliers.length,
    outlierCount: rows.outliers.length,
    outliers: outliers.map(drawn),
  };
  if (!result.success) {
    return { ...common, failure: result.reason, inliers: [], facts: [], epipolar: [], histogram: null, space: null };
  }

  const model: AnyModel = result.model;
  const lenses = lensesOf(model, cameras);
  const isRefracted = description.settings.some(({ name }) => name === 'indexRatio');
  const hasLenses = !shape.isRig && shape.kind !== 'alignment';
  const reproject = hasLenses
    ? createReprojector({ model, lenses, settings, isRefracted, imageHeight: cameras[0]?.height || 1 })
    : null;
  const inlierPixels = inliers.map(({ pixels }) => pixels);
  return {
    ...common,
    inliers: inliers.map((observation) => ({ ...drawn(observation), reprojected: reproject?.(observation) })),
    facts: modelFacts(result, shape, decimalsFor(matches, result, shape)),
    epipolar: reproject || !hasLenses ? [] : epipolarPairs(model, lenses, frames, inlierPixels),
    histogram: result.errorsPx ? errorHistogram(result.errorsPx, rows, stats.thresholdPx) : null,
    space: hasLenses
      ? spaceOf(model, lenses, frames, inliers, shape.isMetric)
      : spaceOfPoints(inliers, shape.isRig ? model : {}),
    warp: hasLenses ? warpOf(model, lenses, frames, inlierPixels[0]?.[0]) : null,
  };
}

/** The rows that are neither inliers nor skipped. */
function outlierRows(matches: Float64Array, columns: readonly ColumnInfo[], inliers: number[]): number[] {
  const excluded = new Uint8Array(matches.length / columns.length);
  for (const row of inliers) excluded[row] = 1;
  matches.forEach((cell, index) => {
    if (Number.isFinite(cell) || columns[index % columns.length].isOptional) return;
    excluded[Math.floor(index / columns.length)] = 1;
  });
  const outliers: number[] = [];
  excluded.forEach((isExcluded, row) => {
    if (!isExcluded) outliers.push(row);
  });
  return outliers;
}
