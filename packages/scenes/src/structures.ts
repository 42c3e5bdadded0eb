/** Matches with a structure that misleads a plain RANSAC: walls, façades, ledges and decoys. All cameras have one calibration. */
import type { Pose, Vector3 } from '@geom/geometry/models.ts';
import { apply, applyTransposed, plus, rotationAbout, scaled, unit } from '@geom/geometry/vectors.ts';
import type { Random } from './random.ts';

export const CAMERA = 'PINHOLE 1920 1080 1400 1400 960 540';

type Pixel = [number, number];
/** The depth of a surface along a ray (x, y, 1). */
type Surface = (ray: Vector3) => number;

const times = <T>(count: number, make: () => T): T[] => Array.from({ length: count }, make);
const rayOf = ([u, v]: Pixel): Vector3 => [(u - 960) / 1400, (v - 540) / 1400, 1];
const pixelOf = ([x, y, z]: Vector3): Pixel => [960 + (1400 * x) / z, 540 + (1400 * y) / z];

export const anywhere = (random: Random): Pixel => [random.between(0, 1920), random.between(0, 1080)];

/** A source of pixels within `radius` of one place. */
export function cluster(random: Random, radius: number): () => Pixel {
  const [u, v] = [random.between(300, 1600), random.between(250, 800)];
  return () => [u + random.within(radius), v + random.within(radius)];
}

export const outliers = (random: Random, count: number): number[][] =>
  times(count, () => [...anywhere(random), ...anywhere(random)]);

/** Mostly a step sideways. */
export function motion(random: Random): Pose {
  const R = rotationAbout(random.direction(), random.between(0.08, 0.2));
  return { R, t: unit([random.pick([-1, 1]), random.within(0.6), random.within(0.5)]) };
}

export function wallOf(random: Random): Surface {
  const slope = [random.within(0.5), random.within(0.3)];
  return ([x, y]) => 8 / (1 - slope[0] * x - slope[1] * y);
}

/**
 * Matches of the points that the first camera sees at `pixel()`, on `surface`. `moved` may put another point in the place
 * of each for the second camera, as a match to the wrong window does.
 */
export function observed(
  random: Random,
  { R, t }: Pose,
  count: number,
  pixel: () => Pixel,
  surface: Surface,
  { noise = () => 0.5 * random.normal(), moved = (point: Vector3) => point } = {},
): number[][] {
  const matches: number[][] = [];
  while (matches.length < count) {
    const first = pixel();
    const ray = rayOf(first);
    const match = [...first, ...pixelOf(plus(t, apply(R, moved(scaled(ray, surface(ray))))))];
    if (Math.abs(match[2] - 960) < 1500 && Math.abs(match[3] - 540) < 1100)
      matches.push(match.map((value) => value + noise()));
  }
  return matches;
}

/** Pixels with their world points, at depths from 5 to 15. */
export function located(random: Random, { R, t }: Pose, count: number, pixel: () => Pixel, noisePx = 0.5): number[][] {
  return times(count, () => {
    const seen = pixel();
    const point = applyTransposed(R, plus(scaled(rayOf(seen), random.between(5, 15)), t, -1));
    return [...seen.map((value) => value + noisePx * random.normal()), ...point];
  });
}

export interface WallCounts {
  readonly on: number;
  readonly off: number;
  readonly wrong: number;
  /** Matches to a window that is up to three places along the wall. */
  readonly wrongWindows?: number;
}

/** The matches on a wall, then those in front of it, then the wrong ones. */
export function wallScene(
  random: Random,
  { on, off, wrong, wrongWindows = 0 }: WallCounts,
): { matches: number[][]; truth: Pose } {
  const [truth, wall] = [motion(random), wallOf(random)];
  const pixel = (): Pixel => anywhere(random);
  const onWall = (ray: Vector3): Vector3 => scaled(ray, wall(ray));
  const along = unit(plus(onWall([0.1, 0, 1]), onWall([0, 0, 1]), -1));
  const moved = (point: Vector3): Vector3 => plus(point, along, 1.5 * random.pick([-3, -2, -1, 1, 2, 3]));
  const matches = [
    ...observed(random, truth, on, pixel, wall),
    ...observed(random, truth, off, pixel, (ray) => wall(ray) * random.between(0.5, 0.85)),
    ...observed(random, truth, wrongWindows, pixel, wall, { moved }),
    ...outliers(random, wrong),
  ];
  return { matches, truth };
}

/** A wall's matches, then those of a ledge along its foot that stands out by the share `relief` of its depth, and then 100 wrong ones. */
export function ledgeScene(
  random: Random,
  onWall: number,
  onLedge: number,
  relief: number,
  noisePx = 0.35,
): number[][] {
  const [pose, wall] = [motion(random), wallOf(random)];
  const between = (top: number, bottom: number) => (): Pixel => [random.between(0, 1920), random.between(top, bottom)];
  const noise = (): number => noisePx * random.normal();
  return [
    ...observed(random, pose, onWall, between(0, 800), wall, { noise }),
    ...observed(random, pose, onLedge, between(800, 1080), (ray) => (1 - relief) * wall(ray), { noise }),
    ...outliers(random, 100),
  ];
}

/**
 * A camera that drives ahead and turns a little, towards points of which many are far away. Like a real one, its principal
 * point is not quite the centre, and its lens bends a little.
 */
export function roadScene(random: Random, count: number): number[][] {
  const pose: Pose = { R: rotationAbout([0, 1, 0], 0.03), t: unit([0.02, 0.01, -1]) };
  const nearHorizon = (): Pixel => [random.between(0, 1920), random.between(340, 740)];
  const depth = (): number => 10 ** random.between(0.8, 3);
  const seen = (u: number, v: number): Pixel => {
    const [x, y] = [u - 985, v - 546];
    const gain = 1 + 4e-9 * (x * x + y * y);
    return [960 + gain * x, 540 + gain * y];
  };
  const matches = observed(random, pose, count, nearHorizon, depth, { noise: () => 0.2 * random.normal() });
  return matches.map(([u1, v1, u2, v2]) => [...seen(u1, v1), ...seen(u2, v2)]);
}

/** A stereo rig moves before a wall. Each camera is matched to each, in one patch of the wall and in a few points off it. */
export function stereoPatchScene(
  random: Random,
  { on, off, wrong }: WallCounts,
): { matches: number[][]; rig: (Pose & { camera: string })[]; truth: Pose } {
  const [truth, wall, patch] = [motion(random), wallOf(random), cluster(random, 200)];
  const rig = [0, -0.1].map((x) => ({ camera: CAMERA, R: rotationAbout([0, 0, 1], 0), t: [x, 0, 0] as Vector3 }));
  const nearer = (): number => random.between(4, 7);
  const matches = rig.flatMap((first, cam1) =>
    rig.flatMap((second, cam2) => {
      const pose = { R: truth.R, t: plus(plus(truth.t, second.t), apply(truth.R, first.t), -1) };
      return [
        ...observed(random, pose, on, patch, wall),
        ...observed(random, pose, off, () => anywhere(random), nearer),
        ...outliers(random, wrong),
      ].map(([x1, y1, x2, y2]) => [cam1, x1, y1, cam2, x2, y2]);
    }),
  );
  return { matches, rig, truth };
}
