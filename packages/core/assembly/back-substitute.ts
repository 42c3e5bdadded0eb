/** From two roots x, one to a lane, to the other unknowns. */
import { splatAt, swapRows } from './lanes';
import { Plan } from './plan';

function evaluateAt(plan: Plan, x: v128): void {
  const constants = plan.constantColumns;
  const rowBytes: usize = plan.rowBytes;
  const size = plan.size - constants;
  const stride: usize = 16 * plan.size;
  const end = plan.work + stride * plan.size;
  let source = plan.tensor + 8 * constants;
  for (let column = 0; column < size; column++) {
    const last = 8 * (load<i32>(plan.columnTerms + 4 * column) - 1);
    for (let from = source, to = plan.work + 16 * (constants + column); to < end; from += rowBytes, to += stride) {
      let value = splatAt(from + last);
      for (let at = last - 8; at >= 0; at -= 8) value = f64x2.add(f64x2.mul(value, x), splatAt(from + at));
      v128.store(to, value);
    }
    source += last + 8;
  }
}

/** Real LU with row pivoting of the block that depends on x. The row left over at the end is the deleted one. */
function triangularise(plan: Plan): void {
  const stride: usize = 16 * plan.size;
  const end = plan.work + stride * plan.size;
  for (let at = end; at < end + stride; at += 16) v128.store(at, f64x2.splat(0));
  let corner = plan.work + (stride + 16) * plan.constantColumns;
  for (let bytes = stride - 16 * plan.constantColumns; bytes > 16; corner += stride + 16, bytes -= 16) {
    let largest = f64x2.abs(v128.load(corner));
    let pivots = i64x2.splat(corner);
    for (let row = corner + stride; row < end; row += stride) {
      const candidate = f64x2.abs(v128.load(row));
      pivots = v128.bitselect(i64x2.splat(row), pivots, f64x2.lt(largest, candidate));
      largest = f64x2.pmax(largest, candidate);
    }
    swapRows(corner, i32x4.extract_lane(pivots, 0), i32x4.extract_lane(pivots, 2), bytes);
    const inverse = f64x2.div(f64x2.splat(1), v128.load(corner));
    v128.store(corner, inverse);
    // Two rows at a time; an odd one out is paired with the spare row below the matrix.
    let row = corner + stride;
    do {
      const first = f64x2.mul(v128.load(row), inverse);
      const second = f64x2.mul(v128.load(row + stride), inverse);
      let at: usize = 16;
      do {
        const above = v128.load(corner + at);
        v128.store(row + at, f64x2.sub(v128.load(row + at), f64x2.mul(first, above)));
        v128.store(row + stride + at, f64x2.sub(v128.load(row + stride + at), f64x2.mul(second, above)));
        at += 16;
      } while (at < bytes);
      row += 2 * stride;
    } while (row < end);
  }
}

/** All of Cramer's ratios b / b_last at once, into `plan.vector`. The last column is the deleted one. */
function solveMonomials(plan: Plan): void {
  const size = plan.size;
  const constants = plan.constantColumns;
  const monomials = plan.vector;
  v128.store(monomials + 16 * (size - 1), f64x2.splat(1));
  for (let i = size - 2; i >= 0; i--) {
    const row = plan.work + 16 * size * i;
    let sum = f64x2.splat(0);
    for (let j = size - 1; j > i && j >= constants; j--) {
      sum = f64x2.sub(sum, f64x2.mul(v128.load(row + 16 * j), v128.load(monomials + 16 * j)));
    }
    if (i >= constants) {
      v128.store(monomials + 16 * i, f64x2.mul(sum, v128.load(row + 16 * i)));
      continue;
    }
    const constantRow = plan.tensor + plan.rowBytes * i;
    for (let j = constants - 1; j > i; j--) {
      sum = f64x2.sub(sum, f64x2.mul(splatAt(constantRow + 8 * j), v128.load(monomials + 16 * j)));
    }
    v128.store(monomials + 16 * i, f64x2.div(sum, splatAt(constantRow + 8 * i)));
  }
}

/**
 * Writes one vector for each unknown to `out`. Unknown u is the least-squares ratio over all pairs (m, u·m) in the
 * basis, so that the largest monomials, which have the most good digits, count most.
 */
export function backSubstitute(plan: Plan, x: v128, out: usize): void {
  if (plan.unknownCount > 1) {
    evaluateAt(plan, x);
    triangularise(plan);
    solveMonomials(plan);
  }
  let pairs = plan.ratios;
  for (let unknown = 0; unknown < plan.unknownCount; unknown++) {
    let numerator = f64x2.splat(0);
    let denominator = f64x2.splat(0);
    const end = pairs + 4 + 8 * load<i32>(pairs);
    for (pairs += 4; pairs < end; pairs += 8) {
      const base = v128.load(plan.vector + 16 * load<i32>(pairs));
      numerator = f64x2.add(numerator, f64x2.mul(base, v128.load(plan.vector + 16 * load<i32>(pairs, 4))));
      denominator = f64x2.add(denominator, f64x2.mul(base, base));
    }
    v128.store(out + 16 * unknown, unknown === plan.hidden ? x : f64x2.div(numerator, denominator));
  }
}
