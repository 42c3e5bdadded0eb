/** Several cameras on one body. Each looks another way, and they stand about a tenth of the scene's depth apart. */
import type { Matrix3, Pose, Vector3 } from '@geom/geometry/models.ts';
import {
  apply,
  applyTransposed,
  halfTurnAbout,
  identity,
  plus,
  product,
  rotationAbout,
  scaled,
} from '@geom/geometry/vectors.ts';
import { worldRotation } from './absolute.ts';
import type { Random } from './random.ts';
import { cloudSurface, planeSurface, type Recipe, type SceneOptions, sceneDepth, slantedNormal } from './rig.ts';
import { pixelOf, randomPixel, randomView, rayThrough, type View } from './view.ts';

const CAMERAS = 4;
/** Neighbours share a part of their views, and a plane ahead is seen by all. */
const YAW_STEP = 0.45;

interface MountedCamera extends Pose {
  view: View;
}

function mountCameras(random: Random, scale: number, { rigCameras = CAMERAS }: SceneOptions): MountedCamera[] {
  return Array.from({ length: rigCameras }, (_, i) => ({
    view: randomView(random, 'calibrated', 0.7),
    R: product(rotationAbout(random.direction(), 0.1), rotationAbout([0, 1, 0], YAW_STEP * (i - (rigCameras - 1) / 2))),
    t: scaled(random.direction(), scale * sceneDepth * random.between(0.05, 0.12)),
  }));
}

/** A pixel of one of the cameras, and its point in the rig's frame. */
function sighter(random: Random, cameras: MountedCamera[], scale: number, { structure }: SceneOptions) {
  const surface =
    structure === 'planar'
      ? planeSurface(slantedNormal(random))
      : cloudSurface(random, sceneDepth, structure === 'distant');
  return (row: number): { index: number; pixel: [number, number]; point: Vector3 } | null => {
    const index = random.pick([...cameras.keys()]);
    const { view, R, t } = cameras[index];
    const pixel = randomPixel(random, view);
    const [centre, ray] = [applyTransposed(R, scaled(t, -1 / scale)), applyTransposed(R, rayThrough(view, pixel))];
    const reach = surface(centre, ray, row);
    return reach === null ? null : { index, pixel, point: scaled(plus(centre, ray, reach), scale) };
  };
}

const settingOf = (cameras: MountedCamera[]): { camera: string; R: Matrix3; t: Vector3 }[] =>
  cameras.map(({ view, R, t }) => ({ camera: view.setting, R, t }));

export const rigInWorld: Recipe = (random, options) => {
  const { worldScale = 1, worldOffset = [0, 0, 0] } = options;
  const cameras = mountCameras(random, worldScale, options);
  const sight = sighter(random, cameras, worldScale, options);
  const R = worldRotation(random, options);
  const worldOrigin = scaled(plus([0, 0, sceneDepth], random.direction(), 2), worldScale);
  return {
    settings: { rig: settingOf(cameras) },
    truth: { R, t: plus(worldOrigin, apply(R, worldOffset), -1) },
    images: [cameras[0].view],
    depth: sceneDepth * worldScale,
    pixelColumns: [1, 2],
    observe(row) {
      const seen = sight(row);
      return (
        seen && [seen.index, ...seen.pixel, ...plus(worldOffset, applyTransposed(R, plus(seen.point, worldOrigin, -1)))]
      );
    },
    spoil: (match) => void match.splice(1, 2, ...randomPixel(random, cameras[match[0]].view)),
  };
};

/** The same, with a calibration whose lengths are in another unit. */
export const rigOfUnknownScale: Recipe = (random, options) => {
  const scene = rigInWorld(random, options);
  const scale = 2 ** random.within(2);
  const rig = (scene.settings.rig as ReturnType<typeof settingOf>).map((camera) => ({
    ...camera,
    t: scaled(camera.t, 1 / scale),
  }));
  return {
    ...scene,
    settings: { rig },
    truth: { ...scene.truth, scale },
    // One camera alone says nothing of the scale, so the first two matches are in different ones.
    observe(row) {
      const match = scene.observe(row);
      return match && (row > 1 || rig.length === 1 || match[0] % 2 === row) ? match : null;
    },
  };
};

/** A half turn is a roll, so that the cameras still face the scene. */
function rigRotation(random: Random, { rotation = 'general' }: SceneOptions): Matrix3 {
  if (rotation === 'identity') return identity();
  if (rotation === 'near-identity') return random.slightRotation();
  if (rotation === 'half-turn') return halfTurnAbout(random.tiltedFromZ(random.between(0, 0.2)));
  return rotationAbout(random.direction(), random.between(0.2, 0.7));
}

export const movingRig: Recipe = (random, options) => {
  const { worldScale = 1, rigMatches = 'any' } = options;
  const cameras = mountCameras(random, worldScale, options);
  const sight = sighter(random, cameras, worldScale, options);
  const R = rigRotation(random, options);
  const t = scaled(random.direction(), worldScale * sceneDepth * random.between(0.1, 0.3));
  return {
    settings: { rig: settingOf(cameras) },
    truth: { R, t },
    images: [cameras[0].view, cameras[0].view],
    depth: sceneDepth * worldScale,
    anchor: [0, 0, 0],
    pixelColumns: [1, 2, 4, 5],
    observe(row) {
      const seen = sight(row);
      if (!seen) return null;
      const index = rigMatches === 'same-camera' ? seen.index : random.pick([...cameras.keys()]);
      const later = cameras[index];
      const pixel = pixelOf(later.view, plus(apply(later.R, plus(apply(R, seen.point), t)), later.t));
      return pixel && [seen.index, ...seen.pixel, index, ...pixel];
    },
    spoil: (match) => void match.splice(4, 2, ...randomPixel(random, cameras[match[3]].view)),
  };
};
