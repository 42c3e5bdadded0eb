import { expect, test } from 'vitest';
import { createReferenceSolver } from '../reference/solve.ts';
import { coefficientsOf } from '../system/coefficients.ts';
import { realRing } from '../system/real-ring.ts';
import { type GenerateProgress, generateTemplate } from './generate.ts';

const CIRCLE = 'unknowns: x, y\nparameters: a, b\nx^2 + y^2 - a\nx*y - b';

test('counts the solutions, and needs no shear when an unknown separates them', () => {
  expect(generateTemplate(CIRCLE)).toMatchObject({ solutionCount: 4, degree: 4, lowestDegree: 0, shear: [0, 0] });
});

test('hides the unknown that it is told to', () => {
  expect(generateTemplate(`${CIRCLE}\nhide: x`).hidden).toBe(0);
  expect(generateTemplate(`${CIRCLE}\nhide: y`).hidden).toBe(1);
});

test('passes over an unknown whose values are shared', () => {
  expect(generateTemplate('unknowns: x, y\nparameters: a\nx^2 - a\ny^2 - x - 1')).toMatchObject({
    hidden: 1,
    shear: [0, 0],
  });
});

test('hides a linear form when every unknown has shared values', () => {
  const template = generateTemplate('unknowns: x, y\nparameters: a, b\nx^2 - a\ny^2 - b');
  const { hidden, shear } = template;
  const points = createReferenceSolver(template)(coefficientsOf(template, realRing, [4, 9])).map(({ re }) =>
    re.with(hidden, re[hidden] - shear[1 - hidden] * re[1 - hidden]).map((value) => Number(value.toFixed(10))),
  );
  expect(points.map(String).sort()).toEqual(['-2,-3', '-2,3', '2,-3', '2,3']);
});

test('keeps a solution whose hidden unknown is always zero', () => {
  const template = generateTemplate('unknowns: x\nparameters: a\nx^2 - a*x');
  const solutions = createReferenceSolver(template)(coefficientsOf(template, realRing, [3]));
  expect(template.lowestDegree).toBe(1);
  expect(solutions.map(({ re }) => re[0]).sort()).toEqual([0, 3]);
});

test('reports progress that ends each stage at its total', () => {
  const last = new Map<string, GenerateProgress>();
  generateTemplate(CIRCLE, { onProgress: (progress) => last.set(progress.stage, progress) });
  expect([...last.keys()]).toEqual(['counting solutions', 'hiding x', 'hiding y']);
  for (const { done, total } of last.values()) expect(done).toBe(total);
});

test.each([
  ['no-solutions', 'x + y - a\nx + y - b'],
  ['infinite-solutions', 'x*(y - a)\nx*(x - b)'],
  ['limit-exceeded', 'x^20 - a\ny^20 - b'],
  ['ill-conditioned', '(x - a)^2\n(y - b)^2'],
])('says %s plainly', (code, equations) => {
  expect(() => generateTemplate(`unknowns: x, y\nparameters: a, b\n${equations}`)).toThrow(
    expect.objectContaining({ code }),
  );
});
