/** What a call returns depends on its arguments alone, and on an `initial` model as the options say. */
import { problems } from '@geom/problems';
import { add, defineProblem, numbers, scalar, sub } from '@geom/problems/toolkit.ts';
import { withJob } from '@geom/runtime/job.ts';
import { distanceToTruth } from '@geom/scenes/distance.ts';
import { makeScene } from '@geom/scenes/scene.ts';
import { describe, expect, test } from 'vitest';
import { estimate, estimateWith } from './index.ts';
import { toMatchList } from './matches.ts';

const ids = Object.keys(problems).filter((id) => id !== 'satellite');
const sceneOf = (id, options) => makeScene(id, { seed: 1, rows: 200, noisePx: 0.5, outlierShare: 0.3, ...options });
const untimed = (result) => ({ ...result, stats: { ...result.stats, timeMs: 0 } });
const resultOf = (id, { matches, settings }, options) => untimed(estimate(id, matches, { ...settings, ...options }));

// These come first, since it is a problem's first large call that makes its memory grow.
test.each(['p3p', 'h4', 'e5'])('the first large call of %s gives what the second does', (id) => {
  for (const rows of [3000, 10_000, 30_000]) {
    const scene = sceneOf(id, { rows });
    const first = resultOf(id, scene);
    expect(Math.max(...Object.values(first.deviations).flat(2))).toBeGreaterThan(1e-6);
    expect(resultOf(id, scene)).toEqual(first);
  }
});

test.each(ids)('a call of %s leaves nothing behind for the next', (id) => {
  const scene = sceneOf(id, { rows: 60 });
  const first = resultOf(id, scene);
  for (const rows of [problems[id].sampleSize, 333]) resultOf(id, sceneOf(id, { seed: 5, rows, outlierShare: 0 }));
  expect(resultOf(id, scene)).toEqual(first);
});

test('the errors of a model stay as they are when the kernel’s memory grows, or is used again', () => {
  const { matches, settings } = sceneOf('p3p');
  const list = toMatchList(matches, problems.p3p);
  withJob(problems.p3p, list, settings, 'wasm-simd', ({ workspace: { fit, machine }, tableOf }) => {
    const table = tableOf(list.usable);
    const poseAt = (z) => Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, z);
    const errors = fit.squaredErrors(poseAt(9), table);
    const copy = Array.from(errors);
    fit.squaredErrors(poseAt(20), table);
    machine.allocate(machine.f64.length);
    expect(Array.from(errors)).toEqual(copy);
  });
});

test('a call made while another is running disturbs neither', () => {
  const [scene, other] = [sceneOf('p3p'), sceneOf('p3p', { seed: 2, rows: 500 })];
  const expected = [resultOf('p3p', scene), resultOf('p3p', other)];
  let inner = null;
  const scores = new Proxy(
    scene.matches.map(() => 0),
    {
      get(target, key) {
        if (key === '0') inner = resultOf('p3p', other);
        return target[key];
      },
    },
  );
  expect([resultOf('p3p', scene, { scores }), inner]).toEqual(expected);
});

test('nor does one that a problem’s own report makes', () => {
  const rowsAbout = (offset) => Array.from({ length: 80 }, (_, i) => [i, i + offset + 0.01 * Math.sin(7 * i * i)]);
  let nested = () => {};
  const shift = defineProblem({
    id: 'offset',
    fields: { from: numbers(['a']), to: numbers(['b'], { side: 1 }) },
    parameters: { offset: scalar },
    measure: ({ offset }, { from, to }) => ({ residuals: [sub(add(from[0], offset), to[0])] }),
    report(model) {
      nested();
      return model;
    },
    solvers: [
      { sampleSize: 1, setUp: ({ rows: [{ from, to }] }) => ({ modelAt: () => ({ offset: sub(to[0], from[0]) }) }) },
    ],
  });
  const expected = untimed(estimateWith(shift, rowsAbout(3)));
  nested = () => {
    const again = nested;
    nested = () => {};
    expect(
      estimateWith(
        shift,
        rowsAbout(-500).map((row) => row.map((value) => 40 * value)),
      ).model.offset,
    ).toBeCloseTo(-20_000, 0);
    nested = again;
  };
  expect(untimed(estimateWith(shift, rowsAbout(3)))).toEqual(expected);
  expect(() => estimateWith(shift, rowsAbout(3), { initial: expected.model })).toThrow(/no readModel/);
});

describe('an initial model', () => {
  test.each(ids)('of %s is refined and judged with no sample', (id) => {
    const { model: initial } = resultOf(id, sceneOf(id, { rows: 60, noisePx: 1 }));
    const scene = sceneOf(id);
    const result = resultOf(id, scene, { initial, maxIterations: 0 });
    expect([result.stats.iterations, result.warnings]).toEqual([0, []]);
    expect(distanceToTruth(id, result.model, scene)).toBeLessThan(0.03);
  });

  test('that is wrong is refused with no sample, and costs nothing with them', () => {
    const scene = sceneOf('p3p');
    const initial = sceneOf('p3p', { seed: 9 }).truth;
    expect(resultOf('p3p', scene, { initial, maxIterations: 0 }).success).toBe(false);
    expect(distanceToTruth('p3p', resultOf('p3p', scene, { initial }).model, scene)).toBeLessThan(0.01);
  });

  test('finds what the search alone is too short for', () => {
    const scene = sceneOf('p3p', { rows: 1000, outlierShare: 0.97 });
    expect(resultOf('p3p', scene, { maxIterations: 100 }).success).toBe(false);
    expect(resultOf('p3p', scene, { maxIterations: 100, initial: scene.truth }).inliers.length).toBeGreaterThanOrEqual(
      30,
    );
  });

  test('may be rounded, and have flat matrices', () => {
    const scene = sceneOf('e5');
    const [R, t] = [scene.truth.R.flat(), scene.truth.t].map((values) =>
      values.map((value) => Number(value.toFixed(3))),
    );
    const { model } = resultOf('e5', scene, { initial: { R, t }, maxIterations: 0 });
    expect(Math.hypot(...model.R[0])).toBeCloseTo(1, 12);
    expect(distanceToTruth('e5', model, scene)).toBeLessThan(0.01);
  });

  test.each([
    [{ initial: {} }, /initial must be a model of e\+f6/],
    [{ initial: 'last' }, /initial must be a model of e\+f6/],
    [{ initial: { R: [1, 0, 0, 0, 1, 0, 0, 0, 1], t: [1, 0, 0] } }, /with R, t, F, focal2/],
    [{ initial: { R: [2, 0, 0, 0, 1, 0, 0, 0, 1], t: [1, 0, 0], focal2: 900 } }, /initial.R must be a rotation/],
    [{ initial: { R: [1, 0, 0, 0, 1, 0, 0, 0, 1], t: [1, 0], focal2: 900 } }, /initial.t must have 3 numbers/],
    [{ initial: { R: [1, 0, 0, 0, 1, 0, 0, 0, 1], t: [0, 0, 0], focal2: 900 } }, /initial must be a model/],
    [{ maxIterations: 0 }, /maxIterations must be a whole number, 1 or more/],
  ])('is refused by name in %j', (options, message) => {
    expect(() => resultOf('e+f6', sceneOf('e+f6'), options)).toThrow(message);
  });
});

test.each([0.5, 0.7, 0.9])('a confidence of %f finds the model in at least that share of hard scenes', (confidence) => {
  const found = Array.from({ length: 20 }, (_, seed) => {
    const scene = makeScene('p3p', { seed, rows: 400, noisePx: 1, outlierShare: 0.92 });
    return resultOf('p3p', scene, { confidence }).inliers.length > 25;
  });
  expect(found.filter(Boolean).length).toBeGreaterThanOrEqual(20 * confidence);
});
