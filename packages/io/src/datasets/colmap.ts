import { type CameraModel, cameraModels, parameterNamesOf } from '@geom/geometry/camera-models.ts';
import type { Matrix3, Pose, Vector3 } from '@geom/geometry/models.ts';
import { type Content, checkContent, decodeText } from '../content.ts';
import { inputError, quote } from '../refusals.ts';
import { BinaryFields, TextFields } from './colmap-fields.ts';

/** A registered image. Its pose maps the world to the camera. */
export interface ColmapImage extends Pose {
  id: number;
  name: string;
  /** A COLMAP camera string. */
  camera: string;
  /** The pixel of each 3D point that the image sees, by the point's id. */
  observations: Map<number, [u: number, v: number]>;
}

export interface ColmapModel {
  /** In the order of their ids. */
  images: ColmapImage[];
  points: Map<number, Vector3>;
  /** Red, green and blue of each point, from 0 to 255. */
  colours?: Map<number, Vector3>;
}

/** The content of a sparse model's three files, each text or binary. */
export interface ColmapFiles {
  cameras: Content;
  images: Content;
  points3D: Content;
}

/** A binary file has a model's place in this list. */
const binaryModels = Object.keys(cameraModels) as CameraModel[];

/** A binary file starts with a 64-bit count, whose high half is zero. No text has four zero bytes in a row. */
export function isColmapBinary(content: Content): content is Uint8Array {
  return typeof content !== 'string' && content.length >= 8 && content.subarray(4, 8).every((byte) => byte === 0);
}

/** Each camera's string, by its id. A model that this library lacks is refused only where it is used. */
export function readColmapCameras(content: Content, name: string, wanted?: number): Map<number, string> {
  const cameras = new Map<number, string>();
  if (isColmapBinary(content)) {
    const fields = new BinaryFields(content, name);
    for (let left = fields.count(24); left > 0; left--) {
      const id = fields.uint32();
      const modelNumber = fields.uint32();
      if (modelNumber >= binaryModels.length) {
        // Its length is not known, so nothing after it can be read.
        if (wanted !== undefined && cameras.has(wanted)) break;
        throw inputError(name, `camera ${id} has the unknown model number ${modelNumber}. Export the model as text.`);
      }
      const model = binaryModels[modelNumber];
      const size = [fields.int64(), fields.int64()];
      cameras.set(id, [model, ...size, ...parameterNamesOf(model).map(() => fields.float64())].join(' '));
    }
    return cameras;
  }
  const fields = new TextFields(decodeText(content, name), name);
  const form = 'CAMERA_ID MODEL WIDTH HEIGHT PARAMS';
  for (let words = fields.nextEntry(form); words; words = fields.nextEntry(form)) {
    cameras.set(fields.number(words[0]), [words[1], ...words.slice(2).map(fields.number, fields)].join(' '));
  }
  return cameras;
}

function rotationOf([w, x, y, z]: readonly number[]): Matrix3 {
  const s = 2 / (w * w + x * x + y * y + z * z);
  return [
    [1 - s * (y * y + z * z), s * (x * y - w * z), s * (x * z + w * y)],
    [s * (x * y + w * z), 1 - s * (x * x + z * z), s * (y * z - w * x)],
    [s * (x * z - w * y), s * (y * z + w * x), 1 - s * (x * x + y * y)],
  ];
}

function readImages(
  content: Content,
  name: string,
  cameras: Map<number, string>,
  points: ColmapModel['points'],
): ColmapImage[] {
  const images: ColmapImage[] = [];
  /** `pose` is QW QX QY QZ TX TY TZ. Returns the function that adds an observation. */
  const addImage = (id: number, pose: number[], cameraId: number, imageName: string) => {
    const camera = cameras.get(cameraId);
    const R = rotationOf(pose);
    if (camera === undefined || ![...R.flat(), ...pose].every(Number.isFinite)) {
      const cause = camera === undefined ? `has camera ${cameraId}, which the model lacks` : 'has no valid pose';
      throw inputError(name, `image ${quote(imageName)} ${cause}. Export the model again from COLMAP.`);
    }
    const observations: ColmapImage['observations'] = new Map();
    images.push({ id, name: imageName, camera, R, t: [pose[4], pose[5], pose[6]], observations });
    return (u: number, v: number, pointId: number): void => {
      if (points.has(pointId) && !observations.has(pointId)) observations.set(pointId, [u, v]);
    };
  };

  if (isColmapBinary(content)) {
    const fields = new BinaryFields(content, name);
    for (let left = fields.count(73); left > 0; left--) {
      const id = fields.uint32();
      const pose = Array.from({ length: 7 }, () => fields.float64());
      const observe = addImage(id, pose, fields.uint32(), fields.string());
      for (let seen = fields.count(24); seen > 0; seen--) observe(fields.float64(), fields.float64(), fields.int64());
    }
  } else {
    const fields = new TextFields(decodeText(content, name), name);
    const form = 'IMAGE_ID QW QX QY QZ TX TY TZ CAMERA_ID NAME';
    for (let words = fields.nextEntry(form); words; words = fields.nextEntry(form)) {
      const numbers = words.slice(0, 9).map(fields.number, fields);
      const observe = addImage(numbers[0], numbers.slice(1, 8), numbers[8], words.slice(9).join(' '));
      const seen = fields.nextLine().map(fields.number, fields);
      if (seen.length % 3 !== 0) throw fields.error('the line must hold X Y POINT3D_ID for each point');
      for (let at = 0; at < seen.length; at += 3) observe(seen[at], seen[at + 1], seen[at + 2]);
    }
  }
  return images.sort((a, b) => a.id - b.id);
}

function readPoints(content: Content, name: string): Pick<ColmapModel, 'points' | 'colours'> {
  const [points, colours] = [new Map<number, Vector3>(), new Map<number, Vector3>()];
  if (isColmapBinary(content)) {
    const fields = new BinaryFields(content, name);
    const errorSize = 8;
    for (let left = fields.count(51); left > 0; left--) {
      const id = fields.int64();
      points.set(id, [fields.float64(), fields.float64(), fields.float64()]);
      const colour = fields.skip(3);
      colours.set(id, [content[colour], content[colour + 1], content[colour + 2]]);
      fields.skip(errorSize);
      fields.skip(8 * fields.count(8));
    }
    return { points, colours };
  }
  const fields = new TextFields(decodeText(content, name), name);
  const form = 'POINT3D_ID X Y Z';
  for (let words = fields.nextEntry(form); words; words = fields.nextEntry(form)) {
    const [id, X, Y, Z] = words.slice(0, 4).map(fields.number, fields);
    points.set(id, [X, Y, Z]);
    const colour = words.slice(4, 7).map(Number);
    if (colour.length === 3 && colour.every(Number.isFinite)) colours.set(id, colour as Vector3);
  }
  return { points, colours };
}

/** Reads a COLMAP sparse model. `names` are the files' names, for messages. */
export function readColmapModel(files: ColmapFiles, names?: Partial<Record<keyof ColmapFiles, string>>): ColmapModel {
  const nameOf = (file: keyof ColmapFiles): string => names?.[file] ?? file;
  for (const file of ['cameras', 'images', 'points3D'] as const) checkContent(files?.[file], nameOf(file));
  const cameras = readColmapCameras(files.cameras, nameOf('cameras'));
  const { points, colours } = readPoints(files.points3D, nameOf('points3D'));
  return { images: readImages(files.images, nameOf('images'), cameras, points), points, colours };
}
