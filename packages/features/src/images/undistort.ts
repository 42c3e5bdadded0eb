import { refuse } from '@geom/geometry/arguments.ts';
import { type CameraInput, formatCamera, intrinsicsOf } from '@geom/geometry/camera.ts';
import { toCalibratedCamera } from '@geom/geometry/inputs.ts';
import { createProjector } from '@geom/geometry/lens.ts';
import type { PixelMap } from '@geom/geometry/pixel-map.ts';
import { checkCameraSize } from '../photographs/format.ts';
import { checkPixels, type Pixels, type Size } from '../pixels.ts';
import { outlineOf } from './outline.ts';
import { remap } from './remap.ts';

export interface Undistorted {
  pixels: Pixels;
  /** A COLMAP `PINHOLE` camera, with its principal point at the image's centre. */
  camera: string;
}

const MOST_ZOOM = 16;
const ZOOM_TOLERANCE = 1e-5;
/** How far rounding may put a pixel's centre outside the centres of the image's outer pixels. */
const SLACK_PX = 1e-6;

function isFilled(toImage: PixelMap, { width, height }: Size): boolean {
  const isWithin = (place: number, side: number): boolean => Math.abs(place - side / 2) <= side / 2 - 0.5 + SLACK_PX;
  return outlineOf({ width, height }, 0.5).every(([x, y]) => {
    const place = toImage(x, y);
    return place !== null && isWithin(place[0], width) && isWithin(place[1], height);
  });
}

/** The least zoom, from 1 up, that `fills`, by bisection. */
function leastZoom(fills: (zoom: number) => boolean): number {
  if (fills(1)) return 1;
  if (!fills(MOST_ZOOM)) refuse('camera', 'has its principal point at the edge of the image, or outside it.');
  let [low, high] = [1, MOST_ZOOM];
  while (high - low > ZOOM_TOLERANCE) {
    const middle = (low + high) / 2;
    if (fills(middle)) high = middle;
    else low = middle;
  }
  return high;
}

/**
 * The image as a centred pinhole camera would have taken it, at the same size. That camera has the same focal lengths,
 * unless they would leave empty edges: they are then just long enough to leave none.
 *
 * @example
 * const { pixels, camera } = undistortImage(photograph, 'SIMPLE_RADIAL 4000 3000 3100 2000 1500 -0.12');
 */
export function undistortImage(pixels: Pixels, camera: CameraInput): Undistorted {
  checkPixels(pixels);
  const { width, height } = pixels;
  const lens = toCalibratedCamera(camera, 'camera');
  checkCameraSize(lens, { name: 'the image', width, height });
  const { fx, fy } = intrinsicsOf(lens);
  const project = createProjector(lens);
  const mapAt =
    (zoom: number): PixelMap =>
    (x, y) =>
      project((x - width / 2) / (zoom * fx), (y - height / 2) / (zoom * fy), 1);

  const zoom = leastZoom((tried) => isFilled(mapAt(tried), pixels));
  return {
    pixels: remap(pixels, mapAt(zoom), pixels),
    camera: formatCamera({ model: 'PINHOLE', width, height, params: [zoom * fx, zoom * fy, width / 2, height / 2] }),
  };
}
