import { makeScene } from '@geom/scenes/scene.ts';
import { expect, test } from 'vitest';
import { estimate } from '../index.ts';

const usual = { rows: 150, noisePx: 0.5, outlierShare: 0.3 };

test.each([
  ['e5', {}, 'e5'],
  ['e5', { structure: 'planar' }, 'h4'],
  ['rotation2', {}, 'rotation2'],
  ['e+f6', {}, 'e+f6'],
  ['e+fl7', {}, 'e+fl7'],
  ['f+e+f6', {}, 'f+e+f6'],
  ['fl+e+fl', {}, 'fl+e+fl'],
  ['f1+e+f2', {}, 'f1+e+f2'],
  ['l+f+l9', {}, 'l+f+l9'],
  ['stitch3', {}, 'stitch3'],
  ['stitch3', { distortion: 'none' }, 'stitch3'],
  ['h4', {}, 'h4'],
  ['affine3', {}, 'affine3'],
  ['p4pf', {}, 'p4pf'],
  ['p4pfr', {}, 'p4pfr'],
  ['e5', { rows: 10, outlierShare: 0 }, 'e5'],
  ['rotation2', { rows: 10, outlierShare: 0 }, 'rotation2'],
  ['e5', { noisePx: 0 }, 'e5'],
  ['rotation2', { noisePx: 0 }, 'rotation2'],
])(
  'scenes of %s with %j get %s, nine times in ten',
  (id, options, expected) => {
    const choices = Array.from({ length: 10 }, (_, seed) => {
      const { matches, settings } = makeScene(id, { ...usual, seed: 100 + seed, ...options });
      const { success, problem } = estimate('auto', matches, settings);
      return success && problem;
    });
    expect(choices.filter((choice) => choice === expected).length, choices.join()).toBeGreaterThanOrEqual(9);
  },
  60_000,
);

test("the result is the chosen problem's own, with the reasons", () => {
  const { matches, settings } = makeScene('e5', { ...usual, seed: 1 });
  const { considered, notes, stats, ...result } = estimate('auto', matches, { ...settings, includePoints: true });
  const { notes: _, stats: __, ...own } = estimate('e5', matches, { ...settings, includePoints: true });
  expect(result).toEqual(own);
  expect(notes[0]).toMatch(/^auto chose e5 \(relative pose\)/);
  expect(considered.map(({ problem }) => problem).sort()).toEqual([
    'affine3',
    'h4',
    'rigid2',
    'rotation2',
    'shift1',
    'similarity2',
  ]);
  for (const { reason } of considered) expect(reason).toMatch(/^It explains \d+ of|^No model of its kind/);
});

test.each(['e5', 'p3p'])('every form of the rows of %s is told apart', (id) => {
  const { matches, settings } = makeScene(id, { ...usual, rows: 100, seed: 2 });
  const [first, second] = [matches.map((row) => row.slice(0, 2)), matches.map((row) => row.slice(2))];
  const pairs = id === 'e5' ? { points1: first, points2: second } : { points2D: first, points3D: second };
  const forms = [matches, Float64Array.from(matches.flat()), pairs];
  expect(forms.map((form) => estimate('auto', form, settings).problem)).toEqual([id, id, id]);
});

test.each(['up2p', 'e3-gravity', 'refractive5', 'satellite'])('the settings of %s ask for it', (id) => {
  const { matches, settings } = makeScene(id, { ...usual, seed: 3 });
  expect(estimate('auto', matches, settings)).toMatchObject({ problem: id, success: true });
});

test('four corners get their homography, and rows at random get no model', () => {
  const corners = [
    [0, 0, 300, 200],
    [840, 0, 900, 200],
    [840, 1188, 1100, 1000],
    [0, 1188, 100, 1000],
  ];
  expect(estimate('auto', corners)).toMatchObject({ problem: 'h4', inliers: [0, 1, 2, 3] });
  const { matches } = makeScene('f7', { seed: 1, rows: 100, outlierShare: 1 });
  const result = estimate('auto', matches, { maxIterations: 2000 });
  expect(result).toMatchObject({ success: false, reason: expect.stringMatching(/chance/) });
  expect(estimate('auto', []).success).toBe(false);
});

test('a missing camera and a bad layout are named', () => {
  const { matches } = makeScene('p3p', { seed: 1, rows: 20 });
  expect(() => estimate('auto', matches)).toThrow(/camera is missing.*size/);
  expect(() => estimate('auto', matches, { layout: 'stereo' })).toThrow(/layout must be one of two-view/);
});
