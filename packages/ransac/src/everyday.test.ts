import { median } from '@geom/geometry/median.ts';
import { centreOf } from '@geom/geometry/pose.ts';
import { transformPoints } from '@geom/geometry/projection.ts';
import { controlPoints, flatTarget, head, pitch } from '@geom/scenes/everyday.ts';
import { Random } from '@geom/scenes/random.ts';
import { makeScene } from '@geom/scenes/scene.ts';
import { describe, expect, test } from 'vitest';
import { estimate } from './index.ts';

const SCENES = 200;
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const degreesOf = (cosine) => (Math.acos(Math.min(1, cosine)) * 180) / Math.PI;
const turnBetween = (a, b) => degreesOf((dot(a.flat(), b.flat()) - 1) / 2);
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

/** The percentage of seeded scenes for which `isRight` holds. */
function percentOf(name, isRight) {
  const seeds = Array.from({ length: SCENES }, (_, seed) => seed);
  return (100 * seeds.filter((seed) => isRight(new Random(`${name} ${seed}`), seed)).length) / SCENES;
}

function posed({ matches, camera, truth }, options = {}) {
  const result = estimate('p3p', matches, { camera, ...options });
  return { ...result, truth, degrees: result.success ? turnBetween(result.model.R, truth.R) : 180 };
}

/** The median distance, in metres, between the marks and where `toPitch` puts their exact pixels. */
function metresOff(exact, toPitch) {
  const placed = toPitch(exact.map(([, , u, v]) => [u, v]));
  return median(placed.map(([X, Y], i) => Math.hypot(X - exact[i][0], Y - exact[i][1])));
}

function adjugate([a, b, c]) {
  const cross = (p, q) => [0, 1, 2].map((i) => p[(i + 1) % 3] * q[(i + 2) % 3] - p[(i + 2) % 3] * q[(i + 1) % 3]);
  const columns = [cross(b, c), cross(c, a), cross(a, b)];
  return [0, 1, 2].map((i) => columns.map((column) => column[i]));
}

describe('at default settings, the share of right answers for', () => {
  test.each([
    ['a marker', 95, (random) => posed(flatTarget(random, 2, 100, 0.5)).degrees < 10],
    ['a head', 88, (random) => posed(head(random, 3, 2)).degrees < 15],
    ['6 control points', 97, (random) => posed(controlPoints(random, 6, 2)).degrees < 1],
    ...[
      [6, 90],
      [8, 95],
    ].map(([count, least]) => [
      `${count} control points with a blunder`,
      least,
      (random) => {
        const { degrees, inliers } = posed(controlPoints(random, count, 2, 10));
        return degrees < 1 && !inliers.includes(0);
      },
    ]),
    [
      '8 marks of a pitch, from metres to pixels',
      92,
      (random) => {
        const { matches, exact } = pitch(random, 8, 2);
        const { model } = estimate('h4', matches);
        return model !== null && metresOff(exact, (pixels) => transformPoints(adjugate(model.H), pixels)) < 0.5;
      },
    ],
    [
      '10 marks with a blunder, from pixels to degrees',
      88,
      (random) => {
        const { matches, exact } = pitch(random, 10, 2, true);
        const { model, inliers } = estimate(
          'h4',
          matches.map(([X, Y, u, v]) => [u, v, 8.5 + X / 75_000, 47.3 + Y / 111_000]),
        );
        const toPitch = (pixels) =>
          transformPoints(model.H, pixels).map(([east, north]) => [(east - 8.5) * 75_000, (north - 47.3) * 111_000]);
        return model !== null && !inliers.includes(0) && metresOff(exact, toPitch) < 0.5;
      },
    ],
    [
      'f7 from 10 matches',
      90,
      (_, seed) => {
        const { model } = estimate('f7', makeScene('f7', { seed, rows: 10, noisePx: 1 }).matches);
        const distance = ([x1, y1, x2, y2]) => {
          const line = model.F.map((row) => dot(row, [x1, y1, 1]));
          return Math.abs(dot(line, [x2, y2, 1])) / Math.hypot(line[0], line[1]);
        };
        return model !== null && median(makeScene('f7', { seed, rows: 60 }).matches.map(distance)) < 5;
      },
    ],
    [
      'e5 from 8 matches',
      92,
      (_, seed) => {
        const { matches, settings, truth } = makeScene('e5', { seed, rows: 8, noisePx: 1 });
        const { model } = estimate('e5', matches, settings);
        return model !== null && turnBetween(model.R, truth.R) < 5 && degreesOf(dot(model.t, truth.t)) < 5;
      },
    ],
  ])('%s is at least %i%', (name, least, isRight) => {
    expect(percentOf(name, isRight)).toBeGreaterThanOrEqual(least);
  });
});

test('with 6 control points, the true centre is within three deviations in 93% of scenes, and within one in under 85%', () => {
  const percentWithin = (count) =>
    percentOf('deviations', (random) => {
      const { pose, deviations, truth } = posed(controlPoints(random, 6, 2));
      return centreOf(truth.R, truth.t).every(
        (value, i) => Math.abs(value - pose.centre[i]) < count * deviations.centre[i],
      );
    });
  expect(percentWithin(3)).toBeGreaterThanOrEqual(93);
  expect(percentWithin(1)).toBeLessThan(85);
});

describe.each([4, 8])('a board of %i corners a side, 30 px wide,', (side) => {
  const board = (random) => posed(flatTarget(random, side, 30, 0.5));

  test('has its true pose as the model or as an alternative in 92% of scenes', () => {
    const hasTruth = (random) => {
      const result = board(random);
      return [result, ...result.alternatives].some(({ model }) => turnBetween(model.R, result.truth.R) < 10);
    };
    expect(percentOf('board', hasTruth)).toBeGreaterThanOrEqual(92);
  });

  test('is flipped without ambiguous-geometry in under 3%', () => {
    const isSilentlyFlipped = (random) => {
      const result = board(random);
      return result.degrees > 15 && !codesOf(result).includes('ambiguous-geometry');
    };
    expect(percentOf('board', isSilentlyFlipped)).toBeLessThan(3);
  });
});

test.each([
  [2, 100, 0.2, 85],
  [2, 100, 0.5, 65],
  [3, 60, 0.5, 60],
])(
  'a target of %i corners a side, %i px wide with %d px of noise, has no second pose in %i%% of scenes',
  (side, width, noisePx, least) => {
    const hasOnePose = (random) => {
      const { degrees, alternatives } = posed(flatTarget(random, side, width, noisePx));
      return degrees < 25 && alternatives.length === 0;
    };
    expect(percentOf('clear', hasOnePose)).toBeGreaterThanOrEqual(least);
  },
);

test('a marker 250 px wide has no warning in 90% of scenes', () => {
  expect(
    percentOf('large', (random) => posed(flatTarget(random, 2, 250, 0.3)).warnings.length === 0),
  ).toBeGreaterThanOrEqual(90);
});

test('h4 finds the same inliers whatever the unit of its target, and does not call that unit px', () => {
  for (let seed = 0; seed < 20; seed++) {
    const random = new Random(`units ${seed}`);
    const few = pitch(random, 10, 2, true).matches.map(([X, Y, u, v]) => [u, v, X, Y]);
    for (const matches of [few, makeScene('h4', { seed, rows: 200, noisePx: 1, outlierShare: 0.3 }).matches]) {
      const [metres, ...others] = [1, 1000, 1e-5].map((scale) => {
        const result = estimate(
          'h4',
          matches.map(([u, v, X, Y]) => [u, v, scale * X + 8, scale * Y + 47]),
        );
        return { ...result, threshold: result.stats.thresholdPx / scale };
      });
      for (const { inliers, stats, threshold } of others) {
        expect(inliers).toEqual(metres.inliers);
        expect(threshold / metres.threshold).toBeCloseTo(1, 2);
        expect(stats.unit).toBe('input');
      }
    }
  }
  const { matches, settings } = makeScene('h4', { seed: 0, rows: 10 });
  expect(estimate('h4', matches, settings).stats.unit).toBe('px');
});

describe('mirrored-world', () => {
  const swapped = ({ matches, ...job }) => ({ ...job, matches: matches.map(([u, v, X, Y, Z]) => [u, v, Y, X, Z]) });

  test.each([8, 30, 300])(
    'is raised for %i control points with east and north swapped, and not for the right ones',
    (count) => {
      for (let seed = 0; seed < 20; seed++) {
        const job = controlPoints(new Random(`mirror ${seed}`), count, 1, 10);
        expect(codesOf(posed(swapped(job), { maxIterations: 2000 }))).toContain('mirrored-world');
        expect(codesOf(posed(job))).toEqual([]);
      }
    },
  );

  test('is not raised for a flat target, which fits either way', () => {
    expect(codesOf(posed(swapped(flatTarget(new Random('flat'), 5, 250, 2))))).toEqual([]);
  });
});
