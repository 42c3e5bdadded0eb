/** The arithmetic in which a system's coefficients are computed: doubles, a prime field, or traced formulas. */
export interface Ring<T> {
  /** The value of an unsigned decimal literal such as `2`, `0.25` or `1e-6`. */
  literal(text: string): T;
  add(a: T, b: T): T;
  subtract(a: T, b: T): T;
  multiply(a: T, b: T): T;
  divide(a: T, b: T): T;
  negate(a: T): T;
}
