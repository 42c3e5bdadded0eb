/**
 * Cholesky's method on a symmetric matrix that is stored by its envelope: each row from its first entry that is not zero
 * up to the diagonal. The factor has the same envelope, so a dense matrix is only the widest case.
 *
 * `rows` holds, for each row, the address that its column 0 would have, and `firsts` its first column. Rows come in pairs
 * with the same first column, which is even.
 */

function sumOfLanes(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}

/** Replaces the matrix by L, with L·Lᵀ equal to it. False if it is not positive definite. */
export function factorise(size: i32, rows: usize, firsts: usize): bool {
  for (let i = 0; i < size; i += 2) {
    const upper = load<usize>(rows + 4 * i);
    const lower = load<usize>(rows + 4 * i, 4);
    const first = load<i32>(firsts + 4 * i);
    for (let j = first; j <= i; j += 2) {
      const left = load<usize>(rows + 4 * j);
      const right = load<usize>(rows + 4 * j, 4);
      const column: usize = 8 * j;
      let s00 = f64x2.splat(0);
      let s01 = s00;
      let s10 = s00;
      let s11 = s00;
      for (let at: usize = 8 * max(first, load<i32>(firsts + 4 * j)); at < column; at += 16) {
        const a = v128.load(upper + at);
        const b = v128.load(lower + at);
        const c = v128.load(left + at);
        const d = v128.load(right + at);
        s00 = f64x2.add(s00, f64x2.mul(a, c));
        s01 = f64x2.add(s01, f64x2.mul(a, d));
        s10 = f64x2.add(s10, f64x2.mul(b, c));
        s11 = f64x2.add(s11, f64x2.mul(b, d));
      }
      const a00 = load<f64>(upper + column) - sumOfLanes(s00);
      const a10 = load<f64>(lower + column) - sumOfLanes(s10);
      const a11 = load<f64>(lower + column, 8) - sumOfLanes(s11);
      if (j === i) {
        const pivot = sqrt(a00);
        const rest = a11 - (a10 * a10) / a00;
        if (!(a00 > 0 && rest > 0)) return false;
        store<f64>(upper + column, pivot);
        store<f64>(lower + column, a10 / pivot);
        store<f64>(lower + column, sqrt(rest), 8);
        break;
      }
      const a01 = load<f64>(upper + column, 8) - sumOfLanes(s01);
      const l00 = a00 / load<f64>(left + column);
      const l10 = a10 / load<f64>(left + column);
      const between = load<f64>(right + column);
      store<f64>(upper + column, l00);
      store<f64>(lower + column, l10);
      store<f64>(upper + column, (a01 - l00 * between) / load<f64>(right + column, 8), 8);
      store<f64>(lower + column, (a11 - l10 * between) / load<f64>(right + column, 8), 8);
    }
  }
  return true;
}

/** Replaces the vector b at `vector` by the solution of L·Lᵀ·x = b. */
export function substitute(size: i32, rows: usize, firsts: usize, vector: usize): void {
  for (let i = 0; i < size; i++) {
    const row = load<usize>(rows + 4 * i);
    let value = load<f64>(vector + 8 * i);
    for (let j = load<i32>(firsts + 4 * i); j < i; j++) value -= load<f64>(row + 8 * j) * load<f64>(vector + 8 * j);
    store<f64>(vector + 8 * i, value / load<f64>(row + 8 * i));
  }
  for (let i = size - 1; i >= 0; i--) {
    const row = load<usize>(rows + 4 * i);
    const value = load<f64>(vector + 8 * i) / load<f64>(row + 8 * i);
    store<f64>(vector + 8 * i, value);
    for (let j = load<i32>(firsts + 4 * i); j < i; j++)
      store<f64>(vector + 8 * j, load<f64>(vector + 8 * j) - value * load<f64>(row + 8 * j));
  }
}
