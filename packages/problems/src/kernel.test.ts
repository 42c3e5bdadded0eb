import { loadSolver } from '@geom/core';
import { internalsOf, isPerRow } from '@geom/runtime/definition/define-problem.ts';
import seedrandom from 'seedrandom';
import { expect, test } from 'vitest';
import { problems } from './index.ts';

const templates = Object.values(problems).flatMap((problem) => {
  const { definition } = internalsOf(problem);
  const own = isPerRow(definition) ? [definition.perRow] : definition.solvers;
  return own.filter(({ system }) => system).map(({ system }, i) => [`${problem.id} ${i}`, system]);
});

/** The determinant of ge6 has degree 70, and rounding costs the two paths over 1% of its real roots. */
const LOST_SHARE = { 'ge6 0': 0.02 };

test.each(templates)('the kernel and the reference path agree on the real solutions of %s', (name, template) => {
  const [kernel, reference] = ['wasm-simd', 'reference'].map((path) => loadSolver(template, { kernel: path }));
  expect([kernel.kernel, reference.kernel]).toEqual(['wasm-simd', 'reference']);
  const random = seedrandom(name);
  const isAmong = (solutions) => (a) =>
    solutions.some((b) => Math.hypot(...a.map((value, i) => value - b[i])) < 1e-7 * Math.hypot(1, ...a));
  let [total, unmatched] = [0, 0];
  for (let instance = 0; instance < 40; instance++) {
    const parameters = template.parameters.map(() => 2 * random() - 1);
    const [fast, plain] = [kernel.solve(parameters), reference.solve(parameters)];
    total += fast.length + plain.length;
    unmatched += fast.length + plain.length - fast.filter(isAmong(plain)).length - plain.filter(isAmong(fast)).length;
  }
  expect(total).toBeGreaterThan(40);
  expect(unmatched).toBeLessThanOrEqual((LOST_SHARE[name] ?? 0.01) * total);
});

test('Node reads the kernel that the build made of every problem', () => {
  const unread = Object.values(problems).filter((problem) => {
    const bytes = internalsOf(problem).kernel?.();
    return !bytes || !WebAssembly.validate(bytes);
  });
  expect(unread.map(({ id }) => id)).toEqual([]);
});
