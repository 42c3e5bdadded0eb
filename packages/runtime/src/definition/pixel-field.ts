/** A pixel is kept as its ray, with the change of that ray for one pixel of noise. So one residual serves every lens. */
import type { Vector } from '@geom/core/formula';
import { type Camera, hasDistortion, intrinsicsOf } from '@geom/geometry/camera.ts';
import { createRayCaster, createUnprojector } from '@geom/geometry/lens.ts';
import type { ImageNormalisation } from '../normalisation/images.ts';
import { checkColumnNames, type Field, type FieldWriter, type RayForm } from './fields.ts';

export interface Pixel {
  /** Of any length. If the camera is not calibrated it is (x, y, 1), in the image's normalised coordinates. */
  readonly ray: Vector;
  /** The change of the ray for a step of one pixel, in two perpendicular directions of the image. */
  readonly du: Vector;
  readonly dv: Vector;
}

const WIDTHS: Readonly<Record<RayForm, number>> = { centred: 3, planar: 5, spherical: 9 };
/** For coordinates that were given as calibrated ones. */
const UNIT_CAMERA: Camera = { model: 'SIMPLE_PINHOLE', width: 2, height: 2, params: [1, 0, 0] };

/** What is known to be 0 or 1 is a plain number, so that it costs nothing in the kernel. */
export function readPixel(cells: Vector, form: RayForm): Pixel {
  if (form === 'spherical') return { ray: cells.slice(0, 3), du: cells.slice(3, 6), dv: cells.slice(6) };
  const ray = [cells[0], cells[1], 1];
  if (form === 'centred') return { ray, du: [cells[2], 0, 0], dv: [0, cells[2], 0] };
  return { ray, du: [cells[2], cells[3], 0], dv: [0, cells[4], 0] };
}

function centredWriter(start: number, { cx, cy, fx, pixel }: ImageNormalisation): FieldWriter {
  return (values, from, cells, to) => {
    cells[to] = (values[from + start] - cx) / fx;
    cells[to + 2] = (values[from + start + 1] - cy) / fx;
    cells[to + 4] = pixel / fx;
    return true;
  };
}

function pinholeWriter(start: number, camera: Camera, pixel: number): FieldWriter {
  const { fx, fy, cx, cy } = intrinsicsOf(camera);
  const [perU, perV] = [1 / fx, 1 / fy];
  return (values, from, cells, to) => {
    cells[to] = (values[from + start] - cx) * perU;
    cells[to + 2] = (values[from + start + 1] - cy) * perV;
    cells[to + 4] = pixel * perU;
    cells[to + 6] = 0;
    cells[to + 8] = pixel * perV;
    return true;
  };
}

/** With J = ∂(x, y)/∂pixel, it keeps the Cholesky factor [a 0; b c] of J·Jᵀ: the same noise, in three cells. */
function planarWriter(start: number, { camera = UNIT_CAMERA, pixel }: ImageNormalisation): FieldWriter {
  if (!hasDistortion(camera)) return pinholeWriter(start, camera, pixel);
  const unproject = createUnprojector(camera);
  const ray = new Float64Array(6);
  return (values, from, cells, to) => {
    const hasRay = unproject(values[from + start], values[from + start + 1], ray);
    if (!hasRay) ray.fill(Number.NaN);
    const a = Math.sqrt(ray[2] * ray[2] + ray[3] * ray[3]);
    cells[to] = ray[0];
    cells[to + 2] = ray[1];
    cells[to + 4] = pixel * a;
    cells[to + 6] = (pixel * (ray[2] * ray[4] + ray[3] * ray[5])) / a;
    cells[to + 8] = (pixel * Math.abs(ray[2] * ray[5] - ray[3] * ray[4])) / a;
    return hasRay;
  };
}

function sphericalWriter(start: number, { camera = UNIT_CAMERA, pixel }: ImageNormalisation): FieldWriter {
  const cast = createRayCaster(camera);
  const ray = new Float64Array(9);
  return (values, from, cells, to) => {
    const hasRay = cast(values[from + start], values[from + start + 1], ray);
    if (!hasRay) ray.fill(Number.NaN);
    for (let i = 0; i < 9; i++) cells[to + 2 * i] = i < 3 ? ray[i] : pixel * ray[i];
    return hasRay;
  };
}

const WRITERS = { centred: centredWriter, planar: planarWriter, spherical: sphericalWriter };

/** A pixel of the image that `cameras[image]` describes. */
export function pixel(columns: readonly string[], { image = 0 }: { image?: 0 | 1 } = {}): Field<Pixel> {
  checkColumnNames('pixel', columns, 2);
  return {
    role: 'pixel',
    columns,
    side: image,
    space: image,
    width: (forms) => WIDTHS[forms[image]],
    read: (cells, forms) => readPixel(cells, forms[image]),
    writer: ({ columnOf, forms, normalisation }) =>
      WRITERS[forms[image]](columnOf(columns[0]), normalisation.images[image]),
  };
}
