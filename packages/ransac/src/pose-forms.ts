/** A model in the forms that other tools take. */
import { formatCamera } from '@geom/problems/camera/camera.ts';
import type { AnyModel, Matrix3, Vector3 } from '@geom/problems/models.ts';
import type { Frame } from '@geom/problems/runtime/frame.ts';
import type { PoseForms, Success } from './result.ts';

export function centreOf(R: Matrix3, t: Vector3): Vector3 {
  return [0, 1, 2].map((j) => -(R[0][j] * t[0] + R[1][j] * t[1] + R[2][j] * t[2])) as Vector3;
}

/** Each row of 4·q·qᵀ is a multiple of q. The one with the largest diagonal entry is exact at half turns too. */
function quaternionOf([[a, b, c], [d, e, f], [g, h, i]]: Matrix3): PoseForms['quaternion'] {
  const rows = [
    [1 + a + e + i, h - f, c - g, d - b],
    [h - f, 1 + a - e - i, b + d, c + g],
    [c - g, b + d, 1 - a + e - i, f + h],
    [d - b, c + g, f + h, 1 - a - e + i],
  ];
  const row = rows[[0, 1, 2, 3].reduce((best, k) => (rows[k][k] > rows[best][best] ? k : best))];
  const length = Math.hypot(...row) * (row[0] < 0 ? -1 : 1);
  return row.map((value) => value / length) as PoseForms['quaternion'];
}

export function poseFormsOf({ R, t }: AnyModel): PoseForms | undefined {
  if (!R) return undefined;
  const quaternion = quaternionOf(R);
  const [w, ...axis] = quaternion;
  const sine = Math.hypot(...axis);
  const rotationVector = axis.map((value) => (sine > 0 ? (2 * Math.atan2(sine, w) * value) / sine : 0)) as Vector3;
  return { quaternion, rotationVector, ...(t && { centre: centreOf(R, t) }) };
}

/** A COLMAP string for each camera whose focal length was estimated and whose size is known. */
export function estimatedCameras(model: AnyModel, { images }: Frame): Success['cameras'] {
  const entries = images.flatMap(({ name, camera, cx, cy }) => {
    const suffix = name.slice('camera'.length) as '' | '1' | '2';
    const [focal, lambda] = [model[`focal${suffix}`], model[`lambda${suffix}`]];
    if (!camera || focal === undefined) return [];
    const params = lambda === undefined ? [focal, cx, cy] : [focal, cx, cy, lambda * focal * focal];
    return [
      [name, formatCamera({ ...camera, model: lambda === undefined ? 'SIMPLE_PINHOLE' : 'SIMPLE_DIVISION', params })],
    ];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
