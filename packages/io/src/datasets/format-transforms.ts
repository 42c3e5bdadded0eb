import { refuse } from '@geom/geometry/arguments.ts';
import { distortionOf, intrinsicsOf, lensKindOf } from '@geom/geometry/camera.ts';
import { toCalibratedCamera } from '@geom/geometry/inputs.ts';
import { centreOf } from '@geom/geometry/pose.ts';
import type { ColmapModel } from './colmap.ts';
import { checkModel } from './colmap-errors.ts';

export interface TransformsOptions {
  /** The folder of the images, from the file's own. Default `images`. */
  imageFolder?: string;
  /** The path of the point cloud, which trainers start from. */
  plyPath?: string;
}

/** nerfstudio and Brush both take `OPENCV` with four terms, and `OPENCV_FISHEYE`. */
function cameraKeys(text: string): Record<string, string | number> & { camera_model: string } {
  const camera = toCalibratedCamera(text, 'model.images.camera');
  const { fx, fy, cx, cy } = intrinsicsOf(camera);
  const [k1 = 0, k2 = 0, third = 0, fourth = 0, ...rest] = distortionOf(camera);
  const kind = lensKindOf(camera);
  if (!(kind === 'brown' || (kind === 'fisheye' && rest.length === 0)) || rest.some((term) => term !== 0))
    refuse('model', `has a ${camera.model} camera, which transforms.json cannot hold. Undistort the images first.`);
  const shared = { w: camera.width, h: camera.height, fl_x: fx, fl_y: fy, cx, cy, k1, k2 };
  return kind === 'brown'
    ? { camera_model: 'OPENCV', ...shared, p1: third, p2: fourth }
    : { camera_model: 'OPENCV_FISHEYE', ...shared, k3: third, k4: fourth };
}

/**
 * A model's cameras as the text of a `transforms.json`, in the model's own world. Each matrix goes from the camera to the
 * world, for a camera whose x is right, y up and z backward.
 */
export function formatTransforms(
  model: ColmapModel,
  { imageFolder = 'images', plyPath }: TransformsOptions = {},
): string {
  checkModel(model);
  const cameras = model.images.map(({ camera }) => cameraKeys(camera));
  if (new Set(cameras.map((keys) => keys.camera_model)).size > 1)
    refuse(
      'model',
      'mixes fisheyes with other cameras, which transforms.json cannot hold. Undistort the images first.',
    );
  // In nerfstudio, a value at the top overrides those of the frames.
  const isShared = model.images.every(({ camera }) => camera === model.images[0].camera);
  const frames = model.images.map(({ id, name, R, t }, i) => ({
    file_path: imageFolder ? `${imageFolder}/${name}` : name,
    ...(!isShared && cameras[i]),
    transform_matrix: [
      ...centreOf(R, t).map((place, axis) => [R[0][axis], 0 - R[1][axis], 0 - R[2][axis], place]),
      [0, 0, 0, 1],
    ],
    colmap_im_id: id,
  }));
  const top = isShared ? cameras[0] : { camera_model: cameras[0].camera_model };
  return `${JSON.stringify({ ...top, ply_file_path: plyPath, frames }, null, 2)}\n`;
}
