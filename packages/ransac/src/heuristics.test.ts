/** Each heuristic has a kind of scene that it gets right, and that goes wrong when it is switched off. */
import { distanceToTruth } from '@geom/scenes/distance.ts';
import { controlPoints, pitch } from '@geom/scenes/everyday.ts';
import { Random } from '@geom/scenes/random.ts';
import { makeScene } from '@geom/scenes/scene.ts';
import {
  anywhere,
  CAMERA,
  cluster,
  ledgeScene,
  located,
  motion,
  observed,
  outliers,
  roadScene,
  stereoPatchScene,
  wallOf,
  wallScene,
} from '@geom/scenes/structures.ts';
import { expect, test } from 'vitest';
import { estimate } from './index.ts';
import { TUNING } from './tuning.ts';

const SCENES = 40;
const camera = CAMERA;
const range = (count) => Array.from({ length: count }, (_, i) => i);
const shareFound = ({ inliers }, from, to) => inliers.filter((row) => row >= from && row < to).length / (to - from);

/** Runs `body` with some tuned numbers changed. Each is named by its path. */
function withTuning(changes, body) {
  const places = Object.entries(changes).map(([path, value]) => {
    const keys = path.split('.');
    const key = keys.pop();
    const owner = keys.reduce((object, name) => object[name], TUNING);
    expect(owner).toHaveProperty(key);
    return { owner, key, value, usual: owner[key] };
  });
  for (const { owner, key, value } of places) owner[key] = value;
  try {
    return body();
  } finally {
    for (const { owner, key, usual } of places) owner[key] = usual;
  }
}

function solved(id, seed, scene, options = {}) {
  const { matches, settings, ...rest } = makeScene(id, { seed, ...scene });
  const result = estimate(id, matches, { ...settings, ...options });
  return {
    ...result,
    distance: result.success ? distanceToTruth(id, result.model, { matches, settings, ...rest }) : Infinity,
  };
}

const findsTruth = (id, scene, tolerance, options) => (_, seed) =>
  solved(id, seed, scene, options).distance < tolerance;

const findsOffWall = (id, counts) => (random) =>
  shareFound(estimate(id, wallScene(random, counts).matches, { camera }), counts.on, counts.on + counts.off) >= 0.8;

const leavesLedgeOut = (onLedge, relief, noisePx) => (random) => {
  const result = estimate('h4', ledgeScene(random, 300, onLedge, relief, noisePx), { camera });
  return shareFound(result, 0, 300) > 0.9 && shareFound(result, 300, 300 + onLedge) < 0.3;
};

const background = (random, count, surface = () => random.between(5, 15), options = {}) =>
  observed(random, motion(random), count, () => anywhere(random), surface, options);

const FACADE = { on: 300, off: 120, wrong: 50, wrongWindows: 200 };
const WALL = { on: 190, off: 10, wrong: 50 };

const heuristics = [
  {
    name: 'local optimisation finds the inliers that a noisy sample misses, so that the search reaches its confidence sooner',
    off: { 'localOptimisation.wideReach': 0, 'localOptimisation.narrowReach': 0 },
    isRight: (_, seed) =>
      solved('f7', seed, { rows: 300, noisePx: 1, outlierShare: 0.4 }, { maxIterations: 400 }).warnings.length === 0,
    least: 37,
  },
  {
    name: 'sampling matches that move with their neighbours first finds a model in few samples',
    off: { 'weights.leastCoherence': 1e9 },
    isRight: findsTruth('e5', { rows: 600, noisePx: 0.5, outlierShare: 0.8 }, 0.02, { maxIterations: 100 }),
    least: 38,
  },
  {
    name: 'trying other focal lengths brings the far points of a road in front of the cameras',
    off: { 'focalWalk.leastInFront': 0 },
    isRight: (random) => estimate('f+e+f6', roadScene(random, 400), { camera: '1920x1080' }).inliers.length > 380,
    least: 38,
  },
  {
    name: 'distrusting matches that their neighbours contradict keeps wrong windows from winning',
    off: { 'weights.leastTrust': 1 },
    isRight: findsOffWall('f7', FACADE),
    least: 35,
  },
  {
    name: 'samples of the inliers find the optimum next to the best one',
    off: { 'search.schedule': ['all', 'outliers'] },
    isRight: findsOffWall('f7', { ...FACADE, wrongWindows: 260 }),
    least: 33,
  },
  {
    name: 'samples at a narrow threshold tell a wall from the ledge beside it',
    off: { 'search.coreMultiple': 1 },
    isRight: leavesLedgeOut(150, 0.04),
    least: 28,
  },
  {
    name: 'a narrower noise between ties prefers the close fit to the wall',
    off: { 'tieBreak.noiseShare': 100 },
    isRight: leavesLedgeOut(80, 0.04, 0.7),
    least: 30,
  },
  {
    name: 'a final fit whose noise grows is made again more narrowly, so that a ledge does not pull it off the wall',
    off: { 'finalFit.dragged': 1e9 },
    isRight: leavesLedgeOut(60, 0.036, 0.7),
    least: 29,
  },
  {
    name: 'samples of the outliers find the background behind a small moving object',
    off: { 'search.mostOutlierDraws': 0 },
    isRight(random) {
      const object = observed(random, motion(random), 100, cluster(random, 120), () => random.between(4, 4.6));
      return (
        shareFound(
          estimate('e5', [...background(random, 200), ...object, ...outliers(random, 300)], { camera }),
          0,
          200,
        ) > 0.9
      );
    },
    least: 38,
  },
  {
    name: 'a best model that has a distant equal keeps the search going',
    off: { 'search.pace.a-family.contestedPatience': 0 },
    isRight(random) {
      const { matches } = wallScene(random, { on: 200, off: 0, wrong: 60 });
      return (
        estimate(
          'f7',
          matches.map((match) => match.map((value) => value + random.normal())),
          { camera },
        ).stats.iterations >= 1200
      );
    },
    least: 24,
  },
  {
    name: 'a longer search finds the motion of a stereo rig that sees mostly one patch of a wall',
    off: { 'search.pace.many-optima': TUNING.search.pace['a-family'] },
    isRight(random) {
      const { matches, rig, truth } = stereoPatchScene(random, { on: 50, off: 3, wrong: 100 });
      const { model } = estimate('ge6', matches, { rig });
      return model !== null && Math.hypot(...model.R.flat().map((value, i) => value - truth.R.flat()[i])) < 0.01;
    },
    least: 36,
  },
  {
    name: 'a confidence of a few thousand samples is reached, even with a slow solver',
    off: { 'search.affordableSamples': 0 },
    isRight: (_, seed) => solved('rolling5', seed, { rows: 150, noisePx: 1, outlierShare: 0.6 }).warnings.length === 0,
    least: 36,
  },
  {
    name: 'coming back to a crowded model is no confidence, so 20 decoys never pass in silence for 45 matches among 1,500',
    off: { 'search.crowdedShare': 0 },
    isRight(random) {
      const decoys = observed(random, motion(random), 20, cluster(random, 15), wallOf(random));
      const result = estimate('h4', [...background(random, 45, wallOf(random)), ...decoys, ...outliers(random, 1435)], {
        camera,
      });
      return shareFound(result, 0, 45) > 0.9 || result.warnings.length > 0;
    },
    least: SCENES,
  },
  {
    name: 'wider searches find a model in rough matches of which few are right',
    off: { 'search.widerNoises': [] },
    isRight: findsTruth('sim3', { rows: 200, noisePx: 25, outlierShare: 0.85 }, 0.1),
    least: 38,
  },
  {
    name: 'a search at the measured noise reaches its confidence on rough matches',
    off: { 'search.thresholdDeviations': 0 },
    isRight: (_, seed) => solved('p3p', seed, { rows: 200, noisePx: 20, outlierShare: 0.4 }).warnings.length === 0,
    least: 36,
  },
  {
    name: 'a peak within a wider one is the noise, and the rest are near misses',
    off: { 'noise.clearOdds': 1e9 },
    isRight(random, seed) {
      const { matches, settings } = makeScene('e5', { seed, rows: 600, noisePx: 0.3 });
      const slipped = matches.map((match, row) =>
        row < 200 ? match : match.map((value) => value + random.within(12)),
      );
      return estimate('e5', slipped, settings).stats.thresholdPx < 2;
    },
    least: 38,
  },
  {
    name: 'the least noise that earns evidence keeps exact matches from hiding the others',
    off: { 'noise.resolution.line': 1e-3 },
    isRight(_, seed) {
      const [exact, { matches, settings }] = [0, 0.7].map((noisePx) => makeScene('e5', { seed, rows: 400, noisePx }));
      return estimate('e5', [...exact.matches.slice(0, 200), ...matches.slice(200)], settings).inliers.length > 360;
    },
    least: 38,
  },
  {
    name: 'a model earns nothing by picking the closest of a few matches',
    off: { 'noise.pickingGain.line': 0 },
    isRight(_, seed) {
      const [exact, { matches, settings }] = [0, 0.6].map((noisePx) => makeScene('e5', { seed, rows: 32, noisePx }));
      return estimate('e5', [...exact.matches.slice(0, 22), ...matches.slice(22)], settings).inliers.length > 29;
    },
    least: 39,
  },
  {
    name: 'usual lenses decide between the solutions of a minimal sample',
    off: { 'plausibility.least': 0 },
    isRight: findsTruth('e+f6', { rows: 6, noisePx: 0.1 }, 0.1),
    least: 28,
  },
  {
    name: 'crowded matches count less between ties, so a small cluster does not beat the scene',
    off: { 'localEvidence.power': 0 },
    isRight(random) {
      const matches = [
        ...located(random, motion(random), 50, () => anywhere(random)),
        ...located(random, motion(random), 53, cluster(random, 40)),
      ];
      return shareFound(estimate('p3p', matches, { camera }), 0, 50) > 0.9;
    },
    least: 30,
  },
  {
    name: 'matches that their neighbours predict count more between ties, so a surface beats scattered matches',
    off: { 'localEvidence.leastAgreement': 1e6 },
    isRight(random) {
      const surface = background(random, 36, ([x, y]) => 8 + 3 * Math.sin(3 * x) + 2 * y);
      const scattered = background(random, 42, () => 10 ** random.between(-0.2, 1));
      return shareFound(estimate('e5', [...surface, ...scattered], { camera }), 0, 36) > 0.9;
    },
    least: 36,
  },
  {
    name: 'plane and parallax finds the few points off a wall',
    off: { 'plane.mostRowsOff': 0 },
    isRight: findsOffWall('f7', WALL),
    least: 37,
  },
  {
    name: 'the matches off a wall decide between its epipoles',
    off: { 'tieBreak.offPlaneWeight': 0, 'tieBreak.onPlaneWeight': 1 },
    isRight: findsOffWall('f7', WALL),
    least: 37,
  },
  {
    name: 'a narrower loss resists heavy tails that lean one way',
    off: { 'finalFit.heavyTailShare': 1e9 },
    isRight(random) {
      const pose = motion(random);
      const matches = observed(
        random,
        pose,
        600,
        () => anywhere(random),
        () => random.between(5, 15),
        { noise: () => 0.2 * random.normal() },
      );
      for (const match of matches)
        if (match[0] < 960 && random.chance(0.7)) match[3] += 1.5 * Math.abs(random.normal());
      const { R } = estimate('e5', matches, { camera }).model;
      return Math.hypot(...R.flat().map((value, i) => value - pose.R.flat()[i])) < 6e-4;
    },
    least: 26,
  },
  {
    name: 'trying the nearest outlier keeps all of a handful of rough points',
    off: { 'finalFit.fewSpareResiduals': 0 },
    isRight(random) {
      const { matches, camera } = controlPoints(random, 5, 4);
      return (
        estimate('p3p', matches, { camera }).inliers.length === 5 &&
        estimate('h4', pitch(random, 6, 4).matches).inliers.length === 6
      );
    },
    least: 26,
  },
];

test.each(heuristics)('$name', ({ off, isRight, least }) => {
  const count = () => range(SCENES).filter((seed) => isRight(new Random(`scene ${seed}`), seed)).length;
  const [on, without] = [count(), withTuning(off, count)];
  expect(on).toBeGreaterThanOrEqual(least);
  expect(without).toBeLessThan(least);
});

test.each([
  ['e5', { rows: 300, noisePx: 5, outlierShare: 0.2 }],
  ['p3p', { rows: 200, noisePx: 12, outlierShare: 0.3 }],
])('a search of %s that is too narrow for the noise ends without earning its confidence', (id, scene) => {
  const results = range(20).map((seed) => solved(id, seed, scene));
  expect(results.flatMap(({ warnings }) => warnings)).toEqual([]);
  expect(results.reduce((sum, { stats }) => sum + stats.iterations, 0) / results.length).toBeLessThan(700);
});
