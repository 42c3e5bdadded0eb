/** Σ (1 − error²/threshold²)² over a model's inliers. It may give up, with any lesser value, below `toBeat`. */
export type Scorer<Model> = (model: Model, threshold: number, toBeat: number) => number;

/** What RANSAC needs from a problem. It holds its own matches: the loop sees row numbers, and never a solver. */
export interface Estimator<Model> {
  readonly rowCount: number;
  readonly sampleSize: number;
  /** Every model that fits the sampled rows. A degenerate sample gives none, and is no error. */
  solve(sample: Uint32Array): readonly Model[];
  /** Writes each row's squared error to `out`: `Infinity` for a row that the model cannot see. */
  squaredErrors(model: Model, out: Float64Array): void;
  /**
   * A better fit to `rows`, whose errors are below `band`, or `null` if they do not pin one down. Leaves `model` as it
   * was. Without it, there is no local optimisation.
   */
  refine?(model: Model, rows: Uint32Array, band: number): Model | null;

  /** Set if most inliers, such as those on one plane, can fit a whole family of models. The loop then makes more starts. */
  readonly hasDegenerateSubsets?: boolean;
  /** A lasting copy, if the next `solve` overwrites the models of the last. */
  keep?(model: Model): Model;
  /** A faster way to score on `rows`, or on all rows, than through `squaredErrors`. */
  scorer?(rows?: Uint32Array): Scorer<Model>;
  /** Told of each model that becomes the best so far. */
  onBest?(model: Model): void;
}
