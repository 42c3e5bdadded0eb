import { formatCamera, hasSize } from '@geom/geometry/camera.ts';
import type { AnyModel } from '@geom/geometry/models.ts';
import type { Normalisation } from '@geom/runtime/normalisation/normalisation.ts';
import type { Success } from '../result.ts';

/** A COLMAP string for each camera whose focal length was estimated and whose size is known. */
export function estimatedCameras(model: AnyModel, { images }: Normalisation): Success['cameras'] {
  const entries = images.flatMap(({ name, camera, cx, cy }) => {
    const suffix = name.slice('camera'.length) as '' | '1' | '2';
    const [focal, lambda] = [model[`focal${suffix}`], model[`lambda${suffix}`]];
    if (!camera || !hasSize(camera) || focal === undefined) return [];
    const params = lambda === undefined ? [focal, cx, cy] : [focal, cx, cy, lambda * focal * focal];
    return [
      [name, formatCamera({ ...camera, model: lambda === undefined ? 'SIMPLE_PINHOLE' : 'SIMPLE_DIVISION', params })],
    ];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
