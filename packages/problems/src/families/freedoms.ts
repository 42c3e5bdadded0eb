/** The ways in which the refiner can move a state. Each keeps it on its manifold: R a rotation, F of rank 2. */
import {
  add,
  combine,
  dot,
  type Matrix,
  mul,
  normalised,
  plus,
  product,
  scaled,
  sqrt,
  square,
  toRows,
  transpose,
  type Vector,
} from '@geom/core/formula';
import { leftEpipole } from '../geometry/epipolar.ts';
import { cayleyRotation, tangentsOf } from '../geometry/rotation.ts';
import type { State } from '../geometry/state.ts';

export interface Freedom {
  readonly name: 'rotation' | 'direction' | 'translation' | 'velocity' | 'focal' | 'lambda' | 'matrix';
  readonly size: number;
  move(state: State, step: Vector): Partial<State>;
}

export const freedomCount = (freedoms: readonly Freedom[]): number => freedoms.reduce((sum, { size }) => sum + size, 0);

export function moved(freedoms: readonly Freedom[], state: State, step: Vector): State {
  const rest = [...step];
  const current = { ...state };
  for (const { size, move } of freedoms) Object.assign(current, move(current, rest.splice(0, size)));
  return current;
}

const alongSphere = (v: Vector, step: Vector): Vector => normalised(plus(v, combine(tangentsOf(v), step)));

/** The step is a rotation vector in the camera's frame, in radians. */
export const rotation: Freedom = {
  name: 'rotation',
  size: 3,
  move: ({ matrix }, step) => ({ matrix: product(cayleyRotation(scaled(step, 0.5)), matrix) }),
};

export const direction: Freedom = { name: 'direction', size: 2, move: ({ t }, step) => ({ t: alongSphere(t, step) }) };

export const translation: Freedom = { name: 'translation', size: 3, move: ({ t }, step) => ({ t: plus(t, step) }) };

export const velocity: Freedom = {
  name: 'velocity',
  size: 3,
  move: (state, step) => ({ velocity: plus(state.velocity, step) }),
};

/** One focal length, that of all the `images` given. The step is relative, and cannot make it negative. */
export function focal(...images: number[]): Freedom {
  return {
    name: 'focal',
    size: 1,
    move: ({ focals }, [step]) => ({
      focals: focals.map((f, i) => (images.includes(i) ? mul(f, add(step, sqrt(add(1, square(step))))) : f)),
    }),
  };
}

/** One distortion, that of all the `images` given. */
export function lambda(...images: number[]): Freedom {
  return {
    name: 'lambda',
    size: 1,
    move: ({ lambdas }, [step]) => ({ lambdas: lambdas.map((l, i) => (images.includes(i) ? add(l, step) : l)) }),
  };
}

export const matrixUpToScale: Freedom = {
  name: 'matrix',
  size: 8,
  move: ({ matrix }, step) => ({ matrix: toRows(alongSphere(matrix.flat(), step), 3) }),
};

/** Two rows that span the plane across `epipole`, and the same tilted towards it by `step`. */
function tiltedPlane(epipole: Vector, step: Vector): [Matrix, Matrix] {
  const plane = tangentsOf(epipole);
  return [plane, plane.map((axis, i) => plus(axis, scaled(epipole, step[i])))];
}

/** F = Uᵀ·K·V, with U and V the planes across the epipoles and K 2×2. Each plane tilts, and K moves on its sphere. */
export const rankTwoMatrix: Freedom = {
  name: 'matrix',
  size: 7,
  move({ matrix: F }, step) {
    const [U, tiltedU] = tiltedPlane(leftEpipole(F), step.slice(0, 2));
    const [V, tiltedV] = tiltedPlane(leftEpipole(transpose(F)), step.slice(2, 4));
    const core = product(U, F).flatMap((row) => V.map((axis) => dot(row, axis)));
    const K = toRows(alongSphere(core, step.slice(4)), 2);
    return { matrix: toRows(normalised(product(transpose(tiltedU), product(K, tiltedV)).flat()), 3) };
  },
};
