import {
  abs,
  add,
  apply,
  combine,
  cross,
  div,
  dot,
  eliminate,
  less,
  type Matrix,
  minus,
  mul,
  neg,
  nullSpace,
  outer,
  plus,
  product,
  type Scalar,
  scaled,
  sign,
  sqrt,
  square,
  squaredNorm,
  sub,
  transpose,
  type Vector,
} from '@geom/core/formula';
import type { Template } from '@geom/core/template.ts';
import { cameraState } from '../geometry/projection.ts';
import { frameOf } from '../geometry/rotation.ts';
import { imagePoint, squaredRadius, worldPoint } from '../geometry/row.ts';
import { stateOf } from '../geometry/state.ts';
import { LAMBDA_RANGE, type MinimalSolver } from '../problem.ts';
import planarTemplate from './planar-template.json' with { type: 'json' };
import template from './template.json' with { type: 'json' };

/** The general solver divides by the sample's thickness. Between these two, both solvers run. */
const FLATTEST_GENERAL = 1e-6;
const THICKEST_PLANAR = 1e-3;

/** The volume that four points span, over the cube of their extent. */
function thicknessOf(rows: Matrix): Scalar {
  const edges = rows.slice(1).map((row) => minus(worldPoint(row), worldPoint(rows[0])));
  const extent = div(squaredNorm(edges.flat()), 3);
  return div(abs(dot(cross(edges[0], edges[1]), edges[2])), mul(extent, sqrt(extent)));
}

interface LinearCamera {
  /** The system's B1, B2, B3 and D. */
  readonly parameters: Vector;
  /** What is left of the last row's equations, on [m, λ·m]. */
  readonly constraints: Matrix;
  /** The camera matrix's three rows, each ending with its translation. */
  at(m: Vector, lambda: Scalar): Matrix;
}

/**
 * The camera matrices with P·(X, 1) = s·(x, y, 1 + λr²) for four points in space or in a plane. The radial equation
 * y·(P1·X) = x·(P2·X) is free of λ, and leaves P1 and P2 linear in a vector m. That fixes each s, and with it P3.
 */
function linearCamera(rows: Matrix, points: Matrix): LinearCamera {
  const size = points[0].length;
  const seen = rows.map((row) => imagePoint(row));
  const radial = eliminate(
    seen.map(({ x, y }, i) => [y, neg(x), ...outer([y, neg(x)], points[i])]),
    2,
  );
  const directions = transpose(nullSpace(radial.constraints));
  const shifts = product(radial.solution, directions);
  const [P1, P2] = [0, 1].map((i) => [...directions.slice(i * size, (i + 1) * size), shifts[i]]);
  const depthEquations = seen.map((point, i) => {
    const X = [...points[i], 1];
    const scaledDepth = combine([combine(P1, X), combine(P2, X)], [neg(point.x), neg(point.y)]);
    return [...X, ...scaled(scaledDepth, div(1, squaredRadius(point))), ...scaledDepth];
  });
  const { solution: P3, constraints } = eliminate(depthEquations, size + 1);
  const width = P1[0].length;
  const blocks = [P1, P2, P3.map((row) => row.slice(0, width)), P3.map((row) => row.slice(width))];
  return {
    parameters: blocks.flatMap((block) => block.slice(0, size).flat()),
    constraints,
    at: (m, lambda) => [apply(P1, m), apply(P2, m), apply(P3, [...m, ...scaled(m, lambda)])],
  };
}

export function generalSolver(): MinimalSolver {
  return {
    sampleSize: 4,
    template: template as Template,
    ranges: { l: LAMBDA_RANGE },
    setUp({ rows }) {
      const { parameters, at } = linearCamera(rows, rows.map(worldPoint));
      return {
        parameters,
        applies: less(FLATTEST_GENERAL, thicknessOf(rows)),
        modelAt([a, b, c, lambda]) {
          const P = at([a, b, c, 1], lambda);
          return {
            state: cameraState(
              P.map((row) => row.slice(0, 3)),
              transpose(P)[3],
              lambda,
            ),
          };
        },
      };
    },
  };
}

/** The f for which diag(1, 1, f)·H has orthogonal and equally long first columns, by least squares in f². */
function focalOfHomography(H: Matrix): Scalar {
  const [first, second, third] = H.map(([a, b]) => [mul(2, a, b), sub(square(a), square(b))]);
  return sqrt(neg(div(dot(plus(first, second), third), squaredNorm(third))));
}

export function planarSolver(): MinimalSolver {
  return {
    sampleSize: 4,
    template: planarTemplate as Template,
    ranges: { l: LAMBDA_RANGE },
    setUp({ rows }) {
      const origin = worldPoint(rows[0]);
      const offsets = rows.map((row) => minus(worldPoint(row), origin));
      const axes = frameOf(offsets[1], offsets[2]);
      const { parameters, constraints, at } = linearCamera(
        rows,
        offsets.map((offset) => apply(axes.slice(0, 2), offset)),
      );
      return {
        parameters: [...parameters, ...constraints[0]],
        applies: less(thicknessOf(rows), THICKEST_PLANAR),
        modelAt([a, lambda]) {
          const H = at([a, 1], lambda);
          const focal = focalOfHomography(H);
          const [c1, c2, c3] = transpose([H[0], H[1], scaled(H[2], focal)]);
          const scale = div(sign(c3[2]), sqrt(mul(0.5, add(squaredNorm(c1), squaredNorm(c2)))));
          const R = product(transpose(frameOf(scaled(c1, scale), scaled(c2, scale))), axes);
          const t = minus(scaled(c3, scale), apply(R, origin));
          return { state: stateOf({ matrix: R, t, focals: [focal, 1], lambdas: [lambda, 0] }) };
        },
      };
    },
  };
}
