/** Newton's method inside each bracket, two roots at a time. Beyond |x| = 1 it works on the reversed polynomial in 1/x. */
import { BRACKET_BYTES, ROOT_UNIT } from './isolate-roots';
import { Plan } from './plan';

const MOST_STEPS = 60;
/** Convergence is quadratic, so a step this small, relative to the root, leaves about its square. */
const LAST_STEP: f64 = 1e-7;

function column(first: usize, second: usize, offset: usize): v128 {
  return f64x2(load<f64>(first + offset), load<f64>(second + offset));
}

/** |x| for t ≤ ½, and 1/|x| in the lanes that are `reversed`. */
function modulusAt(t: v128, reversed: v128): v128 {
  const rest = f64x2.sub(f64x2.splat(1), t);
  return f64x2.div(v128.bitselect(rest, t, reversed), v128.bitselect(t, rest, reversed));
}

function refinePair(plan: Plan, first: usize, second: usize): v128 {
  const degree = plan.degree;
  const side = column(first, second, 0);
  const reversed = f64x2.ge(column(first, second, 8), f64x2.splat(0.5));
  const oneEnd = f64x2.mul(side, modulusAt(column(first, second, 8), reversed));
  const otherEnd = f64x2.mul(side, modulusAt(column(first, second, 16), reversed));
  let low = f64x2.pmin(oneEnd, otherEnd);
  let high = f64x2.pmax(oneEnd, otherEnd);
  let x = f64x2.mul(side, modulusAt(column(first, second, 24), reversed));

  const polynomial = plan.work;
  const end = polynomial + 16 * (degree + 1);
  let atLow = f64x2.splat(0);
  for (let j = 0; j <= degree; j++) {
    const rising = v128.load64_splat(plan.coefficients + 8 * j);
    const coefficient = v128.bitselect(rising, v128.load64_splat(plan.coefficients + 8 * (degree - j)), reversed);
    v128.store(polynomial + 16 * j, coefficient);
    atLow = f64x2.add(f64x2.mul(atLow, low), coefficient);
  }
  for (let step = 0; step < MOST_STEPS; step++) {
    let value = v128.load(polynomial);
    let slope = f64x2.splat(0);
    for (let at = polynomial + 16; at < end; at += 16) {
      slope = f64x2.add(f64x2.mul(slope, x), value);
      value = f64x2.add(f64x2.mul(value, x), v128.load(at));
    }
    const isPastRoot = i64x2.shr_s(v128.xor(value, atLow), 63);
    low = v128.bitselect(low, x, isPastRoot);
    high = v128.bitselect(x, high, isPastRoot);
    const change = f64x2.div(value, slope);
    const newton = f64x2.sub(x, change);
    const tolerance = f64x2.mul(f64x2.splat(LAST_STEP), f64x2.add(f64x2.abs(x), f64x2.splat(1e-7)));
    const isSmall = f64x2.le(f64x2.abs(change), tolerance);
    const isInside = v128.or(isSmall, v128.and(f64x2.ge(newton, low), f64x2.le(newton, high)));
    x = v128.bitselect(newton, f64x2.mul(f64x2.add(low, high), f64x2.splat(0.5)), isInside);
    if (i64x2.all_true(v128.or(isSmall, f64x2.le(f64x2.sub(high, low), tolerance)))) break;
  }
  return v128.bitselect(f64x2.div(f64x2.splat(1), x), x, reversed);
}

/** Leaves the roots that lie in the wanted range in `plan.hiddenRoots`, and returns their count. */
export function refineRoots(plan: Plan, bracketCount: i32): i32 {
  const roots = plan.hiddenRoots;
  for (let i = 0; i < bracketCount; i += 2) {
    const first = plan.brackets + BRACKET_BYTES * i;
    v128.store(roots + 8 * i, refinePair(plan, first, i + 1 < bracketCount ? first + BRACKET_BYTES : first));
  }
  let count = 0;
  for (let i = 0; i < bracketCount; i++) {
    const root = ROOT_UNIT * load<f64>(roots + 8 * i);
    store<f64>(roots + 8 * count, root);
    count += i32(root > load<f64>(plan.range)) & i32(root < load<f64>(plan.range, 8));
  }
  return count;
}
