/** One exponent for each unknown, in the system's order. */
export type Monomial = readonly number[];

/**
 * A solver as data: what `geom generate` writes, and all that both online paths read.
 *
 * With x the hidden unknown and b the vector of `basis` monomials, the equations imply M(x)·b = 0. Row i of the
 * N×N matrix M is equation `rows[i].equation` times the monomial `rows[i].multiplier`.
 */
export interface Template {
  readonly format: 'geom-solver';
  readonly version: 1;
  /** The system file's text. The coefficients are derived from it when the solver is loaded. */
  readonly system: string;
  readonly unknowns: readonly string[];
  /** One name for each scalar parameter. A matrix counts entry by entry, row by row: `A[1,1]`, `A[1,2]`, … */
  readonly parameters: readonly string[];
  /** Index of the hidden unknown. */
  readonly hidden: number;
  /**
   * The hidden unknown is x = unknown[hidden] + Σ shear[i]·unknown[i], and every monomial below is in x and the other
   * unknowns. All zero unless solutions share a value of each single unknown. `shear[hidden]` is 0.
   */
  readonly shear: readonly number[];
  /** For each equation, the monomials whose coefficients are not identically zero. */
  readonly supports: readonly (readonly Monomial[])[];
  /** The columns of M. The hidden unknown's exponent is 0 in each. Holds 1 and each other unknown. */
  readonly basis: readonly Monomial[];
  readonly rows: readonly { readonly equation: number; readonly multiplier: Monomial }[];
  /** k, the degree of det M(x). */
  readonly degree: number;
  /** The lowest power of x in det M(x) for generic parameters. */
  readonly lowestDegree: number;
  /** r, the number of complex solutions for generic parameters. */
  readonly solutionCount: number;
  /** Without this row and column, M keeps its full rank at every solution (the GCD test). */
  readonly deletedRow: number;
  readonly deletedColumn: number;
}
