import { toCamera } from '@geom/geometry/camera.ts';
import { createProjector } from '@geom/geometry/lens.ts';
import { apply, identity, length, plus, rotationAbout } from '@geom/geometry/vectors.ts';
import { estimate, solveMinimal } from '@geom/ransac';
import { distanceToTruth } from '@geom/scenes/distance.ts';
import { Random } from '@geom/scenes/random.ts';
import { describe, expect, test } from 'vitest';
import { sceneOf, seeds, solved } from './scenes.ts';

describe('ge6 warns that there is no scale, and still finds R, if', () => {
  test.each([
    ['the rig only slides and each match stays in its camera', { rotation: 'identity', rigMatches: 'same-camera' }],
    ['it has one camera', { rigCameras: 1 }],
  ])('%s', (_, options) => {
    for (const noisePx of [0, 0.5]) {
      for (const seed of seeds(5)) {
        const scene = sceneOf('ge6', { seed, noisePx, ...options });
        const { codes, model } = solved('ge6', scene);
        expect(codes).toContain('scale-unobservable');
        expect(model.R.flat()).toEqual(scene.truth.R.flat().map((value) => expect.closeTo(value, 2)));
      }
    }
  });

  test('all right matches stay in one camera, though wrong ones join others', () => {
    for (const seed of seeds(5)) {
      const scene = sceneOf('ge6', { seed, rows: 600, outlierShare: 0.1, rigMatches: 'same-camera' });
      const matches = scene.matches.filter(([camera], row) => camera === 1 || !scene.inliers.includes(row));
      expect(solved('ge6', { ...scene, matches }).codes).toContain('scale-unobservable');
    }
  });
});

test.each([
  ['slides, from matches between its cameras', { rotation: 'identity' }],
  ['turns, from matches within them', { rigMatches: 'same-camera', rows: 500 }],
])('ge6 finds the scale of a rig that %s', (_, options) => {
  const result = solved('ge6', sceneOf('ge6', options));
  expect(result.codes).toEqual([]);
  expect(result.distance).toBeLessThan(0.01);
});

test.each([4, 5])('ge6 solves a minimal sample of which %i rows join the same two cameras', (count) => {
  for (const seed of seeds(30)) {
    const scene = sceneOf('ge6', { seed, noisePx: 0, outlierShare: 0, rigMatches: 'same-camera' });
    const isAlike = ([camera]) => camera === scene.matches[0][0];
    const others = scene.matches.filter((row) => !isAlike(row)).slice(0, 6 - count);
    const rows = scene.matches
      .filter(isAlike)
      .slice(0, count)
      .toSpliced(seed % 6, 0, ...others);
    const models = solveMinimal('ge6', rows, scene.settings);
    expect(Math.min(...models.map((model) => distanceToTruth('ge6', model, scene)))).toBeLessThan(1e-6);
  }
});

describe.each(['gp3p', 'ge6'])('%s', (id) => {
  const scene = sceneOf(id, { noisePx: 0 });
  const { rig } = scene.settings;
  const withFirstIndex = (index) => ({
    ...scene,
    matches: scene.matches.with(scene.inliers[0], scene.matches[scene.inliers[0]].with(0, index)),
  });

  test('takes the text of a rig file, and flat matrices', () => {
    const cameras = rig.map((entry) => ({ ...entry, R: entry.R.flat() }));
    expect(solved(id, scene, { rig: JSON.stringify({ version: 1, cameras }) }).distance).toBeLessThan(1e-9);
  });

  test('gives its points in the rig’s frame', () => {
    const { points, inliers } = solved(id, scene, { includePoints: true });
    for (const row of scene.inliers.slice(0, 20)) {
      const [index, ...pixel] = scene.matches[row].slice(0, 3);
      const { camera, R, t } = rig[index];
      expect(inliers).toContain(row);
      const seen = createProjector(toCamera(camera, 'camera'))(...plus(apply(R, points[row]), t));
      expect(seen).toEqual(pixel.map((value) => expect.closeTo(value, 4)));
    }
  });

  test('refuses a camera that the rig lacks', () => {
    expect(() => solved(id, withFirstIndex(4))).toThrow(/cam1? = 4, and the rig's cameras count from 0 to 3/);
    expect(() => solved(id, withFirstIndex(-1))).toThrow(/count from 0/);
  });

  test('refuses a camera that is no whole number, and names its column', () => {
    expect(() => solved(id, withFirstIndex(0.5))).toThrow(/cam1? = 0.5, .* in whole numbers/);
  });

  test.each([
    [undefined, /rig is missing/],
    ['rig.json', /JSON text/],
    [[], /rig must be a list/],
    [{ version: 2, cameras: rig }, /"version": 1/],
    [[7], /rig\[0\] must be \{ camera, R, t \}/],
    [rig.with(1, { ...rig[1], camera: '640x480' }), /rig\[1\].camera must be calibrated/],
    [rig.with(2, { ...rig[2], R: identity().with(0, [-1, 0, 0]) }), /rig\[2\].R must be a rotation/],
    [rig.with(0, { ...rig[0], t: [1, 2] }), /rig\[0\].t must have 3 numbers/],
  ])('names what is wrong with rig %#', (given, message) => {
    expect(() => solved(id, scene, { rig: given })).toThrow(message);
  });
});

test('gp3p sees behind the rig through fisheyes, and loses no digits to a distant origin', () => {
  const scene = sceneOf('gp3p', { noisePx: 0, outlierShare: 0 });
  const camera = 'OPENCV_FISHEYE 2000 2000 330 330 1000 1000 0.01 0 0 0';
  const project = createProjector(toCamera(camera, 'camera'));
  const origin = [4e5, -3e5, 20];
  const sideways = [
    [0, 0, 1],
    [0, 1, 0],
    [-1, 0, 0],
  ];
  const rig = [0, 0.3].map((shift) => ({ camera, R: sideways, t: plus([shift, 0, 0], apply(sideways, origin), -1) }));
  const { R, t } = scene.truth;
  const matches = scene.matches.map(([, , , ...X], row) => [
    row % 2,
    ...project(...plus(apply(sideways, plus(apply(R, X), t)), [0.3 * (row % 2), 0, 0])),
    ...X,
  ]);
  const { model, inliers } = solved('gp3p', { ...scene, matches }, { rig });
  expect(inliers).toHaveLength(200);
  expect(length(plus(model.t, plus(t, origin), -1))).toBeLessThan(1e-7);
});

test('gp3p says so if only one camera agrees with its pose', () => {
  const scene = sceneOf('gp3p', { outlierShare: 0 });
  const rig = scene.settings.rig.map((entry, i) => ({ ...entry, R: scene.settings.rig[3 - i].R }));
  expect(solved('gp3p', scene, { rig }).notes.join()).toMatch(/All inliers are in camera \d/);
  expect(solved('gp3p', scene).notes).toEqual([]);
});

describe('a rig whose cameras see the same points', () => {
  const camera = 'PINHOLE 1920 1080 1400 1400 960 540';
  const rig = [0, -0.3].map((x) => ({ camera, R: identity(), t: [x, 0, 0] }));
  const pose = { R: rotationAbout([0, 1, 0], 0.2), t: [0.5, 0.1, 0.3] };

  /** Each point in each camera, before and after the rig has moved. */
  function sightings(count, seed) {
    const random = new Random(`stereo ${seed}`);
    const pixelOf = ([x, y, z]) =>
      [960 + (1400 * x) / z, 540 + (1400 * y) / z].map((value) => value + 0.5 * random.normal());
    return seeds(count).map(() => {
      const X = [random.within(2), random.within(1.5), random.between(4, 9)];
      const seenAt = (point) => rig.map(({ t }, index) => [index, ...pixelOf(plus(point, t))]);
      return { X, before: seenAt(X), after: seenAt(plus(apply(pose.R, X), pose.t)) };
    });
  }

  test.each([6, 15, 100])('gives gp3p every match of %i points as an inlier', (count) => {
    for (const seed of seeds(5)) {
      const matches = sightings(count, seed).flatMap(({ X, after }) => after.map((seen) => [...seen, ...X]));
      const { inliers, model, warnings } = estimate('gp3p', matches, { rig });
      expect([inliers.length, warnings]).toEqual([2 * count, []]);
      expect(length(plus(model.t, pose.t, -1))).toBeLessThan(0.05);
    }
  });

  test('gives ge6 its matches in all four pairs of cameras, and with them the scale', () => {
    const matches = sightings(40, 0).flatMap(({ before, after }) =>
      before.flatMap((a) => after.map((b) => [...a, ...b])),
    );
    const { inliers, model } = estimate('ge6', matches, { rig });
    expect(inliers.length).toBeGreaterThan(155);
    expect(length(plus(model.t, pose.t, -1))).toBeLessThan(0.02);
  });
});

describe('a rig in another scale than the world', () => {
  const withScale = (scene, scale) => ({
    rig: scene.settings.rig.map((entry) => ({ ...entry, t: entry.t.map((value) => value / scale) })),
  });

  test.each([1.05, 1.3, 3])('by %d makes gp3p name gp4ps, which finds that scale', (scale) => {
    for (const seed of seeds(5)) {
      const scene = sceneOf('gp3p', { seed, rows: 240, outlierShare: 0.1, noisePx: 0.3 });
      expect(solved('gp3p', scene, withScale(scene, scale)).warnings).toContainEqual({
        code: 'systematic-errors',
        message: expect.stringMatching(/gp4ps/),
      });
      const { model, codes, inliers } = solved('gp4ps', scene, withScale(scene, scale));
      expect([codes, inliers.length]).toEqual([[], expect.closeTo(216, -1)]);
      expect(model.scale / scale).toBeCloseTo(1, 2);
      expect(model.t).toEqual(scene.truth.t.map((value) => expect.closeTo(value, 1)));
    }
  });

  test('leaves the scale of gp4ps open if all matches are in one camera', () => {
    const scene = sceneOf('gp3p', { rows: 400 });
    const matches = scene.matches.filter(([camera]) => camera === 1);
    const { codes, model } = solved('gp4ps', { ...scene, matches });
    expect(codes).toContain('scale-unobservable');
    expect(model.R.flat()).toEqual(scene.truth.R.flat().map((value) => expect.closeTo(value, 2)));
  });
});
