/** The user's matches, flat, and the rows among them whose cells are all finite. */
export interface MatchList {
  readonly values: Float64Array;
  readonly width: number;
  readonly usable: Uint32Array;
}

/** The most rows that the readers and the estimator take. */
export const MOST_ROWS = 5_000_000;

const PROBED_ROWS = 101;

/** A few usable rows, evenly spread: enough to place and scale a coordinate frame. */
export function probeRows({ usable }: MatchList): number[] {
  const count = Math.min(usable.length, PROBED_ROWS);
  const rows: number[] = [];
  for (let i = 0; i < count; i++) rows.push(usable[Math.floor((i * usable.length) / count)]);
  return rows;
}

/** Reorders `values` so that none before index `k` is greater than the one there, and none after it less (Hoare). */
function selectInPlace(values: Float64Array, k: number): void {
  for (let low = 0, high = values.length - 1; low < high; ) {
    const pivot = values[k];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (pivot < values[j]) j--;
      if (i > j) break;
      const held = values[i];
      values[i++] = values[j];
      values[j--] = held;
    }
    if (j < k) low = i;
    if (k < i) high = j;
  }
}

/** 0 for no values. */
export function median(values: ArrayLike<number>): number {
  if (values.length === 0) return 0;
  const copy = new Float64Array(values);
  const middle = copy.length >> 1;
  selectInPlace(copy, middle);
  if (copy.length % 2 === 1) return copy[middle];
  let below = copy[0];
  for (let i = 1; i < middle; i++) if (copy[i] > below) below = copy[i];
  return (below + copy[middle]) / 2;
}
