import type { Settings } from '@geom/problems/settings.ts';

/** Rows in the problem's column order, or all of them in one flat array. A row with a non-finite cell is skipped. */
export type Matches = readonly ArrayLike<number>[] | Float64Array;

export interface EstimateOptions extends Settings {
  threshold?: number | string;
  scores?: ArrayLike<number>;
  seed?: number | string;
  confidence?: number | string;
  minIterations?: number | string;
  maxIterations?: number | string;
  maxTimeMs?: number | string;
  /** Adds `errorsPx` to the result. */
  includeErrors?: boolean;
  /** `reference` runs without WebAssembly. */
  kernel?: 'wasm-simd' | 'reference';
}
