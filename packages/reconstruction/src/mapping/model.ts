import { formatCamera } from '@geom/geometry/camera.ts';
import type { Pose, Vector3 } from '@geom/geometry/models.ts';
import type { ColmapImage, ColmapModel } from '@geom/io';
import { cameraOf } from '../lenses/lens.ts';
import type { CheckedView } from '../views.ts';
import type { Scene } from './scene.ts';

/** A copy of the scene as a COLMAP model. An image's id is its view's place, counted from 1. */
export function modelOf(scene: Scene, views: readonly CheckedView[]): ColmapModel {
  const { viewOf, firstOf } = scene.matches;
  const images = new Map<number, ColmapImage>();
  for (const view of [...scene.placed].sort((a, b) => a - b)) {
    const camera = formatCamera(views[view].camera ?? cameraOf(scene.lenses[view]));
    images.set(view, {
      id: view + 1,
      name: views[view].name,
      camera,
      ...(scene.poses[view] as Pose),
      observations: new Map(),
    });
  }
  const [points, colours] = [new Map<number, Vector3>(), new Map<number, Vector3>()];
  for (const { position, track } of scene.points) {
    const id = points.size + 1;
    const sum: Vector3 = [0, 0, 0];
    let coloured = 0;
    for (const keypoint of track) {
      const view = views[viewOf[keypoint]];
      const index = keypoint - firstOf[viewOf[keypoint]];
      images.get(viewOf[keypoint])?.observations.set(id, [view.points[2 * index], view.points[2 * index + 1]]);
      if (!view.colours) continue;
      for (let channel = 0; channel < 3; channel++) sum[channel] += view.colours[3 * index + channel];
      coloured++;
    }
    points.set(id, [...position]);
    if (coloured > 0) colours.set(id, sum.map((total) => Math.round(total / coloured)) as Vector3);
  }
  return { images: [...images.values()], points, ...(colours.size > 0 && { colours }) };
}
