/** Picks rows out of a table in single precision, which has four to a block. */

/**
 * Of the `count` errors at `errors`, which are those of the rows from `first` on, it appends the numbers of those up to
 * `limit` to the `length` numbers at `list`. It returns the new length. One more entry may be overwritten.
 */
export function rowsWithin(errors: usize, first: i32, count: i32, limit: f32, list: usize, length: i32): i32 {
  let end = list + 4 * length;
  for (let row = first, at = errors; row < first + count; row++, at += 4) {
    store<i32>(end, row);
    end += 4 * i32(load<f32>(at) <= limit);
  }
  return i32(end - list) >> 2;
}

function addressOf(table: usize, columns: i32, row: i32): usize {
  return table + 4 * ((row & ~3) * columns + (row & 3));
}

/** Copies the `count` rows that `list` names to the table at `out`. The last row is repeated to fill its block. */
export function gatherRows(table: usize, columns: i32, list: usize, count: i32, out: usize): void {
  const last = list + 4 * (count - 1);
  for (let entry = list; entry <= last; entry += 16, out += 16 * columns) {
    const a = addressOf(table, columns, load<i32>(entry));
    const b = addressOf(table, columns, load<i32>(min(entry + 4, last)));
    const c = addressOf(table, columns, load<i32>(min(entry + 8, last)));
    const d = addressOf(table, columns, load<i32>(min(entry + 12, last)));
    for (let at: usize = 0; at < usize(16 * columns); at += 16)
      v128.store(out + at, f32x4(load<f32>(a + at), load<f32>(b + at), load<f32>(c + at), load<f32>(d + at)));
  }
}
