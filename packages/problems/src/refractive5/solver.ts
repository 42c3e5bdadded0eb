import {
  add,
  apply,
  combine,
  div,
  dot,
  type Matrix,
  minus,
  mul,
  neg,
  normalised,
  nullSpace,
  outer,
  type Scalar,
  scaled,
  sign,
  sqrt,
  square,
  squaredNorm,
  sub,
  toRows,
  transpose,
  type Vector,
} from '@geom/core/formula';
import type { Template } from '@geom/core/template.ts';
import { frameOf } from '../geometry/rotation.ts';
import { imagePoint, rayOf, worldPoint } from '../geometry/row.ts';
import { stateOf } from '../geometry/state.ts';
import type { MinimalSolver } from '../problem.ts';
import template from './template.json' with { type: 'json' };

/**
 * The camera's height above the plane, by least squares on offset = height·tan θ1 + depth·tan θ2. `rays` are unit
 * vectors in the world, and `reaches` the inner products of their horizontal parts with the points' offsets.
 */
function heightOf(rays: Matrix, reaches: Vector, points: Matrix, indexRatio: Scalar): Scalar {
  const terms = rays.map(([x, y, z], i) => {
    const squaredSine = squaredNorm([x, y]);
    const below = div(mul(points[i][2], squaredSine), sqrt(sub(square(indexRatio), squaredSine)));
    const inverseCosine = div(-1, z);
    return [mul(add(reaches[i], below), inverseCosine), mul(squaredSine, square(inverseCosine))];
  });
  const [numerator, denominator] = transpose(terms).map((column) => add(...column));
  return div(numerator, denominator);
}

export function refractiveSolver(): MinimalSolver {
  return {
    sampleSize: 5,
    template: template as Template,
    slackPx: 300,
    setUp({ rows, constants }) {
      const rays = rows.map((row) => normalised(rayOf(imagePoint(row))));
      const points = rows.map(worldPoint);
      const basis = nullSpace(points.map(([X, Y], i) => outer([Y, neg(X), 1], rays[i])));
      return {
        parameters: transpose(basis).flat(),
        modelAt(solution) {
          const [r1, r2, s] = toRows(combine(basis, [...solution, 1]), 3);
          const foot = scaled([dot(s, r2), neg(dot(s, r1))], div(1, squaredNorm(r1)));
          const axes = frameOf(r1, r2);
          const inWorld = rays.map((ray) => apply(axes, ray));
          const reaches = inWorld.map((ray, i) => dot(minus(foot, points[i]).map(neg), ray));
          // A solution and its negative differ by a half turn about the normal. One looks away from the points.
          const side = sign(add(...reaches));
          const R = transpose([scaled(axes[0], side), scaled(axes[1], side), axes[2]]);
          const height = heightOf(inWorld, scaled(reaches, side), points, constants.indexRatio);
          return { state: stateOf({ matrix: R, t: apply(R, [...foot, height]).map(neg) }) };
        },
      };
    },
  };
}
