import { median } from '@geom/geometry/median.ts';
import { apply, rotationAbout } from '@geom/geometry/vectors.ts';
import { estimate } from '@geom/ransac';
import { Random } from '@geom/scenes/random.ts';
import { describe, expect, test } from 'vitest';
import { sceneOf, seeds, solved } from './scenes.ts';

test.each([
  ['up2p', 'p3p'],
  ['e3-gravity', 'e5'],
])('with gravity half a degree off, %s is as accurate as %s, and does not warn', (id, plain) => {
  const [results, others] = [id, plain].map((problem) =>
    seeds(30).map((seed) => solved(problem, sceneOf(id, { seed }))),
  );
  expect(results.flatMap(({ codes }) => codes)).toEqual([]);
  const [error, otherError] = [results, others].map((all) => median(all.map(({ distance }) => distance)));
  expect(error).toBeLessThan(1.1 * otherError);
});

describe('the pose follows the rows, with a warning, where gravity is', () => {
  const expectFoundOut = (result) => {
    expect(result.codes).toEqual(['prior-contradicted']);
    expect(result.distance).toBeLessThan(0.02);
  };

  test.each([5, 30, 180])('%i° off for up2p', (gravityErrorDeg) => {
    for (const seed of seeds(8)) {
      const result = solved('up2p', sceneOf('up2p', { seed, gravityErrorDeg, outlierShare: 0.5 }));
      expectFoundOut(result);
      expect(Number(/gravity ([\d.]+)°/.exec(result.warnings[0].message)[1])).toBeCloseTo(gravityErrorDeg, 0);
    }
  });

  test.each([5, 30, 180])('%i° off in one camera of e3-gravity', (gravityErrorDeg) => {
    for (const seed of seeds(8)) {
      const { gravity2 } = sceneOf('e3-gravity', { seed, gravityErrorDeg }).settings;
      expectFoundOut(solved('e3-gravity', sceneOf('e3-gravity', { seed }), { gravity2 }));
    }
  });
});

test('a gravity 5° off is no surprise if gravityNoise says so', () => {
  expect(solved('up2p', sceneOf('up2p', { gravityErrorDeg: 5 }), { gravityNoise: 4 }).codes).toEqual([]);
});

test('gravity may have any length, and point anywhere in the world', () => {
  const scene = sceneOf('up2p', { noisePx: 0 });
  const worldGravity = [0, 9.81, 0];
  const gravity = apply(scene.truth.R, worldGravity).join(' ');
  expect(solved('up2p', scene, { gravity, worldGravity })).toMatchObject({ codes: [], distance: expect.closeTo(0, 8) });
});

describe('for up2p, points in a line', () => {
  const R = rotationAbout([1, 0, 0], Math.PI / 2);
  const options = { camera: 'PINHOLE 1920 1080 1500 1500 960 540', gravity: [0, 1, 0], maxIterations: 3000 };
  const lineAlong = (along) => {
    const random = new Random('line');
    return seeds(60).map((i) => {
      const X = [0.5, 6, 0].map((start, axis) => start + along[axis] * (i / 30 - 1));
      const [x, y, z] = apply(R, X);
      return [960 + (1500 * x) / z + 0.5 * random.normal(), 540 + (1500 * y) / z + 0.5 * random.normal(), ...X];
    });
  };

  test('give the pose that gravity asks for, with a warning', () => {
    const { model, warnings } = estimate('up2p', lineAlong([2, 1, 0.5]), options);
    expect(warnings).toMatchObject([{ code: 'weak-geometry', message: expect.stringMatching(/only gravity/) }]);
    expect(model.R.flat()).toEqual(R.flat().map((value) => expect.closeTo(value, 2)));
  });

  test('give none if the line is vertical', () => {
    expect(estimate('up2p', lineAlong([0, 0, 1.5]), options).reason).toMatch(/in a line/);
  });
});

test.each([
  ['up2p', { gravity: undefined }, 'gravity'],
  ['up2p', { gravity: [0, 0, 0] }, 'gravity'],
  ['up2p', { worldGravity: '0 1' }, 'worldGravity'],
  ['e3-gravity', { gravity2: [0, Number.NaN, 1] }, 'gravity2'],
  ['e3-gravity', { gravityNoise: 0 }, 'gravityNoise'],
])('%s refuses %j by name', (id, options, option) => {
  expect(() => solved(id, sceneOf(id), options)).toThrow(expect.objectContaining({ code: 'invalid-argument', option }));
});

test.each(['e3-gravity', 'e3-depth'])('the priors of %s tell the two poses of a plane apart', (id) => {
  const scenes = seeds(20).map((seed) => sceneOf(id, { seed, structure: 'planar' }));
  const results = scenes.map((scene) => solved(id, scene));
  const ofPixels = scenes.map((scene) =>
    solved('e5', { ...scene, matches: scene.matches.map((row) => row.slice(0, 4)) }),
  );
  const [warned, warnedOfPixels] = [results, ofPixels].map((all) => all.filter(({ codes }) => codes.length > 0).length);
  expect(results.filter(({ distance, codes }) => distance > 0.05 && codes.length === 0)).toEqual([]);
  expect(warned).toBeLessThan(warnedOfPixels / 2);
});

test.each(['up2p', 'e3-gravity'])('the gravity of a real accelerometer, 2° off, is not blamed by %s', (id) => {
  expect(seeds(20).flatMap((seed) => solved(id, sceneOf(id, { seed, gravityErrorDeg: 2 })).codes)).toEqual([]);
});
