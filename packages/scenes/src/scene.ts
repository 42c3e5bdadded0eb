import { GeomError } from '@geom/core/errors.ts';
import type { AnyModel, Vector3 } from '@geom/geometry/models.ts';
import type { ProblemId, Settings } from '@geom/problems/catalogue.ts';
import { absolute } from './absolute.ts';
import { planeMap, planeMotion } from './affine.ts';
import { movingRig, rigInWorld, rigOfUnknownScale } from './camera-rig.ts';
import { clouds } from './clouds.ts';
import { withDepths } from './depths.ts';
import { withGravities, withGravity } from './gravity.ts';
import { Random } from './random.ts';
import type { ImageSize, Recipe, Rig, SceneOptions } from './rig.ts';
import { satelliteRig } from './satellite.ts';
import { withSegments } from './segments.ts';
import { twoView } from './two-view.ts';
import { randomPixel } from './view.ts';

export type { SceneOptions } from './rig.ts';

export interface Scene {
  matches: number[][];
  settings: Settings;
  /** Every field of the problem's model, and the true pose and focal lengths. Without parallax, no `E` or `F`. */
  truth: AnyModel;
  /** The rows that are not outliers, ascending. */
  inliers: number[];
  images: ImageSize[];
  /** The distance from the camera to the middle of the scene, in the units of `t`. */
  depth: number;
  anchor?: Vector3;
}

const recipes: Record<ProblemId, Recipe> = {
  e5: twoView({ first: 'calibrated', second: 'calibrated' }),
  f7: twoView({ first: 'uncalibrated', second: 'uncalibrated' }),
  h4: twoView({ first: 'uncalibrated', second: 'uncalibrated', presumes: { structure: 'planar' } }),
  'f+l8': twoView({ first: 'uncalibrated', second: 'distorted' }),
  'l+f+l9': twoView({ first: 'distorted', second: 'distorted' }),
  'e+f6': twoView({ first: 'calibrated', second: 'uncalibrated' }),
  'f+e+f6': twoView({ first: 'uncalibrated', second: 'same' }),
  'e+fl7': twoView({ first: 'calibrated', second: 'distorted' }),
  'e+fl7-elim': twoView({ first: 'calibrated', second: 'distorted' }),
  stitch3: twoView({ first: 'distorted', second: 'same', presumes: { motion: 'none' } }),
  p3p: absolute({ view: 'calibrated' }),
  'pnp-hesch': absolute({ view: 'calibrated' }),
  'pnp-cayley': absolute({ view: 'calibrated' }),
  p4pf: absolute({ view: 'uncalibrated' }),
  p4pfr: absolute({ view: 'distorted' }),
  rolling5: absolute({ view: 'calibrated', effect: 'rolling-shutter' }),
  refractive5: absolute({ view: 'calibrated', effect: 'refraction' }),
  quiver3: absolute({ view: 'uncalibrated', effect: 'directions' }),
  up2p: withGravity(absolute({ view: 'calibrated' })),
  'f1+e+f2': twoView({ first: 'uncalibrated', second: 'uncalibrated' }),
  'fl+e+fl': twoView({ first: 'distorted', second: 'same' }),
  rotation2: twoView({ first: 'calibrated', second: 'calibrated', presumes: { motion: 'none' } }),
  shift1: planeMotion('shift'),
  rigid2: planeMotion('rigid'),
  similarity2: planeMap('similarity'),
  affine3: planeMap('affine'),
  'e3-gravity': withGravities(twoView({ first: 'calibrated', second: 'calibrated' })),
  pnpl: withSegments(absolute({ view: 'calibrated' })),
  gp3p: rigInWorld,
  gp4ps: rigOfUnknownScale,
  ge6: movingRig,
  rigid3: clouds('rigid'),
  sim3: clouds('similarity'),
  'e3-depth': withDepths(twoView({ first: 'calibrated', second: 'calibrated' })),
  satellite: satelliteRig,
};

export const sceneProblemIds: readonly ProblemId[] = Object.keys(recipes) as ProblemId[];

/** Cameras that miss this many points in a row share too little of the scene, and are placed anew. */
const maxMisses = 500;
const maxPlacements = 100;

/** A random scene for a problem, by forward projection. The same options give the same scene. */
export function makeScene(id: ProblemId, options: SceneOptions): Scene {
  const random = new Random(`${id} ${options.seed}`);
  for (let placement = 0; placement < maxPlacements; placement++) {
    const rig = recipes[id](random, options);
    const matches = observeRows(rig, options.rows);
    if (!matches) continue;

    const { settings, truth, depth, anchor } = rig;
    const images = rig.images.map(({ width, height }) => ({ width, height }));
    const inliers = plantOutliers(random, matches, rig, options.outlierShare ?? 0);
    if (options.noisePx) addNoise(random, matches, rig, options.noisePx);
    return { matches, settings, truth, inliers, images, depth, anchor };
  }
  throw new GeomError('invalid-argument', `The cameras of ${id} see no common points with ${JSON.stringify(options)}.`);
}

function observeRows(rig: Rig, count: number): number[][] | null {
  const matches: number[][] = [];
  let misses = 0;
  while (matches.length < count && misses < maxMisses) {
    const match = rig.observe(matches.length);
    if (match) matches.push(match);
    misses = match ? 0 : misses + 1;
  }
  return matches.length < count ? null : matches;
}

/** Spoils exactly the asked share of the rows, by selection sampling, and returns the others. */
function plantOutliers(random: Random, matches: number[][], { images, truth, spoil }: Rig, share: number): number[] {
  const inliers: number[] = [];
  const lastImage = images.length - 1;
  let remaining = Math.round(share * matches.length);
  matches.forEach((match, row) => {
    if (remaining > 0 && random.chance(remaining / (matches.length - row))) {
      if (spoil) spoil(match);
      else match.splice(2 * lastImage, 2, ...randomPixel(random, images[lastImage]));
      if (truth.points) truth.points[row] = null;
      remaining--;
    } else {
      inliers.push(row);
    }
  });
  return inliers;
}

function addNoise(random: Random, matches: number[][], { images, pixelColumns, disturb }: Rig, noisePx: number): void {
  const columns = pixelColumns ?? images.flatMap((_, image) => [2 * image, 2 * image + 1]);
  for (const match of matches) for (const column of columns) match[column] += noisePx * random.normal();
  for (const match of matches) disturb?.(match, noisePx);
}
