import { GeomError } from '@geom/core';
import { problems } from '@geom/problems';
import { miscalibrated } from '@geom/scenes/miscalibration.ts';
import { makeScene } from '@geom/scenes/scene.ts';
import fc from 'fast-check';
import seedrandom from 'seedrandom';
import { describe, expect, test } from 'vitest';
import { estimate } from './index.ts';

const robust = Object.keys(problems).filter((id) => id !== 'satellite');
const sceneOf = (id, options) => makeScene(id, { seed: 1, rows: 200, noisePx: 0.5, outlierShare: 0.3, ...options });
const isCamera = (id, column) => problems[id].columns[column].role === 'camera';
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

describe('no model comes from', () => {
  test.each(robust)('random rows, for %s', (id) => {
    const random = seedrandom(id);
    for (const rows of [20, 200]) {
      const { matches, settings } = sceneOf(id, { rows });
      const mixed = matches.map((row) =>
        row.map((_, j) => matches[Math.floor(random() * rows)][j] * (isCamera(id, j) ? 1 : 1 + 0.01 * random())),
      );
      expect(estimate(id, mixed, { ...settings, maxIterations: 3000 })).toMatchObject({
        success: false,
        model: null,
        inliers: [],
      });
    }
  });

  test('many random rows, for rolling5, though a huge velocity lets it predict any row’s height', () => {
    for (let seed = 0; seed < 6; seed++) {
      const random = seedrandom(`rolling ${seed}`);
      const matches = Array.from({ length: 5000 }, () => [
        1920 * random(),
        1080 * random(),
        random(),
        random(),
        random(),
      ]);
      expect(estimate('rolling5', matches, { camera: 'PINHOLE 1920 1080 1500 1500 960 540' }).success).toBe(false);
    }
  });

  test.each(robust)('too few rows, or one row repeated, for %s', (id) => {
    const { matches, settings } = sceneOf(id);
    expect(estimate(id, [], settings).reason).toMatch(/Too few usable rows: 0/);
    expect(estimate(id, matches.slice(0, problems[id].sampleSize - 1), settings).reason).toMatch(/Too few usable rows/);
    const repeated = estimate(id, Array(matches.length).fill(matches[0]), settings);
    // One row is a whole sample of a shift, and its copies confirm nothing.
    if (problems[id].sampleSize === 1) expect(codesOf(repeated)).toEqual(['unverified']);
    else expect(repeated.reason).toMatch(/Too few distinct rows: 1 of 200/);
  });

  // Gravity fixes the turn about a line.
  const needsPlane = (id) => problems[id].layout === 'absolute' && id !== 'up2p';
  test.each(robust.filter(needsPlane))('world points in a line, for %s', (id) => {
    for (const noise of [0, 0.5]) {
      const matches = Array.from({ length: 50 }, (_, i) => {
        const [X, Y, Z] = [-2 + 0.08 * i, 1 - 0.03 * i, -1 - 0.05 * i];
        const depth = 6 - Z;
        return [
          960 + (1500 * X) / depth + noise * Math.sin(7 * i * i),
          540 - (1500 * Y) / depth + noise * Math.cos(5 * i * i),
          X,
          Y,
          Z,
        ];
      });
      const result = estimate(id, matches, { camera: 'PINHOLE 1920 1080 1500 1500 960 540', maxIterations: 3000 });
      expect(result.reason).toMatch(/in a line/);
    }
  });
});

describe('warnings', () => {
  test.each([
    ...['e5', 'f7', 'e+f6', 'f+e+f6', 'f+l8', 'e+fl7', 'l+f+l9'].flatMap((id) => [
      [id, { motion: 'none' }, 'pure-rotation'],
      [id, { motion: 'none', noisePx: 0, outlierShare: 0 }, 'pure-rotation'],
    ]),
    ...['f7', 'e+f6', 'f+e+f6', 'f+l8', 'e+fl7', 'l+f+l9'].map((id) => [id, { structure: 'planar' }, 'planar-scene']),
    ['f+e+f6', { motion: 'orbit' }, 'focal-unobservable'],
    ['f+e+f6', { rotation: 'identity' }, 'focal-unobservable'],
    ['e+f6', { motion: 'forward', rotation: 'identity' }, 'focal-unobservable'],
    ['stitch3', { rotation: 'identity' }, 'focal-unobservable'],
    ['l+f+l9', { motion: 'forward' }, 'distortion-unobservable'],
  ])('%s with %j raises %s', (id, options, code) => {
    const { matches, settings } = sceneOf(id, options);
    expect(codesOf(estimate(id, matches, settings))).toContain(code);
  });

  test('a plane gives e5 its true pose, or a warning that there are two', () => {
    const outcomes = Array.from({ length: 20 }, (_, seed) => {
      const { matches, settings, truth } = sceneOf('e5', { structure: 'planar', seed });
      const result = estimate('e5', matches, settings);
      if (codesOf(result).includes('planar-scene')) return 'warned';
      return Math.hypot(...result.model.t.map((value, i) => value - truth.t[i])) < 0.05 ? 'right' : 'wrong';
    });
    expect(new Set(outcomes)).toEqual(new Set(['warned', 'right']));
  });

  test.each(['p4pf', 'p4pfr'])('a board seen head-on leaves the focal length of %s open', (id) => {
    const matches = Array.from({ length: 54 }, (_, i) => {
      const [X, Y] = [(i % 9) - 4.3, Math.floor(i / 9) - 2.2];
      return [960 + 120 * X + 0.4 * Math.sin(7 * i * i), 540 + 120 * Y + 0.4 * Math.cos(5 * i * i), X, Y, 0];
    });
    expect(codesOf(estimate(id, matches, { camera: '1920x1080' }))).toContain('focal-unobservable');
  });

  test('a lens that is not the camera’s raises systematic-errors', () => {
    const { matches, settings } = sceneOf('p3p', { noisePx: 0.3 });
    const [, width, height, fx, fy, cx, cy] = settings.camera.split(' ');
    const camera = `OPENCV ${width} ${height} ${fx} ${fy} ${cx} ${cy} 0.15 0 0 0`;
    expect(codesOf(estimate('p3p', matches, { camera }))).toEqual(['systematic-errors']);
  });

  test('a search cut short says so', () => {
    const { matches, settings } = sceneOf('p3p', { outlierShare: 0.5 });
    const result = estimate('p3p', matches, { ...settings, maxIterations: 60 });
    expect(result.stats.iterations).toBe(60);
    expect(codesOf(result)).toEqual(['iteration-limit']);
  });
});

test.each(['e5', 'f+e+f6', 'e+fl7', 'stitch3', 'p4pfr', 'rolling5', 'quiver3'])(
  'the truth lies within two reported deviations 90% to 99% of the time, for %s',
  (id) => {
    const within = Array.from({ length: 150 }, (_, seed) => {
      const { matches, settings, truth } = miscalibrated(id, sceneOf(id, { seed }), seed);
      const { model, deviations } = estimate(id, matches, settings);
      return problems[id].modelFields
        .filter((field) => field !== 'F' && field !== 'E')
        .flatMap((field) => {
          const [found, wanted, spread] = [model, truth, deviations].map((values) => [values[field]].flat(2));
          return found.map((value, i) => Math.abs(value - wanted[i]) <= 2 * spread[i]);
        });
    }).flat();
    const share = within.filter(Boolean).length / within.length;
    expect(share).toBeGreaterThan(0.9);
    expect(share).toBeLessThan(0.99);
  },
);

describe('bad arguments', () => {
  const { matches, settings } = sceneOf('e+f6');
  test.each([
    ['ef6', matches, settings, /Did you mean 'e\+f6'/],
    ['e+f6', 'text', settings, /matches must be an array/],
    ['e+f6', [[1, 2, 3]], settings, /matches\[0\] must hold 4 numbers/],
    ['e+f6', [[1, 2, '3', 4]], settings, /matches\[0\]\[2\] must be a number/],
    ['e+f6', new Float64Array(7), settings, /multiple of the 4 numbers/],
    ['e+f6', matches, {}, /camera1 is missing/],
    ['e+f6', matches, { camera: '640x480' }, /needs its focal length/],
    ['e+f6', matches, null, /options must be an object/],
    ['e+f6', matches, { ...settings, threshold: -1 }, /threshold must be/],
    ['e+f6', matches, { ...settings, seed: 0.5 }, /seed must be a whole number/],
    ['e+f6', matches, { ...settings, confidence: 1 }, /confidence must be/],
    ['e+f6', matches, { ...settings, scores: [1] }, /one number for each of the 200 rows/],
    ['e+f6', matches, { ...settings, minIterations: 9, maxIterations: 2 }, /at most maxIterations/],
    ['satellite', matches, {}, /rpc1 is missing/],
  ])('case %# names its cause', (id, rows, options, message) => {
    expect(() => estimate(id, rows, options)).toThrow(GeomError);
    expect(() => estimate(id, rows, options)).toThrow(message);
  });

  test('wild numbers among good rows never put a NaN in the result', () => {
    const wild = fc.constantFrom(0, -0, 1e-300, 1e30, -1e30, 1e300, Number.MAX_VALUE, Infinity, Number.NaN);
    const damage = fc.array(fc.tuple(fc.nat(999), fc.nat(9), wild), { maxLength: 12 });
    const check = (id, rows, changes) => {
      const scene = sceneOf(id, { rows, outlierShare: 0 });
      // A camera that the rig lacks is an error, which the rigs' own tests cover.
      const columns = [...scene.matches[0].keys()].filter((column) => !isCamera(id, column));
      for (const [row, cell, value] of changes.slice(0, 0.3 * rows))
        scene.matches[row % rows][columns[cell % columns.length]] = value;
      const result = estimate(id, scene.matches, { ...scene.settings, maxIterations: 2000 });
      expect(result.success).toBe(true);
      expect(JSON.parse(JSON.stringify(result))).toEqual(
        JSON.parse(
          JSON.stringify(result, (_, value) => (typeof value === 'number' && !Number.isFinite(value) ? 'bad' : value)),
        ),
      );
    };
    const sizes = fc.constantFrom(18, 25, 40, 41, 120, 600);
    fc.assert(fc.property(fc.constantFrom(...Object.keys(problems)), sizes, damage, check), { seed: 1, numRuns: 400 });
  });
});
