/** How each image's pixels are centred and scaled, from its camera or else from its points. */
import { GeomError } from '@geom/core/errors.ts';
import {
  type Camera,
  extentOf,
  hasDistortion,
  hasSize,
  intrinsicsOf,
  isCalibrated,
  toCamera,
} from '@geom/geometry/camera.ts';
import { median } from '@geom/geometry/median.ts';
import type { SettingInfo, SettingValues } from '../definition/settings.ts';
import { distancesFrom, type Probe } from './probe.ts';

/** What a problem must be told about the camera of one image. An `rpc` or a `rig` is a setting of the problem's own. */
export type CameraNeed = 'calibrated' | 'centre' | 'nothing' | 'rpc' | 'rig';

/** Without distortion, the normalised point is ((u − cx) / fx, (v − cy) / fy). */
export interface ImageNormalisation {
  readonly cx: number;
  readonly cy: number;
  readonly fx: number;
  readonly fy: number;
  /** The setting that describes this image. */
  readonly name: 'camera' | 'camera1' | 'camera2';
  /** The camera that the problem reads, and the one that was given whether it is read or not. */
  readonly camera?: Camera;
  readonly given?: Camera;
  /** Whether the camera's lens is taken out of the points. */
  readonly isCalibrated: boolean;
  /** The size of a pixel in the image's coordinates. */
  readonly pixel: number;
}

/** Coordinates within this of zero are calibrated ones, not pixels. */
const CALIBRATED_EXTENT = 5;
/** Their default thresholds are those of a camera with a focal length of 1000 px. */
const CALIBRATED_PIXEL = 1e-3;

export function missingCamera(name: string, need: CameraNeed, why: string): GeomError {
  const form =
    need === 'calibrated'
      ? "a calibrated camera, such as 'PINHOLE 1920 1080 1500 1500 960 540'"
      : "the image's size, such as '1920x1080'";
  return new GeomError('missing-camera', `${name} is missing: ${why}. It takes ${form}.`, { option: name });
}

function byCamera(name: ImageNormalisation['name'], need: CameraNeed, camera: Camera): ImageNormalisation {
  const { cx, cy, fx, fy } = intrinsicsOf(camera);
  if (need === 'calibrated' && !isCalibrated(camera)) {
    throw missingCamera(name, need, 'this problem needs its focal length, and only a size was given');
  }
  const { width, height } = extentOf(camera);
  const halfDiagonal = Math.sqrt(width * width + height * height) / 2;
  const [across, down] = need === 'calibrated' ? [fx, fy] : [halfDiagonal, halfDiagonal];
  const pixel = across < CALIBRATED_EXTENT ? across * CALIBRATED_PIXEL : 1;
  return { name, camera, given: camera, cx, cy, fx: across, fy: down, isCalibrated: need === 'calibrated', pixel };
}

function byPoints(
  name: ImageNormalisation['name'],
  need: CameraNeed,
  points: Probe,
  notes: string[],
  camera?: Camera,
): ImageNormalisation {
  let [least, greatest] = [0, 0];
  for (const coordinates of points) {
    for (let i = 0; i < coordinates.length; i++) {
      least = Math.min(least, coordinates[i]);
      greatest = Math.max(greatest, coordinates[i]);
    }
  }
  const isSmall = Math.max(-least, greatest) <= CALIBRATED_EXTENT;
  // Raw pixels can stray a little below zero, once undistorted.
  const isCentred = greatest > 0 && least < (isSmall ? 0 : -0.05 * greatest);
  const [u0, v0] = need === 'nothing' ? [median(points[0]), median(points[1])] : [0, 0];
  // A problem that needs no camera still uses a given centre to tell a camera that only turned from a planar scene.
  const { cx, cy } = camera && !isCentred && !isSmall ? intrinsicsOf(camera) : { cx: u0, cy: v0 };
  const distances = distancesFrom(points, [cx, cy]);
  const radius = 2 * median(distances);
  let extent = radius || 1;
  for (let i = 0; i < distances.length; i++) extent = Math.max(extent, Math.min(distances[i], 10 * radius));

  if (need !== 'nothing' && points[0].length > 0) {
    if (!isCentred) throw missingCamera(name, need, 'the coordinates look like raw pixels');
    if (need === 'calibrated' && !isSmall)
      throw missingCamera(name, need, 'the coordinates are centred, but not calibrated');
    notes.push(
      `No ${name} was given: its coordinates are taken as ${need === 'calibrated' ? 'calibrated' : 'centred'}.`,
    );
  }
  const scale = need === 'calibrated' ? 1 : extent;
  return {
    name,
    camera: undefined,
    given: camera,
    cx,
    cy,
    fx: scale,
    fy: scale,
    isCalibrated: need === 'calibrated',
    pixel: isSmall ? CALIBRATED_PIXEL : 1,
  };
}

function noteStrayPixels({ name, camera, pixel }: ImageNormalisation, points: Probe, notes: string[]): void {
  if (!camera || !hasSize(camera) || pixel !== 1) return;
  const [u, v] = points;
  let outside = 0;
  for (let i = 0; i < u.length; i++)
    outside += Number(u[i] < 0 || v[i] < 0 || u[i] > camera.width || v[i] > camera.height);
  if (2 * outside <= u.length) return;
  notes.push(
    `Most pixels lie outside the ${camera.width}x${camera.height} image of ${name}: check its size, the order of ` +
      'the columns, and that the coordinates count from the top left corner.',
  );
}

/** A problem that does not take a camera as calibrated does not take its lens out of the pixels either. */
function noteUnusedLens(name: string, camera: Camera, need: CameraNeed, notes: string[]): void {
  if (need === 'calibrated' || !hasDistortion(camera)) return;
  const read = need === 'centre' ? 'reads only its size and its centre' : 'takes the pixels as they are';
  notes.push(`The lens of ${name} is not used: this problem ${read}. A problem for calibrated cameras would use it.`);
}

const hasCameras = (needs: readonly CameraNeed[]): boolean => needs[0] !== 'rpc' && needs[0] !== 'rig';

const CAMERA_HELP = {
  camera1: 'The camera of image 1: a COLMAP camera, `MODEL W H params…`, or a size, `1920x1080`.',
  camera2: 'The camera of image 2.',
  camera: 'The camera of an absolute-pose problem. For two views, it serves each image that has none of its own.',
};

export function cameraSettingsOf(needs: readonly CameraNeed[]): SettingInfo[] {
  if (needs.length === 0 || !hasCameras(needs)) return [];
  const names = needs.length === 1 ? (['camera'] as const) : (['camera1', 'camera2', 'camera'] as const);
  return names.map((name) => ({ name, type: 'camera', help: CAMERA_HELP[name], isOptional: true }));
}

/** A tracker passes the same strings with each frame, and a reconstruction with each pair of its images. */
const parsed = new Map<string, Camera>();
const MOST_PARSED = 1024;

function cameraOf(given: unknown, name: string): Camera {
  if (typeof given !== 'string') return toCamera(given, name);
  if (parsed.size > MOST_PARSED) parsed.clear();
  if (!parsed.has(given)) parsed.set(given, toCamera(given, name));
  return parsed.get(given) as Camera;
}

export function imagesOf(
  needs: readonly CameraNeed[],
  settings: object,
  pointsOf: (image: number) => Probe,
  notes: string[],
): ImageNormalisation[] {
  if (!hasCameras(needs)) return [];
  const { camera: shared, camera1, camera2 } = settings as SettingValues;
  return needs.map((need, image) => {
    const name = needs.length === 1 ? 'camera' : image === 0 ? 'camera1' : 'camera2';
    const given = needs.length === 1 ? (shared ?? camera1) : ((image === 0 ? camera1 : camera2) ?? shared);
    const camera = given === undefined || given === null ? undefined : cameraOf(given, name);
    const points = pointsOf(image);
    const normalisation =
      camera && need !== 'nothing' ? byCamera(name, need, camera) : byPoints(name, need, points, notes, camera);
    noteStrayPixels(normalisation, points, notes);
    if (camera) noteUnusedLens(name, camera, need, notes);
    return normalisation;
  });
}
