import type { Matrix3 } from '@geom/geometry/models.ts';
import { apply, identity, product, rotationAbout } from '@geom/geometry/vectors.ts';
import type { Random } from './random.ts';
import type { Recipe, Rig, SceneOptions } from './rig.ts';
import { calibration, inverseCalibration, randomPixel, randomView, type View } from './view.ts';

function angleOf(random: Random, { rotation = 'general' }: SceneOptions): number {
  if (rotation === 'general') return random.within(Math.PI);
  return { identity: 0, 'near-identity': 10 ** random.between(-6, -2), 'half-turn': Math.PI }[rotation];
}

/** Two images that overlap about their middles. A similarity turns and scales, and an affine map stretches as well. */
export function planeMap(kind: 'similarity' | 'affine'): Recipe {
  return (random, options) => {
    const [first, second] = [0, 1].map(() => randomView(random, 'uncalibrated', 1));
    const stretch = identity();
    if (kind === 'affine') stretch[0] = [random.between(0.6, 1.5), random.within(0.4), 0];
    const motion: Matrix3 = product(rotationAbout([0, 0, 1], angleOf(random, options)), stretch);
    for (const row of [0, 1]) motion[row][2] = random.within(0.1);
    const H = product(calibration(second), product(motion, inverseCalibration(first)));
    return mappedBy(H, first, second, random);
  };
}

/** Two images at one scale that overlap about their middles. A rigid motion turns, and a shift does not. */
export function planeMotion(kind: 'shift' | 'rigid'): Recipe {
  return (random, options) => {
    const [first, second] = [0, 1].map(() => randomView(random, 'uncalibrated', 1));
    const H = kind === 'rigid' ? rotationAbout([0, 0, 1], angleOf(random, options)) : identity();
    const [x, y] = apply(H, [first.width / 2, first.height / 2, 1]);
    H[0][2] = second.width * (0.5 + random.within(0.1)) - x;
    H[1][2] = second.height * (0.5 + random.within(0.1)) - y;
    return mappedBy(H, first, second, random);
  };
}

function mappedBy(H: Matrix3, first: View, second: View, random: Random): Rig {
  return {
    settings: { camera1: first.setting, camera2: second.setting },
    truth: { H },
    images: [first, second],
    depth: 1,
    observe() {
      const pixel = randomPixel(random, first);
      const [x, y] = apply(H, [...pixel, 1]);
      return x > 0 && x < second.width && y > 0 && y < second.height ? [...pixel, x, y] : null;
    },
  };
}
