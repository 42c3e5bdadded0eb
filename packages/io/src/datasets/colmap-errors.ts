import { refuse } from '@geom/geometry/arguments.ts';
import { toCalibratedCamera } from '@geom/geometry/inputs.ts';
import { createProjector } from '@geom/geometry/lens.ts';
import { apply, plus } from '@geom/geometry/vectors.ts';
import type { ColmapImage, ColmapModel } from './colmap.ts';

export function checkModel(model: ColmapModel): void {
  const isImage = (image: ColmapImage): boolean => typeof image?.name === 'string' && image.observations instanceof Map;
  if (!(Array.isArray(model?.images) && model.images.every(isImage) && model.points instanceof Map))
    refuse('model', 'must be a model as readColmapModel or reconstruct gives it.');
}

/** In px, by the id of each point that the image sees. One that its camera cannot image is left out. */
export function reprojectionErrors(
  { camera, R, t, observations }: ColmapImage,
  points: ColmapModel['points'],
): Map<number, number> {
  const project = createProjector(toCalibratedCamera(camera, 'camera'));
  const errors = new Map<number, number>();
  for (const [id, [u, v]] of observations) {
    const point = points.get(id);
    const pixel = point && project(...plus(apply(R, point), t));
    if (pixel) errors.set(id, Math.hypot(pixel[0] - u, pixel[1] - v));
  }
  return errors;
}
