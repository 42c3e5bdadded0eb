import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { estimate } from '../src/index.ts';
import { readMatches } from '../src/io.ts';

const CALIBRATED_FOCAL = 652.6;

function estimateLeuven(name, seed) {
  const { matches, scores, settings } = readMatches(
    readFileSync(new URL(`../datasets/leuven/${name}.csv`, import.meta.url)),
    { layout: 'two-view' },
  );
  return estimate('e+f6', matches, { ...settings, scores, seed });
}

test.each([0, 1, 2])('the Leuven pair gives its calibrated focal length to 10%, and no warning (seed %i)', (seed) => {
  const { model, warnings } = estimateLeuven('leuvenB-leuvenA', seed);
  expect(Math.abs(model.focal2 / CALIBRATED_FOCAL - 1)).toBeLessThan(0.1);
  expect(warnings).toEqual([]);
});

test.each([0, 1, 2])('the other way round, where camera 2 moves along its axis, it warns (seed %i)', (seed) => {
  expect(estimateLeuven('leuvenA-leuvenB', seed).warnings.map(({ code }) => code)).toContain('focal-unobservable');
});

test.each([0, 1, 2])('and there it finds the true direction of travel, not the reverse one (seed %i)', (seed) => {
  const { cases } = JSON.parse(readFileSync(new URL('../datasets/leuven/dataset.json', import.meta.url), 'utf8'));
  const { truth } = cases.find(({ file }) => file === 'leuvenA-leuvenB.csv');
  const { model } = estimateLeuven('leuvenA-leuvenB', seed);
  expect(model.t).toEqual(truth.t.map((value) => expect.closeTo(value, 1)));
  expect(Math.abs(model.focal2 / CALIBRATED_FOCAL - 1)).toBeLessThan(0.15);
});
