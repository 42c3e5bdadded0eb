/** Calibrated cameras that are fixed to each other. */
import { describeValue, refuse, toMatrix3, toVector3 } from '@geom/geometry/arguments.ts';
import { isCalibrated, toCamera } from '@geom/geometry/camera.ts';
import { checkNoStrayLensKey } from '@geom/geometry/lens-keys.ts';
import type { Matrix3, Vector3 } from '@geom/geometry/models.ts';
import { centreOf } from '@geom/geometry/pose.ts';
import { determinant, dot, identity, length, plus } from '@geom/geometry/vectors.ts';
import type { Setting } from '@geom/runtime/definition/settings.ts';
import { type ImageNormalisation, imagesOf } from '@geom/runtime/normalisation/images.ts';
import type { Normalisation } from '@geom/runtime/normalisation/normalisation.ts';

export interface RigCamera {
  readonly image: ImageNormalisation;
  /** From the rig's frame to the camera's. */
  readonly R: Matrix3;
  /** In the rig's frame. */
  readonly centre: Vector3;
}

const FORM = 'a list of { camera, R, t }, with Xcam = R·Xrig + t';
/** A rotation that was printed with four decimals passes. */
const ORTHOGONALITY = 1e-3;

function listOf(given: unknown, name: string): unknown[] {
  if (given === undefined) refuse(name, `is missing: it takes ${FORM}.`);
  let value: unknown = given;
  if (typeof given === 'string') {
    try {
      value = JSON.parse(given);
    } catch {
      refuse(name, `must be ${FORM}, or the JSON text of a rig file, and is ${describeValue(given)}.`);
    }
  }
  if (typeof value === 'object' && value !== null && 'cameras' in value) {
    const { version, cameras } = value as { version?: unknown; cameras: unknown };
    if (version !== 1) refuse(name, `must have "version": 1, and has ${describeValue(version)}.`);
    checkNoStrayLensKey(value, name);
    value = cameras;
  }
  if (!Array.isArray(value) || value.length === 0) refuse(name, `must be ${FORM}, and is ${describeValue(value)}.`);
  return value;
}

function cameraOf(entry: unknown, name: string): RigCamera {
  if (typeof entry !== 'object' || entry === null)
    refuse(name, `must be { camera, R, t }, and is ${describeValue(entry)}.`);
  checkNoStrayLensKey(entry, name);
  const given = entry as Record<string, unknown>;
  const camera = toCamera(given.camera, `${name}.camera`);
  if (!isCalibrated(camera)) refuse(`${name}.camera`, 'must be calibrated, and is only a size.');
  const R = toMatrix3(given.R, `${name}.R`);
  const isOrthogonal = R.every((a, i) => R.every((b, j) => Math.abs(dot(a, b) - Number(i === j)) < ORTHOGONALITY));
  if (!isOrthogonal || determinant(R) < 0) refuse(`${name}.R`, 'must be a rotation: orthonormal, with determinant 1.');
  const [image] = imagesOf(['calibrated'], { camera }, () => [new Float64Array(), new Float64Array()], []);
  return { image, R, centre: centreOf(R, toVector3(given.t, `${name}.t`)) };
}

export const rig: Setting<RigCamera[], undefined> = {
  type: 'rig',
  help: `The cameras of a rig, as ${FORM}.`,
  parse: (given, name) => listOf(given, name).map((entry, i) => cameraOf(entry, `${name}[${i}]`)),
};

/**
 * Adds the rig's frame as the last world, centred on its cameras. It has the scale of the world before it, or else the
 * rig's own size.
 */
export function withRigFrame(usual: Normalisation, { rig: cameras }: { rig: RigCamera[] }): Normalisation {
  const origin = cameras.reduce<Vector3>((sum, { centre }) => plus(sum, centre, 1 / cameras.length), [0, 0, 0]);
  const size = cameras.reduce((most, { centre }) => Math.max(most, length(plus(centre, origin, -1))), 0);
  const pixel = cameras.reduce((most, { image }) => Math.max(most, image.pixel), 0);
  const scale = usual.worlds[0]?.scale ?? (size || 1);
  return {
    ...usual,
    worlds: [...usual.worlds, { origin, axes: identity(), scale }],
    pixel,
    unit: pixel === 1 ? 'px' : 'input',
  };
}
