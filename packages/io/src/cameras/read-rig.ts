import { GeomError } from '@geom/core/errors.ts';
import type { Camera } from '@geom/geometry/camera.ts';
import { toCalibratedCamera, toPose } from '@geom/geometry/inputs.ts';
import { checkNoStrayLensKey } from '@geom/geometry/lens-keys.ts';
import type { Pose } from '@geom/geometry/models.ts';
import { type Content, checkContent, type ReadOptions } from '../content.ts';
import { readVersionedJson } from '../json.ts';
import { limits } from '../limits.ts';
import { inputError } from '../refusals.ts';

/** Xcam = R·Xrig + t. */
export interface RigCamera extends Pose {
  camera: Camera;
}

/** Reads a rig's file, `{ "version": 1, "cameras": [{ "camera", "R", "t" }] }`. */
export function readRig(content: Content, options?: ReadOptions): RigCamera[] {
  const name = options?.name ?? 'the rig file';
  checkContent(content, name, limits.calibrationBytes);
  const { document, list } = readVersionedJson(content, 'cameras', name);
  if (list.length === 0) throw inputError(name, 'the rig has no cameras.');
  try {
    checkNoStrayLensKey(document, 'the rig');
    return list.map((entry, index) => {
      const pose = toPose(entry, `cameras[${index}]`);
      checkNoStrayLensKey(entry as object, `cameras[${index}]`);
      return { camera: toCalibratedCamera((entry as RigCamera).camera, `cameras[${index}].camera`), ...pose };
    });
  } catch (error) {
    throw error instanceof GeomError ? inputError(name, error.message) : error;
  }
}
