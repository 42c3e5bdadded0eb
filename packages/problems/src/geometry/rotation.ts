import {
  add,
  cross,
  div,
  genericRotation,
  type Matrix,
  mul,
  neg,
  normalised,
  product,
  reflectionOnto,
  type Scalar,
  scaled,
  squaredNorm,
  sub,
  transpose,
  unitVector,
  type Vector,
} from '@geom/core/formula';

/** [v]×, so that [v]×·w = v × w. */
export function crossMatrix([x, y, z]: Vector): Scalar[][] {
  return [
    [0, neg(z), y],
    [z, 0, neg(x)],
    [neg(y), x, 0],
  ];
}

/** The rotation about s by 2·atan|s|: ((1 − sᵀs)·I + 2[s]× + 2ssᵀ) / (1 + sᵀs). */
export function cayleyRotation(s: Vector): Scalar[][] {
  const length = squaredNorm(s);
  const scale = div(1, add(1, length));
  return crossMatrix(s).map((row, i) =>
    row.map((skew, j) => mul(scale, add(i === j ? sub(1, length) : 0, mul(2, add(skew, mul(s[i], s[j])))))),
  );
}

/** The rows of the right-handed orthonormal frame whose first axis is along `a`, and whose second lies towards `b`. */
export function frameOf(a: Vector, b: Vector): Scalar[][] {
  const first = normalised(a);
  const third = normalised(cross(a, b));
  return [first, cross(third, first), third];
}

/** The rotation that takes the first of `from` onto the first of `to`, and the plane of each pair onto the other's. */
export function rotationAligning(from: Matrix, to: Matrix): Scalar[][] {
  return product(transpose(frameOf(to[0], to[1])), frameOf(from[0], from[1]));
}

/** An orthonormal basis of the vectors orthogonal to `v`. */
export function tangentsOf(v: Vector): Scalar[][] {
  const reflect = reflectionOnto(v, 0);
  return v.slice(1).map((_, axis) => reflect(unitVector(v.length, axis + 1)));
}

/** det(A)·A⁻ᵀ. */
export function cofactors([a, b, c]: Matrix): Scalar[][] {
  return [cross(b, c), cross(c, a), cross(a, b)];
}

/** diag(`factors`)·A. */
export const scaleRows = (A: Matrix, factors: Vector): Scalar[][] => A.map((row, i) => scaled(row, factors[i]));

/**
 * Cayley parameters cannot express a half turn, which is what a camera looking straight down has. In a world turned by
 * this rotation, the poses that they miss are no special ones. Each chart has its own.
 */
export function worldTurn(chart: Scalar = 0): Matrix {
  const [a, b] = genericRotation(3);
  return product(frameOf(a, b), cayleyRotation(scaled([0.4, -0.55, 0.45], chart)));
}
