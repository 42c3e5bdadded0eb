/** The object-space error Σ|A·(R·X + t)|² of any number of rows, A = I − v·vᵀ being the projector across ray v. */
import {
  add,
  apply,
  div,
  dot,
  eliminate,
  lowerIndex,
  lowerTriangle,
  mul,
  outer,
  product,
  type Scalar,
  squaredNorm,
  sub,
  transpose,
  type Vector,
} from '@geom/core/formula';
import type { Template } from '@geom/core/template.ts';
import type { Constants } from '../families/family.ts';
import type { Instance, MinimalSolver, Sample } from '../problem.ts';
import { cayleyRotation, worldTurn } from './rotation.ts';
import { imagePoint, rayOf, WEIGHT, worldPoint } from './row.ts';
import { stateOf } from './state.ts';

const AXES = [0, 1, 2];

/** A ⊗ (X, 1)·(X, 1)ᵀ. The world is turned first, since Cayley parameters cannot express a half turn. */
function momentsOf(row: Vector, { chart }: Constants): Vector {
  const ray = rayOf(imagePoint(row));
  const inverseLength = div(1, squaredNorm(ray));
  const X = [...apply(worldTurn(chart), worldPoint(row)), 1];
  return outer(
    lowerTriangle(3, (i, j) => mul(row[WEIGHT], sub(Number(i === j), mul(ray[i], ray[j], inverseLength)))),
    lowerTriangle(4, (i, j) => mul(X[i], X[j])),
  );
}

function instanceOf({ moments, constants }: Sample): Instance {
  // Entry (i, k) of [R t] against entry (j, l).
  const moment = ([i, k]: number[], [j, l]: number[]): Scalar => moments[10 * lowerIndex(i, j) + lowerIndex(k, l)];
  const rotationEntries = AXES.flatMap((i) => AXES.map((k) => [i, k]));
  const translationEntries = AXES.map((i) => [i, 3]);
  const normalEquations = translationEntries.map((entry) =>
    [...translationEntries, ...rotationEntries].map((other) => moment(entry, other)),
  );
  const translation = eliminate(normalEquations, 3).solution;
  const columns = transpose(translation);
  const M = lowerTriangle(9, (i, j) => {
    const coupling = translationEntries.map((entry) => moment(rotationEntries[i], entry));
    return add(moment(rotationEntries[i], rotationEntries[j]), dot(coupling, columns[j]));
  });
  return {
    parameters: rotationEntries.flatMap((_, i) => rotationEntries.map((_, j) => M[lowerIndex(i, j)])),
    modelAt(solution) {
      const R = cayleyRotation(solution);
      return { state: stateOf({ matrix: product(R, worldTurn(constants.chart)), t: apply(translation, R.flat()) }) };
    },
  };
}

/** A solver for a system whose parameter is the 9×9 matrix M of the error vec(R)ᵀ·M·vec(R), with t eliminated. */
export function objectSpaceSolver(template: Template): MinimalSolver {
  return { sampleSize: 0, template, momentsOf, charts: 2, setUp: instanceOf };
}
