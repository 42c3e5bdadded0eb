import type { ProblemId } from '@geom/problems';

/** Mean and median of log₁₀ of the normalised residual, and the percentage of failures. */
type Column = readonly [mean: number, median: number, failurePercent: number];

export interface PaperFigures {
  readonly fft: Column;
  readonly sparseR: Column;
  readonly gaps: Column;
  /** Of the paper's own solver, in MATLAB on an Intel Core i5-13500H. */
  readonly milliseconds: number;
  readonly roots: number;
  /** Where our equations are not the paper's. */
  readonly difference?: string;
}

function row(figures: number[], difference?: string): PaperFigures {
  const [fft, sparseR, gaps] = [0, 3, 6].map((at): Column => [figures[at], figures[at + 1], figures[at + 2]]);
  return { fft, sparseR, gaps, milliseconds: figures[9], roots: figures[10], difference };
}

/** Tables 1 and 2 of Wu, Bhayani and Heikkilä, in their order. */
export const paperFigures: Partial<Record<ProblemId, PaperFigures>> = {
  'f+l8': row([-13.17, -13.5, 0, -12.71, -13.29, 0.2, -12.62, -13.21, 0.1, 0.086, 8]),
  'e+f6': row([-12.07, -12.42, 0, -12.56, -12.8, 0, -12.48, -12.84, 0, 0.154, 9]),
  'f+e+f6': row([-11.41, -11.87, 0, -11.4, -11.86, 0, -11.05, -11.64, 0, 0.287, 15]),
  stitch3: row([-12.92, -13.15, 0, -12.73, -13.05, 0, -12.74, -13.05, 0, 0.213, 18]),
  'e+fl7-elim': row(
    [-10.99, -11.58, 0, -11.41, -11.77, 0, -11.25, -11.63, 0, 0.417, 19],
    'eliminates f, as the paper’s solver does; its label says λ',
  ),
  satellite: row([-11.88, -12.17, 0, -11.64, -11.94, 0.02, -11.5, -11.84, 0.02, 2.923, 27]),
  'pnp-hesch': row([-11.16, -11.46, 0, -11.09, -11.39, 0.04, -11.35, -11.71, 0.04, 2.773, 27]),
  rolling5: row(
    [-11.14, -11.55, 0, -12.43, -12.64, 0, -12.26, -12.46, 0, 1.526, 11],
    'three quadrics in Cayley parameters, not ten in five unknowns',
  ),
  p4pfr: row([-11.19, -11.59, 0, -11.26, -11.55, 0.04, -11.67, -11.93, 0, 0.773, 14]),
  'e+fl7': row([-7.83, -9.98, 0, -9.75, -10.13, 0.02, -7.65, -8.07, 0.3, 1.254, 24]),
  refractive5: row(
    [-11.24, -11.61, 0, -10.68, -11.07, 0.06, -9.96, -10.38, 0.18, 5.863, 24],
    '8 roots, each standing for two of the paper’s 16 poses',
  ),
  quiver3: row(
    [-9.68, -10.04, 0, -9.54, -9.83, 0.04, -9.03, -9.47, 0.38, 3.221, 24],
    '10 roots for a camera matrix, not 20 in Cayley parameters and ±f',
  ),
  'pnp-cayley': row([-8.33, -8.76, 0, -8.76, -9.13, 0.12, -8.78, -9.14, 0.08, 7.442, 43]),
  'l+f+l9': row([-8.83, -9.42, 0, -8.76, -9.33, 1.24, -8.66, -9.22, 1.04, 9.52, 36]),
};
