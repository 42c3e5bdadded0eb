/** The user's matches, flat, and the rows among them whose cells are all finite. */
export interface MatchList {
  readonly values: Float64Array;
  readonly width: number;
  readonly usable: Uint32Array;
}

const PROBED_ROWS = 101;

/** A few usable rows, evenly spread: enough to place and scale a coordinate frame. */
export function probeRows({ usable }: MatchList): number[] {
  const count = Math.min(usable.length, PROBED_ROWS);
  return Array.from({ length: count }, (_, i) => usable[Math.floor((i * usable.length) / count)]);
}

/** 0 for no values. */
export function median(values: ArrayLike<number>): number {
  const sorted = new Float64Array(values).sort();
  return sorted.length === 0 ? 0 : (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
