import { readFileSync } from 'node:fs';
import { loadSolver } from '@geom/core';
import { expect, test } from 'vitest';
import { createScratch, geom } from './cli-runner.ts';

const scratch = createScratch();

test('solve gives real and complex solutions', () => {
  const system = 'unknowns: x, y\nx^3 - 2*x^2 + x - 2\ny - 2*x';
  const { unknowns, solutions } = JSON.parse(geom(['solve', '-', '--json'], system).stdout);
  expect([unknowns, solutions.length, solutions[0].re]).toEqual([['x', 'y'], 3, [2, 4]]);
  expect(geom(['solve', '-'], system).stdout).toMatch(/3 solutions, 1 real[\s\S]*\n-1i +-2i /);
});

test.each([
  ['unknowns: x\nx^2 + * 1', 2, /system\.txt, line 2, column 7/],
  ['unknowns: x\nx\nx - 1', 1, /no solutions/],
  ['unknowns: x, y\nx*y\n2*x*y', 1, /infinitely many/],
])('solve answers %j with exit %d', (system, status, message) => {
  expect(geom(['solve', scratch('system.txt', system)])).toMatchObject({
    status,
    stderr: expect.stringMatching(message),
  });
});

test('generate writes a solver that loads, and a failed run leaves it as it was', () => {
  const out = scratch('solver.json');
  const { status, stderr } = geom(
    ['generate', '-', '--out', out],
    'unknowns: x, y\nparameters: a, b\nx^2 + y^2 - a\nx*y - b',
  );
  expect([status, stderr]).toEqual([0, expect.stringContaining('counting solutions')]);
  expect(geom(['generate', '-', '--out', out], 'unknowns: x\nx +').status).toBe(2);
  const xs = loadSolver(readFileSync(out, 'utf8'))
    .solve([5, 2])
    .map(([x]) => x);
  expect(xs.sort((a, b) => a - b)).toEqual([-2, -1, 1, 2].map((x) => expect.closeTo(x, 9)));
});

test.each(['estimate', 'replay', 'problems', 'solve', 'generate', 'bench'])('%s --help has an example', (command) => {
  expect(geom([command, '--help'])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(`Examples:\n.*\n.*geom ${command}`),
  });
});
