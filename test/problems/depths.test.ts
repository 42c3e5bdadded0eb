import { Random } from '@geom/scenes/random.ts';
import { expect, test } from 'vitest';
import { sceneOf, seeds, solved } from './scenes.ts';

const withDepths = (scene, change) => ({
  ...scene,
  matches: scene.matches.map((match, row) => [
    ...match.slice(0, 4),
    ...match.slice(4).map((depth, image) => change(depth, row, image)),
  ]),
});

test.each([
  ['up to ten times off', (depth, random) => depth * 10 ** random.within(1)],
  ['those of the background', (depth, random) => depth * random.between(1.5, 3)],
  ['twice too large', (depth) => 2 * depth],
  ['holes', (_, random) => random.pick([0, -1, Number.NaN, Infinity])],
])('depths of which a quarter are %s cost no match its place, nor the pose its accuracy', (name, spoil) => {
  for (const seed of seeds(5)) {
    const random = new Random(`${name} ${seed}`);
    const scene = sceneOf('e3-depth', { seed });
    const result = solved(
      'e3-depth',
      withDepths(scene, (depth) => (random.chance(0.25) ? spoil(depth, random) : depth)),
    );
    expect(result.codes).toEqual([]);
    expect(result.distance).toBeLessThan(0.03);
    expect(scene.inliers.filter((row) => !result.inliers.includes(row)).length).toBeLessThan(3);
  }
});

test('a row’s error is that of e5', () => {
  const scene = sceneOf('e3-depth', { noisePx: 0 });
  const pixels = { ...scene, matches: scene.matches.map((match) => match.slice(0, 4)) };
  const expected = solved('e5', pixels, { includeErrors: true }).errorsPx;
  expect(solved('e3-depth', scene, { includeErrors: true }).errorsPx).toEqual(
    expected.map((error) => (error === null ? null : expect.closeTo(error, 2))),
  );
});

test.each([1e-4, 1e6])('the first depths may be in a unit %d times the second’s', (factor) => {
  const scene = sceneOf('e3-depth');
  const { model } = solved(
    'e3-depth',
    withDepths(scene, (depth, _, image) => (image === 0 ? factor * depth : depth)),
  );
  const usual = solved('e3-depth', scene).model;
  expect([model.scale, ...model.t].map((value) => value / factor)).toEqual(
    [usual.scale, ...usual.t].map((value) => expect.closeTo(value, 2)),
  );
});

test.each([
  ['disparities', (depth) => 1 / depth, 'prior-contradicted'],
  ['all holes', () => 0, 'scale-unobservable'],
  ['all holes in the second image', (depth, _, image) => (image === 0 ? depth : Number.NaN), 'scale-unobservable'],
])('depths that are %s get a warning, and R follows the matches', (_, change, code) => {
  const scene = sceneOf('e3-depth');
  const { codes, model } = solved('e3-depth', withDepths(scene, change));
  expect(codes).toEqual([code]);
  expect(model.R.flat()).toEqual(scene.truth.R.flat().map((value) => expect.closeTo(value, 2)));
});

test('a camera that only turned gets a warning', () => {
  expect(solved('e3-depth', sceneOf('e3-depth', { motion: 'none' })).codes).toContain('pure-rotation');
});

test.each([
  ['an offset', (depth) => depth + 1],
  ['a bias that grows with the depth', (depth) => depth ** 1.1],
])('depths with %s, which all matches share, do not outvote the pixels', (_, change) => {
  const errors = seeds(10).map((seed) => {
    const scene = withDepths(sceneOf('e3-depth', { seed, noisePx: 1 }), change);
    const pixels = { ...scene, matches: scene.matches.map((match) => match.slice(0, 4)) };
    const offBy = ({ model }) => Math.hypot(...model.R.flat().map((value, i) => value - scene.truth.R.flat()[i]));
    return [offBy(solved('e3-depth', scene)), offBy(solved('e5', pixels))];
  });
  const [withDepth, without] = [0, 1].map((i) => errors.reduce((sum, pair) => sum + pair[i], 0));
  expect(withDepth).toBeLessThan(1.15 * without);
});
