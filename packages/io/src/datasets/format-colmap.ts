import { quote, refuse } from '@geom/geometry/arguments.ts';
import { cameraModels } from '@geom/geometry/camera-models.ts';
import { toCalibratedCamera, toPose } from '@geom/geometry/inputs.ts';
import { type PoseForms, poseFormsOf } from '@geom/geometry/pose.ts';
import type { ColmapModel } from './colmap.ts';
import { checkModel, reprojectionErrors } from './colmap-errors.ts';

/** The bytes of `cameras.bin`, `images.bin` and `points3D.bin`. */
export type ColmapBytes = Record<'cameras' | 'images' | 'points3D', Uint8Array>;

const GREY = [128, 128, 128];

/** Little-endian, with no padding. */
class Writer {
  private view = new DataView(new ArrayBuffer(1024));
  private length = 0;

  get bytes(): Uint8Array {
    return new Uint8Array(this.view.buffer.slice(0, this.length));
  }

  uint8(...values: number[]): this {
    return this.write(1, values, (at, value) => this.view.setUint8(at, value));
  }

  uint32(...values: number[]): this {
    return this.write(4, values, (at, value) => this.view.setUint32(at, value, true));
  }

  uint64(value: number): this {
    return this.uint32(value % 2 ** 32, Math.floor(value / 2 ** 32));
  }

  float64(...values: number[]): this {
    return this.write(8, values, (at, value) => this.view.setFloat64(at, value, true));
  }

  private write(size: number, values: readonly number[], put: (at: number, value: number) => void): this {
    const end = this.length + size * values.length;
    if (end > this.view.byteLength) {
      const larger = new Uint8Array(2 * end);
      larger.set(new Uint8Array(this.view.buffer));
      this.view = new DataView(larger.buffer);
    }
    for (let i = 0; i < values.length; i++) put(this.length + size * i, values[i]);
    this.length = end;
    return this;
  }
}

/** A model as COLMAP's binary files. Images with the same camera string share a camera, and a point with no colour is grey. */
export function formatColmapModel(model: ColmapModel): ColmapBytes {
  checkModel(model);
  const texts = [...new Set(model.images.map(({ camera }) => camera))];
  const cameras = new Writer().uint64(texts.length);
  for (const [index, text] of texts.entries()) {
    const { model: name, width, height, params } = toCalibratedCamera(text, 'model.images.camera');
    cameras
      .uint32(index + 1, Object.keys(cameraModels).indexOf(name))
      .uint64(width)
      .uint64(height)
      .float64(...params);
  }

  const tracks = new Map([...model.points.keys()].map((id) => [id, { seen: [] as number[], errors: 0 }]));
  const images = new Writer().uint64(model.images.length);
  for (const [place, image] of model.images.entries()) {
    const { id, name, camera, observations } = image;
    if (name.includes('\0')) refuse('model', `has the image ${quote(name)}, whose name holds a zero byte.`);
    const pose = toPose(image, `model.images[${place}]`);
    const errors = reprojectionErrors({ ...image, ...pose }, model.points);
    const seen = [...observations].filter(([point]) => tracks.has(point));
    images.uint32(id).float64(...(poseFormsOf(pose) as PoseForms).quaternion, ...pose.t);
    images
      .uint32(texts.indexOf(camera) + 1)
      .uint8(...new TextEncoder().encode(name), 0)
      .uint64(seen.length);
    for (const [index, [point, pixel]] of seen.entries()) {
      images.float64(...pixel).uint64(point);
      const track = tracks.get(point) as { seen: number[]; errors: number };
      track.seen.push(id, index);
      track.errors += errors.get(point) ?? 0;
    }
  }

  const points = new Writer().uint64(tracks.size);
  for (const [id, { seen, errors }] of tracks) {
    points
      .uint64(id)
      .float64(...(model.points.get(id) as number[]))
      .uint8(...(model.colours?.get(id) ?? GREY));
    points
      .float64(errors / (seen.length / 2 || 1))
      .uint64(seen.length / 2)
      .uint32(...seen);
  }
  return { cameras: cameras.bytes, images: images.bytes, points3D: points.bytes };
}
