/** What a caller gives, and its checked form. */
import { GeomError } from '@geom/core/errors.ts';
import type { Features } from '@geom/features';
import type { Gps } from '@geom/features/photographs/exif.ts';
import { checkCameraSize } from '@geom/features/photographs/format.ts';
import { describeValue, isList, quote, refuse } from '@geom/geometry/arguments.ts';
import type { Camera, CameraInput } from '@geom/geometry/camera.ts';
import { toCalibratedCamera } from '@geom/geometry/inputs.ts';
import { type PointList, toPointList } from '@geom/geometry/point-lists.ts';
import { reconstructionLimits } from './limits.ts';
import { TUNING } from './tuning.ts';

/** One photograph. It needs either `features` or `keypoints`, and `keypoints` need the option `matches`. */
export interface View {
  name: string;
  /** Its size in pixels, as these two or as `size`. `features` have their own. */
  width?: number;
  height?: number;
  size?: { width: number; height: number };
  features?: Features;
  keypoints?: PointList;
  /** A known calibration, which is held. */
  camera?: CameraInput;
  /** A rough focal length in pixels, as from Exif. */
  focal?: number;
  gps?: Gps;
  /** The camera's make and model. Views of different devices never share a lens. */
  device?: string;
  /** Red, green and blue for each keypoint. */
  colours?: ArrayLike<number>;
}

export interface CheckedView extends Pick<View, 'name' | 'features' | 'focal' | 'gps' | 'device' | 'colours'> {
  readonly width: number;
  readonly height: number;
  readonly points: Float64Array;
  readonly camera: Camera | undefined;
  /** What stands for one pixel in the thresholds: more than 1 for a large image. */
  readonly pixel: number;
}

const isPositive = (value: unknown): value is number => Number.isFinite(value) && (value as number) > 0;

function checkView(view: View, at: string, shared: CameraInput | undefined): CheckedView {
  if (typeof view !== 'object' || view === null) refuse(at, `must be an object, and is ${describeValue(view)}.`);
  const { name, features, keypoints, focal, gps, device, colours } = view;
  if (typeof name !== 'string' || name === '') refuse(`${at}.name`, `must be a name, and is ${describeValue(name)}.`);
  if (!features && !keypoints) refuse(at, 'needs features, or keypoints.');
  if (
    features &&
    !(features.descriptors?.length === 128 * features.count && features.scales?.length === features.count)
  )
    refuse(`${at}.features`, 'must be what detectFeatures returns.');
  const { width, height } = view.size ?? (view.width === undefined ? features : view) ?? {};
  if (!isPositive(width) || !isPositive(height)) refuse(at, 'needs a positive width and height.');
  const points = toPointList(features?.points ?? keypoints, 2, `${at}.keypoints`);
  if (!points.every(Number.isFinite)) refuse(`${at}.keypoints`, 'must all be finite.');
  if (focal !== undefined && !isPositive(focal))
    refuse(`${at}.focal`, `must be positive, and is ${describeValue(focal)}.`);
  if (gps && !(Math.abs(gps.latitude) <= 90 && Math.abs(gps.longitude) <= 180 && Number.isFinite(gps.altitude ?? 0)))
    refuse(`${at}.gps`, 'needs a latitude and a longitude in degrees, and may have an altitude in metres.');
  if (colours && 2 * colours.length !== 3 * points.length)
    refuse(`${at}.colours`, 'needs three numbers for each keypoint.');
  const given = view.camera ?? shared;
  const camera = given === undefined ? undefined : toCalibratedCamera(given, view.camera ? `${at}.camera` : 'camera');
  if (camera) checkCameraSize(camera, { name, width, height });
  const pixel = Math.max(1, Math.max(width, height) / TUNING.usualSize);
  return {
    name,
    width,
    height,
    points,
    features,
    focal,
    gps,
    device,
    colours,
    pixel,
    camera: camera && { ...camera, width, height },
  };
}

export function checkViewCount(count: number): void {
  if (count <= reconstructionLimits.views) return;
  const cure = 'Use fewer, such as every second frame of a video, or reconstruct the scene in parts.';
  throw new GeomError('limit-exceeded', `${count} images are past the limit of ${reconstructionLimits.views}. ${cure}`);
}

export function checkKeypointCount(count: number): void {
  if (count <= reconstructionLimits.keypoints) return;
  const cause = `${count} keypoints in all are past the limit of ${reconstructionLimits.keypoints}`;
  throw new GeomError('limit-exceeded', `${cause}. Use fewer images, or fewer features of each.`);
}

export function checkViews(views: readonly View[], camera: CameraInput | undefined): CheckedView[] {
  if (!isList(views)) refuse('views', `must be a list, and is ${describeValue(views)}.`);
  checkViewCount(views.length);
  const checked = Array.from(views, (view, i) => checkView(view, `views[${i}]`, camera));
  const names = new Set<string>();
  for (const { name } of checked) {
    if (names.has(name)) refuse('views', `has the name ${quote(name)} twice.`);
    names.add(name);
  }
  checkKeypointCount(checked.reduce((sum, { points }) => sum + points.length / 2, 0));
  return checked;
}
