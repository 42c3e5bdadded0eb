import { intrinsicsOf, toCamera } from '@geom/geometry/camera.ts';
import { descriptions, type ProblemId } from '@geom/problems/catalogue.ts';
import { Random } from './random.ts';
import type { Scene } from './scene.ts';

/**
 * The scene with the errors of calibration that the deviations allow for where a focal length is estimated: 1.5% of the
 * half diagonal in an assumed principal point, and 0.4% and 0.5% of the focal length in a known camera's centre and scale.
 */
export function miscalibrated(id: ProblemId, scene: Scene, seed: number): Scene {
  const { modelFields, cameras, sharesCamera } = descriptions[id];
  if (!modelFields.some((field) => field.startsWith('focal'))) return scene;
  const settings = scene.settings as Record<string, unknown>;
  const errors = cameras.map((need, image) => {
    const random = new Random(`calibration ${seed} ${sharesCamera ? 0 : image}`);
    const camera = toCamera(settings[`camera${image + 1}`] ?? settings.camera, 'camera');
    const { fx, cx, cy } = intrinsicsOf(camera);
    const size = need === 'calibrated' ? 0.004 * fx : 0.015 * Math.hypot(cx, cy);
    return {
      centre: [cx, cy],
      shift: [size * random.normal(), size * random.normal()],
      zoom: need === 'calibrated' ? 0.005 * random.normal() : 0,
    };
  });
  const matches = scene.matches.map((row) =>
    row.map((value, column) => {
      const error = errors[column >> 1];
      return error ? value + error.shift[column & 1] + error.zoom * (value - error.centre[column & 1]) : value;
    }),
  );
  return { ...scene, matches };
}
