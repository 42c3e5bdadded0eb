/** What the two-view solvers share: from rays to the null space of their equations, and from a matrix to a pose. */
import {
  add,
  and,
  apply,
  type Condition,
  choose,
  combine,
  cross,
  div,
  dot,
  less,
  type Matrix,
  minus,
  mul,
  neg,
  normalised,
  nullSpace,
  outer,
  plus,
  product,
  type Scalar,
  scaled,
  sign,
  sqrt,
  squaredNorm,
  sub,
  toRows,
  transpose,
  type Vector,
} from '@geom/core/formula';
import { cofactors, crossMatrix, frameOf, scaleRows } from './rotation.ts';
import { imagePoint, rayOf } from './row.ts';
import { type State, stateOf } from './state.ts';

export type RayPair = readonly [Vector, Vector];

export function rayPairs(rows: Matrix, lambdas: Vector = [0, 0], focals: Vector = [1, 1]): RayPair[] {
  const ray = (row: Vector, image: number): Vector => rayOf(imagePoint(row, image), lambdas[image], focals[image]);
  return rows.map((row) => [ray(row, 0), ray(row, 1)]);
}

/** The matrices with p2ᵀ·F·p1 = 0 for all pairs: their basis as a system's parameters, and the one at given weights. */
export function epipolarPencil(pairs: readonly RayPair[]): { parameters: Vector; at(weights: Vector): Matrix } {
  const basis = nullSpace(pairs.map(([p1, p2]) => outer(p2, p1)));
  return { parameters: basis.flat(), at: (weights) => toRows(combine(basis, [...weights, 1]), 3) };
}

/** The unit e with eᵀ·F = 0, for F of rank 2: every column of the cofactors is a multiple of it. */
export function leftEpipole(F: Matrix): Scalar[] {
  const longer = (a: Vector, b: Vector): Vector => choose(less(squaredNorm(a), squaredNorm(b)), b, a);
  return normalised((transpose(cofactors(F)) as Matrix).reduce(longer));
}

/** (e2 × p2)·(F·p1) for each pair. Real points, on one side of both cameras, all give the same sign. */
function orientations(F: Matrix, epipole: Vector, pairs: readonly RayPair[]): Scalar[] {
  const oriented = product(crossMatrix(scaled(epipole, -1)), F);
  return pairs.map(([p1, p2]) => dot(p2, apply(oriented, p1)));
}

/** The model of a fundamental matrix, which is plausible if it orients all rows of its sample alike. */
export function fundamentalModel(F: Matrix, rows: Matrix, lambdas: Vector): { state: State; isPlausible: Condition } {
  const values = orientations(F, leftEpipole(F), rayPairs(rows, lambdas));
  const total = add(...values);
  return {
    state: stateOf({ matrix: toRows(normalised(F.flat()), 3), lambdas }),
    isPlausible: and(...values.map((value) => less(0, mul(value, total)))),
  };
}

/** The depths along q and p at which z2·p = z1·q + t, up to a positive factor. */
export function depthsOf(q: Vector, p: Vector, t: Vector): [Scalar, Scalar] {
  const normal = cross(q, p);
  const across = cross(t, normal);
  return [dot(p, across), dot(q, across)];
}

/** Of the four poses of an essential matrix, the one that puts the pairs, on the whole, in front of both cameras. */
function poseOf(E: Matrix, pairs: readonly RayPair[]): { matrix: Matrix; t: Vector } {
  const epipole = leftEpipole(E);
  // With |t| = 1 and E = [t]×·R, the cofactors of E are t·tᵀ·R, and [t]×·E = t·tᵀ·R − R.
  const scale = mul(sign(add(...orientations(E, epipole, pairs))), sqrt(div(2, squaredNorm(E.flat()))));
  const unit = E.map((row) => scaled(row, scale));
  const turned = product(crossMatrix(epipole), unit);
  const [r1, r2] = cofactors(unit).map((row, i) => minus(row, turned[i]));
  const R = frameOf(r1, r2);
  const depths = pairs.map(([p1, p2]) => depthsOf(apply(R, p1), p2, epipole)[0]);
  return { matrix: R, t: scaled(epipole, sign(add(...depths))) };
}

/** The relative pose of F, which relates the rays (x, y, 1 + λr²), given the focal lengths. */
export function poseState(F: Matrix, rows: Matrix, focals: Vector, lambdas: Vector = [0, 0]): State {
  const [w1, w2] = focals.map((focal) => div(1, focal));
  const E = scaleRows(F, [1, 1, w2]).map(([a, b, c]) => [a, b, mul(c, w1)]);
  return stateOf({ ...poseOf(E, rayPairs(rows, lambdas, focals)), focals, lambdas });
}

/**
 * The f that makes diag(1, 1, 1/f)·F essential; NaN if there is none. With G = F·Fᵀ and Q = diag(1, 1, 1/f²), the trace
 * constraint 2·G·Q·F = tr(G·Q)·F reads A + B/f² = 0.
 */
export function secondFocalOf(F: Matrix): Scalar {
  const G = product(F, transpose(F));
  const upperTrace = add(G[0][0], G[1][1]);
  const A = F.flatMap((row, i) =>
    plus(combine(F, [mul(2, G[i][0]), mul(2, G[i][1]), 0]), scaled(row, neg(upperTrace))),
  );
  const B = F.flatMap((row, i) => row.map((value, j) => sub(mul(2, G[i][2], F[2][j]), mul(G[2][2], value))));
  return sqrt(neg(div(squaredNorm(B), dot(A, B))));
}
