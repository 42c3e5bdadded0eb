/** What the views of a reconstruction show, as plain data. */
import { intrinsicsOf, toCamera } from '@geom/geometry/camera.ts';
import { median } from '@geom/geometry/median.ts';
import type { Vector3 } from '@geom/geometry/models.ts';
import { centreOf } from '@geom/geometry/pose.ts';
import { applyTransposed, length, plus } from '@geom/geometry/vectors.ts';
import type { Model, Reconstruction } from '@geom/reconstruction';

/** It is moved and scaled so that its middle is the origin, and most of it lies within 1. */
export interface CloudFigure {
  positions: number[];
  /** From 0 to 255. */
  colours: number[];
  /** Each camera's centre, and the four corners of its image a little ahead of that. */
  cameras: { name: string; outline: Vector3[] }[];
}

export type SceneFigures = Pick<Reconstruction, 'reason' | 'images' | 'warnings' | 'notes'> & {
  clouds: CloudFigure[];
  tiles: [label: string, value: string][];
};

const MOST_POINTS = 200_000;
const CAMERA_SIZE = 0.06;
/** The share of the points that the first view holds. */
const SHOWN_SHARE = 0.9;

export function cloudFigure({ images, points, colours }: Omit<Model, 'errorPx'>): CloudFigure {
  const stride = Math.ceil(points.size / MOST_POINTS);
  const shown = [...points].filter((_, i) => i % stride === 0);
  const centres = images.map(({ R, t }) => centreOf(R, t));
  const middleOf = (places: Vector3[]): Vector3 =>
    [0, 1, 2].map((axis) => median(places.map((place) => place[axis])) || 0) as Vector3;
  const middle = middleOf([middleOf(shown.map(([, point]) => point)), middleOf(centres)]);
  const distanceOf = (place: Vector3): number => length(plus(place, middle, -1));
  const distances = shown.map(([, point]) => distanceOf(point)).sort((a, b) => a - b);
  const radius = Math.max(distances[Math.floor(SHOWN_SHARE * distances.length)] ?? 0, ...centres.map(distanceOf)) || 1;
  const fitted = (place: Vector3): Vector3 =>
    place.map((value, axis) => Number(((value - middle[axis]) / radius).toFixed(4))) as Vector3;
  const cameras = images.map(({ name, camera: text, R }, i) => {
    const camera = toCamera(text, 'camera');
    const { fx, fy } = intrinsicsOf(camera);
    const [x, y] = [camera.width / 2 / fx, camera.height / 2 / fy];
    const corners: Vector3[] = [
      [-x, -y, 1],
      [x, -y, 1],
      [x, y, 1],
      [-x, y, 1],
    ];
    const ahead = corners.map((ray) => plus(centres[i], applyTransposed(R, ray), (CAMERA_SIZE * radius) / length(ray)));
    return { name, outline: [centres[i], ...ahead].map(fitted) };
  });
  return {
    positions: shown.flatMap(([, point]) => fitted(point)),
    colours: shown.flatMap(([id]) => colours?.get(id) ?? [200, 200, 200]),
    cameras,
  };
}

/** The main figures of a reconstruction, each with its label. */
export function summaryOf({ models, images }: Reconstruction): [label: string, value: string][] {
  const [main] = models;
  if (!main) return [];
  const placed = images.filter(({ model }) => model !== null);
  const cameras = [...new Set(main.images.map(({ camera }) => camera))];
  const { georeference } = main;
  return [
    ['placed', `${placed.length} of ${images.length} images${models.length > 1 ? `, in ${models.length} models` : ''}`],
    ['points', String(models.reduce((sum, { points }) => sum + points.size, 0))],
    ['mean error', `${main.errorPx.toFixed(2)} px`],
    cameras.length === 1
      ? ['camera', cameras[0].replace(/\d+\.\d+/g, (value) => String(Number(Number(value).toPrecision(5))))]
      : ['cameras', String(cameras.length)],
    [
      'world',
      georeference
        ? `metres east, north and up; ${georeference.errorM.toFixed(2)} m from GPS`
        : 'no scale; z is roughly up',
    ],
  ];
}

export function sceneFigures(result: Reconstruction): SceneFigures {
  const { reason, images, warnings, notes, models } = result;
  return { reason, images, warnings, notes, clouds: models.map(cloudFigure), tiles: summaryOf(result) };
}
