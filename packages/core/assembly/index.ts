/** The part of the SIMD kernel that is the same for every template: from coefficients to unpolished real solutions. */
import { backSubstitute } from './back-substitute';
import { interpolateDeterminant } from './determinant';
import { guessInNoise, HIGH_DEGREE } from './guess-in-noise';
import { isolateRoots } from './isolate-roots';
import { Plan } from './plan';
import { refineRoots } from './refine-roots';
import { eliminateConstantColumns, fillTensor } from './tensor';

export { cubicRoots, quarticRoots } from './closed-form';
export { gatherRows, rowsWithin } from './rows';

/** Writes the candidates to `out`, a table of two rows to a block, and returns their count. */
export function findCandidates(plan: Plan, coefficients: usize, out: usize, blockBytes: usize): i32 {
  fillTensor(plan, coefficients);
  eliminateConstantColumns(plan);
  interpolateDeterminant(plan);
  let count = refineRoots(plan, isolateRoots(plan));
  if (plan.degree >= HIGH_DEGREE) count = guessInNoise(plan, count);
  if (plan.lowestDegree > 0 && load<f64>(plan.range) < 0) store<f64>(plan.hiddenRoots + 8 * count++, 0);
  for (let i = 0; i < count; i += 2, out += blockBytes) {
    const x = f64x2(load<f64>(plan.hiddenRoots + 8 * i), load<f64>(plan.hiddenRoots + 8 * min(i + 1, count - 1)));
    backSubstitute(plan, x, out);
  }
  return count;
}
