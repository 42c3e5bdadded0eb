/** Elimination on two matrices at once, one in each lane, each with its own pivots. */

export function splatAt(address: usize): v128 {
  return v128.load64_splat(address);
}

/** Lane 0 of `a` beside lane 1 of `b`. */
function blend(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 3);
}

/** Swaps `row` with `pivot0` in lane 0 and with `pivot1` in lane 1. Any of the three may be the same row. */
export function swapRows(row: usize, pivot0: usize, pivot1: usize, bytes: usize): void {
  const shared = i64x2.splat(-i64(pivot0 === pivot1));
  let at: usize = 0;
  do {
    const old = v128.load(row + at);
    const first = v128.load(pivot0 + at);
    const second = v128.load(pivot1 + at);
    v128.store(pivot0 + at, blend(old, first));
    v128.store(pivot1 + at, v128.bitselect(old, blend(second, old), shared));
    v128.store(row + at, blend(first, second));
    at += 16;
  } while (at < bytes);
}
