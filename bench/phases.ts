/** Splits the time of `estimate` by putting clocks around its parts, for one run. The library itself carries none. */

import { Prosac } from '@geom/ransac/search/prosac.ts';
import { SampleSolver } from '@geom/ransac/search/sample-solver.ts';
import { Fit } from '@geom/runtime/kernel/fit.ts';

type Method = (...args: unknown[]) => unknown;

export const phaseNames = ['sampling', 'solving', 'scoring', 'refining'];

const clocked: [phase: number, owner: object, method: string][] = [
  [0, Prosac.prototype, 'fill'],
  [0, Prosac.prototype, 'drawsNeeded'],
  [1, SampleSolver.prototype, 'solve'],
  [1, SampleSolver.prototype, 'solveThoroughly'],
  [2, Fit.prototype, 'support'],
  [2, Fit.prototype, 'roughErrors'],
  [2, Fit.prototype, 'squaredErrors'],
  [3, Fit.prototype, 'refine'],
];

/** The share of `run`'s time in each of `phaseNames`, and then in everything else. */
export function phaseShares(run: () => void): number[] {
  const spent = phaseNames.map(() => 0);
  const originals = clocked.map(([phase, owner, method]) => {
    const original: Method = Reflect.get(owner, method);
    Reflect.set(owner, method, function (this: unknown, ...args: unknown[]) {
      const started = performance.now();
      const result = original.apply(this, args);
      spent[phase] += performance.now() - started;
      return result;
    });
    return original;
  });
  const started = performance.now();
  run();
  const total = performance.now() - started;
  for (const [i, [, owner, method]] of clocked.entries()) Reflect.set(owner, method, originals[i]);
  return [...spent, total - spent.reduce((a, b) => a + b)].map((time) => time / total);
}
