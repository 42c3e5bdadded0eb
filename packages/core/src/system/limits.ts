/** What a system may ask for. Each is checked before the time or the memory is spent. */
export const LIMITS = {
  characters: 200_000,
  unknowns: 12,
  parameters: 2000,
  equations: 200,
  /** Total degree in the unknowns, of any intermediate expression. */
  degree: 64,
  /** Magnitude of the exponent of anything free of unknowns. */
  exponent: 1000,
  /** Depth of brackets, calls, signs and exponents. */
  nesting: 64,
  matrixEntries: 2500,
  /** Side of the matrix under `det`. */
  determinantSize: 8,
  /** Characters in one number. */
  literalLength: 100,
  /** Terms handled while all the expressions are multiplied out. */
  expansionSteps: 1_000_000,
  /** Scalar operations from the parameters to the coefficients. */
  operations: 200_000,
  /** Bits in the exact numerator or denominator of a coefficient, for `solveSystem`. */
  coefficientBits: 16_384,
  /** Solutions, counted with multiplicity. */
  solutions: 128,
  /** N, the side of the resultant matrix. */
  matrixSize: 200,
  /** k, the degree of its determinant. */
  determinantDegree: 250,
} as const;
