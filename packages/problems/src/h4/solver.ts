import { apply, div, type Matrix, mul, normalised, product, scaled, sign, toRows, transpose } from '@geom/core/formula';
import { trialLambdas } from '../families/family.ts';
import { rayPairs } from '../geometry/epipolar.ts';
import { cofactors, scaleRows } from '../geometry/rotation.ts';
import { stateOf } from '../geometry/state.ts';
import type { MinimalSolver } from '../problem.ts';

/** H through the projective bases of four points, at trial distortions of the `distorted` images. */
export function fourPointSolver(distorted: readonly number[]): MinimalSolver {
  return {
    sampleSize: 4,
    setUp({ rows, constants }) {
      const lambdas = trialLambdas(constants, distorted);
      const pairs = rayPairs(rows, lambdas);
      const [from, to]: Matrix[] = [0, 1].map((image) => pairs.map((pair) => pair[image]));
      // The fourth point's coordinates in the basis of the first three, up to scale.
      const [source, target] = [from, to].map((points) => apply(cofactors(points), points[3]));
      const gains = target.map((value, i) => div(value, source[i]));
      const H = product(transpose(to.slice(0, 3)), scaleRows(cofactors(from), gains));
      const side = sign(mul(apply(H, from[0])[2], to[0][2]));
      const matrix = toRows(scaled(normalised(H.flat()), side), 3);
      return { parameters: [], modelAt: () => ({ state: stateOf({ matrix, lambdas }) }) };
    },
  };
}
