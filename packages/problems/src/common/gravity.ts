/** Gravity from a sensor. A solver trusts it, and the refiner takes it as a prior. */
import {
  apply,
  cayleyRotation,
  cross,
  divided,
  type Matrix,
  minus,
  product,
  type Scalar,
  tangentsOf,
  transpose,
  type Vector,
} from '@geom/core/formula';
import type { Matrix3, Vector3 } from '@geom/geometry/models.ts';
import * as vectors from '@geom/geometry/vectors.ts';
import type { Findings, Remark } from '@geom/runtime/definition/checks.ts';
import { numberSetting, type Setting, vectorSetting } from '@geom/runtime/definition/settings.ts';
import { heavyTailed } from './priors.ts';

const DEGREE = Math.PI / 180;

/** A sound direction is off by more than this many times its root mean square once in 100. */
const CONTRADICTING_NOISES = 2.15;

export function gravitySetting(help: string, usual?: string): Setting<number[], Vector> {
  const expected = "the downward direction as three numbers x y z, not all zero, such as '0 1 0'";
  return vectorSetting({ help, size: 3, default: usual, expected, unitEntries: 3 });
}

export const gravityNoise = numberSetting({
  help: 'How far a given gravity is off, in degrees, as a root mean square.',
  // The accelerometer of a moving camera is about this far off.
  default: 2,
  range: [1e-4, 45],
});

/** The rows of a right-handed basis whose z is `down`. */
export function levelBasis(down: Vector): Matrix {
  const [across] = tangentsOf(down);
  return [across, cross(down, across), down];
}

/** A tangent of the half angle cannot express a half turn. Counted from this heading, the one that it misses is no special one. */
const HEADING = cayleyRotation([0, 0, 0.3719]);

/** The rotations that take `from` onto `to`, as secondᵀ·cayley(0, 0, x)·first. */
export function levelFrames(
  from: Vector,
  to: Vector,
): { first: Matrix; second: Matrix; rotationAt(x: Scalar): Matrix } {
  const [first, second] = [product(HEADING, levelBasis(from)), levelBasis(to)];
  return { first, second, rotationAt: (x) => product(transpose(second), product(cayleyRotation([0, 0, x]), first)) };
}

/** That R takes `from` onto `to`, to within `noiseDeg`, which the two axes across gravity share. */
export function gravityPrior(R: Matrix, from: Vector, to: Vector, noiseDeg: Scalar): Vector {
  return heavyTailed(divided(divided(minus(apply(R, from), to), DEGREE * Math.SQRT1_2), noiseDeg));
}

/** The warning that the rows alone find gravity elsewhere. `names` are the settings that held it. */
export function gravityRemarks(
  { model, settings, deviations, withoutPrior }: Findings<unknown, { R: Matrix3 }, { gravityNoise: number }>,
  from: readonly number[],
  to: readonly number[],
  names: string,
): Remark[] {
  const degreesOff = ({ R }: { R: Matrix3 }): number => {
    const found = vectors.apply(R, from as Vector3);
    return Math.atan2(vectors.length(vectors.cross(found, to as Vector3)), vectors.dot(found, to as Vector3)) / DEGREE;
  };
  // Only matches that clearly disagree draw the model this far from the prior. The pose's own error is no fault of gravity.
  const poseDeg = (deviations as { rotationDeg?: number }).rotationDeg ?? 0;
  if (degreesOff(model) < CONTRADICTING_NOISES * settings.gravityNoise + 2 * poseDeg) return [];
  const { model: free } = withoutPrior();
  const message =
    `The matches put gravity ${degreesOff(free).toFixed(1)}° from where ${names} have it, and the pose follows the matches. ` +
    "Check the sensor's axes and its timing: gravity points down, in a camera whose x is right, y down and z forward.";
  return [{ code: 'prior-contradicted', message }];
}
