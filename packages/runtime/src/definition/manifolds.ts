/** The sets in which a model's parameters lie. The refiner steps within them: R stays a rotation, and F of rank 2. */
import {
  abs,
  add,
  and,
  type Condition,
  cayleyRotation,
  combine,
  dot,
  formula,
  leftNullVector,
  less,
  type Matrix,
  normalised,
  plus,
  product,
  type Scalar,
  scaled,
  tangentsOf,
  toRows,
  transpose,
  type Vector,
} from '@geom/core/formula';
import type { Range } from '@geom/core/kernel/plan.ts';
import type { Matrix3, Vector3 } from '@geom/geometry/models.ts';
import { invalidArgument } from '../arguments.ts';

/** `Traced` is a value in a formula, and `Plain` the same in plain numbers. */
export interface Manifold<Traced = unknown, Plain = unknown> {
  /** `[]` for a scalar, `[n]` for a vector, `[rows, columns]` for a matrix. */
  readonly shape: readonly number[];
  /** Its dimension: the length of a step. */
  readonly freedom: number;
  /** Marks the parameters of a lens, whose deviations have warnings of their own. */
  readonly lensTerm?: 'focal' | 'distortion';
  /** The value after a step. A step of zeros leaves it as it is. */
  move(value: Traced, step: Vector): Traced;
  /** A solver's model is dropped unless this holds. */
  isValid?(value: Traced): Condition;
  /** The angle between the values at `at` in two packed models. It tells a rival from the same answer. */
  degreesBetween?(a: Float64Array, b: Float64Array, at: number): number;
  /** Carries the type, and holds nothing. */
  readonly plain?: Plain;
}

/** Distortion, as λ times the squared half diagonal, is sought between these. */
export const LAMBDA_RANGE: Range = [-2, 2];
/** Focal lengths, in half diagonals, are sought between these: fields of view from 174° down to 0.1°. */
export const FOCAL_RANGE: Range = [0.05, 1000];

const degreesOf = (cosine: number): number => (Math.acos(Math.max(-1, Math.min(1, cosine))) * 180) / Math.PI;

function packedDot(a: Float64Array, b: Float64Array, at: number, size: number): number {
  let sum = 0;
  for (let i = at; i < at + size; i++) sum += a[i] * b[i];
  return sum;
}

/** Scratch. */
const EPIPOLES = new Float64Array(6);

/** The cosine of the angle between the epipoles of two matrices of rank 2. Each is the longest cross product of two columns. */
function epipoleCosine(a: Float64Array, b: Float64Array, at: number): number {
  const epipoles = EPIPOLES;
  let squares = 1;
  for (let to = 0; to < 6; to += 3) {
    const F = to === 0 ? a : b;
    let longest = -1;
    for (let i = at, j = at + 2; i < at + 3; j = i++) {
      const x = F[i + 3] * F[j + 6] - F[i + 6] * F[j + 3];
      const y = F[i + 6] * F[j] - F[i] * F[j + 6];
      const z = F[i] * F[j + 3] - F[i + 3] * F[j];
      if (!(x * x + y * y + z * z > longest)) continue;
      longest = x * x + y * y + z * z;
      epipoles[to] = x;
      epipoles[to + 1] = y;
      epipoles[to + 2] = z;
    }
    squares *= longest > 0 ? longest : Number.NaN;
  }
  return (epipoles[0] * epipoles[3] + epipoles[1] * epipoles[4] + epipoles[2] * epipoles[5]) / Math.sqrt(squares);
}

const alongSphere = (v: Vector, step: Vector): Vector => normalised(plus(v, combine(tangentsOf(v), step)));

export const scalar: Manifold<Scalar, number> = { shape: [], freedom: 1, move: (value, [step]) => add(value, step) };

/** The step is relative, and cannot make the value negative. */
export const positive: Manifold<Scalar, number> = {
  shape: [],
  freedom: 1,
  move: (value, [step]) => formula`${value} * (${step} + sqrt(1 + ${step}^2))`,
  isValid: (value) => less(0, value),
};

export function vector(size: number): Manifold<Vector, number[]> {
  if (!Number.isInteger(size) || size < 1) throw invalidArgument('size of a vector', 'a whole number, 1 or more', size);
  return { shape: [size], freedom: size, move: plus };
}

/** In a world that is centred on its points, the change of `t` over its length is the angle by which they shift. */
export const translation: Manifold<Vector, Vector3> = {
  shape: [3],
  freedom: 3,
  move: plus,
  degreesBetween(a, b, at) {
    const shift = Math.sqrt((a[at] - b[at]) ** 2 + (a[at + 1] - b[at + 1]) ** 2 + (a[at + 2] - b[at + 2]) ** 2);
    return (Math.atan2(shift, Math.max(1, Math.sqrt(packedDot(a, a, at, 3)))) * 180) / Math.PI;
  },
};

/** A unit vector. */
export const direction: Manifold<Vector, Vector3> = {
  shape: [3],
  freedom: 2,
  move: alongSphere,
  degreesBetween: (a, b, at) => degreesOf(packedDot(a, b, at, 3)),
};

/** The step is a rotation vector in the camera's frame, in radians. */
export const rotation: Manifold<Matrix, Matrix3> = {
  shape: [3, 3],
  freedom: 3,
  move: (R, step) => product(cayleyRotation(scaled(step, 0.5)), R),
  degreesBetween: (a, b, at) => degreesOf((packedDot(a, b, at, 9) - 1) / 2),
};

export const focalLength: Manifold<Scalar, number> = {
  ...positive,
  lensTerm: 'focal',
  isValid: (focal) => and(less(FOCAL_RANGE[0], focal), less(focal, FOCAL_RANGE[1])),
};

/** The λ of the division model. */
export const distortion: Manifold<Scalar, number> = {
  ...scalar,
  lensTerm: 'distortion',
  isValid: (lambda) => less(abs(lambda), LAMBDA_RANGE[1]),
};

/** Two rows that span the plane across `epipole`, and the same tilted towards it by `step`. */
function tiltedPlane(epipole: Vector, step: Vector): [Matrix, Matrix] {
  const plane = tangentsOf(epipole);
  return [plane, plane.map((axis, i) => plus(axis, scaled(epipole, step[i])))];
}

/** F = Uᵀ·K·V, with U and V the planes across the epipoles and K 2×2. Each plane tilts, and K moves on its sphere. */
export const rankTwoMatrix: Manifold<Matrix, Matrix3> = {
  shape: [3, 3],
  freedom: 7,
  move(F, step) {
    const [U, tiltedU] = tiltedPlane(leftNullVector(F), step.slice(0, 2));
    const [V, tiltedV] = tiltedPlane(leftNullVector(transpose(F)), step.slice(2, 4));
    const core = product(U, F).flatMap((row) => V.map((axis) => dot(row, axis)));
    const K = toRows(alongSphere(core, step.slice(4)), 2);
    return toRows(normalised(product(transpose(tiltedU), product(K, tiltedV)).flat()), 3);
  },
  degreesBetween: (a, b, at) => degreesOf(Math.abs(epipoleCosine(a, b, at))),
};
