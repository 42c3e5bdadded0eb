import { copyOf } from '@geom/core/pooled-arrays.ts';

/**
 * Moves the values from `low` to `high` that are under `pivot` to the front, with its equals if `takesEquals`, and returns
 * where they end. No branch depends on a value, so none is mispredicted.
 */
function partition(values: Float64Array, low: number, high: number, pivot: number, takesEquals: boolean): number {
  let end = low;
  for (let i = low; i < high; i++) {
    const value = values[i];
    values[i] = values[end];
    values[end] = value;
    end += takesEquals ? +!(value > pivot) : +(value < pivot);
  }
  return end;
}

/** Reorders `values` so that none before index `k` is greater than the one there, and none after it less. */
function selectInPlace(values: Float64Array, k: number): void {
  for (let low = 0, high = values.length; high - low > 1; ) {
    const pivot = values[(low + high) >> 1];
    const end = partition(values, low, high, pivot, false);
    if (end > k) high = end;
    else if (end > low) low = end;
    else {
      // The pivot is the least of them, so it and its equals are now in their places.
      low = partition(values, low, high, pivot, true);
      if (low > k) return;
    }
  }
}

/** 0 for no values. It reorders them. */
export function medianInPlace(values: Float64Array): number {
  if (values.length === 0) return 0;
  const middle = values.length >> 1;
  selectInPlace(values, middle);
  if (values.length % 2 === 1) return values[middle];
  let below = values[0];
  for (let i = 1; i < middle; i++) if (values[i] > below) below = values[i];
  return (below + values[middle]) / 2;
}

/** 0 for no values. */
export const median = (values: ArrayLike<number>): number => medianInPlace(copyOf(values));
