/**
 * One template's sizes, tables and scratch space. `src/kernel/plan.ts` writes it, field by field in this order.
 *
 * The tensor holds M(x) row by row: first the constant columns, then for each other column its coefficients of
 * 1, x, x², …
 */
@unmanaged
export class Plan {
  size: i32;
  constantColumns: i32;
  /** Bytes in a row of the tensor: a multiple of 16. */
  rowBytes: i32;
  /** The degree of det M(x) / x^lowestDegree. */
  degree: i32;
  lowestDegree: i32;
  highestPower: i32;
  /** P, the pairs of sample points. Their conjugates come free, so they give 4P coefficients: see `fft.ts`. */
  pointPairs: i32;
  unknownCount: i32;
  hidden: i32;
  entryCount: i32;
  /** For each entry: its byte offset in the tensor, and its coefficient's byte offset. */
  entries: usize;
  /** For each column that is not constant, how many powers of x it has. */
  columnTerms: usize;
  /** For each unknown u: a count, then that many pairs of basis positions (m, u·m). */
  ratios: usize;
  /** For each pair of points z and each power d up to the highest: Re zᵈ, then Im zᵈ, one point to a lane. */
  powers: usize;
  /** The same for the first pair, and each d < 2P. */
  twists: usize;
  /** The cosine and the sine of 2πk/P, for each k < P, and the factors of P. */
  unitRoots: usize;
  radices: usize;
  /** 1 / C(degree, j). */
  inverseBinomials: usize;
  /** The least and the greatest hidden value wanted. */
  range: usize;
  tensor: usize;
  work: usize;
  vector: usize;
  samples: usize;
  spectrum: usize;
  coefficients: usize;
  /** The error bound of each coefficient. */
  noise: usize;
  intervals: usize;
  brackets: usize;
  hiddenRoots: usize;
}
