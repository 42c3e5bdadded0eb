import { type Scalar, toRows } from '@geom/core/formula';

/**
 * A model of any problem, in normalised coordinates. A problem ignores the fields that it does not estimate.
 * Of `focals` and `lambdas` there is one for each image.
 */
export interface State<T extends Scalar = Scalar> {
  /** R, F or H. */
  readonly matrix: readonly (readonly T[])[];
  readonly t: readonly T[];
  readonly focals: readonly T[];
  readonly lambdas: readonly T[];
  readonly velocity: readonly T[];
}

/** A state, packed. */
export type PackedState = Float64Array;
export const STATE_SIZE = 19;
const FOCALS_AT = 12;
export const LAMBDAS_AT = 14;

export function stateOf<T extends Scalar>(fields: Pick<State<T>, 'matrix'> & Partial<State<T>>): State<T | number> {
  return { t: [0, 0, 0], focals: [1, 1], lambdas: [0, 0], velocity: [0, 0, 0], ...fields };
}

export function pack<T extends Scalar>({ matrix, t, focals, lambdas, velocity }: State<T>): T[] {
  return [...matrix.flat(), ...t, ...focals, ...lambdas, ...velocity];
}

export function unpack<T extends Scalar>(packed: ArrayLike<T>): State<T> {
  const values: T[] = [];
  for (let i = 0; i < STATE_SIZE; i++) values.push(packed[i]);
  return {
    matrix: toRows(values.slice(0, 9), 3),
    t: values.slice(9, FOCALS_AT),
    focals: values.slice(FOCALS_AT, LAMBDAS_AT),
    lambdas: values.slice(LAMBDAS_AT, LAMBDAS_AT + 2),
    velocity: values.slice(LAMBDAS_AT + 2, STATE_SIZE),
  };
}
