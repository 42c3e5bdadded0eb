import { median } from '@geom/geometry/median.ts';
import { expect, test } from 'vitest';
import { sceneOf, seeds, solved } from './scenes.ts';

const priorsOf = ({ truth }, factor) => ({ focalPrior1: factor * truth.focal1, focalPrior2: factor * truth.focal2 });

const critical = [
  ['f1+e+f2', { motion: 'orbit' }],
  ['f1+e+f2', { rotation: 'identity' }],
  ['f+e+f6', { motion: 'orbit' }],
  ['fl+e+fl', { motion: 'orbit' }],
  ['e+f6', { motion: 'forward', rotation: 'identity' }],
  ['stitch3', { rotation: 'identity' }],
];

test.each(critical)('%s with %j warns of an open focal length', (id, options) => {
  for (const seed of seeds(5))
    expect(solved(id, sceneOf(id, { seed, ...options })).codes).toContain('focal-unobservable');
});

test.each(critical)('a prior settles the focal length of %s with %j, and a note says so', (id, options) => {
  const results = seeds(9).map((seed) => {
    const scene = sceneOf(id, { seed, ...options });
    const { model, deviations, notes, codes } = solved(id, scene, priorsOf(scene, 1.02));
    const isCovered = Math.abs(model.focal2 - scene.truth.focal2) < 3 * deviations.focal2;
    return { error: Math.abs(model.focal2 / scene.truth.focal2 - 1), isCovered, note: notes.join(), codes };
  });
  expect(median(results.map(({ error }) => error))).toBeLessThan(0.03);
  expect(results.filter(({ note }) => /It settled/.test(note)).length).toBeGreaterThanOrEqual(7);
  for (const { isCovered, note, codes } of results) {
    expect(note).not.toMatch(/more closely by themselves/);
    expect(codes).not.toContain('focal-unobservable');
    expect(isCovered || codes.includes('prior-contradicted')).toBe(true);
  }
});

const all = ['e+f6', 'e+fl7', 'e+fl7-elim', 'f+e+f6', 'f1+e+f2', 'fl+e+fl', 'stitch3'];

test.each(all)(
  'a prior that is 4% off moves %s no further than the deviations of the two allow, and a note says so',
  (id) => {
    const scene = sceneOf(id, { rows: 600 });
    const { model, notes, codes } = solved(id, scene, priorsOf(scene, 1.04));
    const free = solved(id, scene);
    const variance = (free.deviations.focal2 / free.model.focal2) ** 2;
    const shareOfPrior = variance / (variance + 0.03 ** 2);
    expect(Math.abs(model.focal2 / free.model.focal2 - 1)).toBeLessThan(0.005 + 0.05 * shareOfPrior);
    expect(codes).toEqual([]);
    expect(notes.join()).toMatch(
      /focalPrior2, \d+ px, was used as a prior of 3%. (The matches (fix|moved)|It settled)/,
    );
  },
);

test.each(all.flatMap((id) => [0.7, 2].map((factor) => [id, factor])))(
  'the rows of %s win, with a warning, over a prior of %d times the truth',
  (id, factor) => {
    const scene = sceneOf(id);
    const { model, codes } = solved(id, scene, priorsOf(scene, factor));
    expect(codes).toEqual(['prior-contradicted']);
    expect(model.focal2 / solved(id, scene).model.focal2).toBeCloseTo(1, 2);
  },
);

test('one camera’s prior counts once, though both images bring it', () => {
  const scene = sceneOf('f+e+f6', { motion: 'orbit' });
  const { focalPrior1, focalPrior2 } = priorsOf(scene, 1);
  for (const priors of [{ focalPrior1 }, { focalPrior1, focalPrior2 }]) {
    const { model, deviations } = solved('f+e+f6', scene, priors);
    expect(deviations.focal1 / model.focal1).toBeCloseTo(0.03, 2);
  }
});

test.each([0, -900, Number.NaN, 'wide'])('a focalPrior1 of %s is refused by name', (focalPrior1) => {
  expect(() => solved('f1+e+f2', sceneOf('f1+e+f2'), { focalPrior1 })).toThrow(
    /focalPrior1 must be a focal length in px/,
  );
});

test.each(['f1+e+f2', 'fl+e+fl'])('%s knows a plane and a camera that only turned', (id) => {
  expect(solved(id, sceneOf(id, { structure: 'planar' })).codes).toContain('planar-scene');
  expect(solved(id, sceneOf(id, { motion: 'none' })).codes).toContain('pure-rotation');
});
