/** A row's camera and pixel, as a ray of the rig: its origin and its direction in the rig's frame. */
import { GeomError } from '@geom/core/errors.ts';
import type { Vector } from '@geom/core/formula';
import type { Field } from '@geom/runtime/definition/fields.ts';
import { type Pixel, pixel, readPixel } from '@geom/runtime/definition/pixel-field.ts';
import type { RigCamera } from './rig-setting.ts';

export interface RigView {
  /** In the normalised frame of the rig. */
  readonly centre: Vector;
  readonly index: Vector[number];
}

/** A camera that the rig lacks is an error: if they were counted from 1, or the column is another, all rows are wrong. */
function checkIndex(index: number, column: string, count: number): void {
  if (Number.isNaN(index)) return;
  const whole = Number.isInteger(index) ? '' : ', in whole numbers';
  const cause = `A row has ${column} = ${index}, and the rig's cameras count from 0 to ${count - 1}${whole}.`;
  throw new GeomError('invalid-argument', cause, { option: 'rig' });
}

function writeNaN(cells: Float64Array, to: number, count: number): false {
  for (let i = 0; i < count; i++) cells[to + 2 * i] = Number.NaN;
  return false;
}

export function rigCamera(column: string, side: 0 | 1 = 0): Field<RigView> {
  return {
    role: 'camera',
    columns: [column],
    side,
    width: () => 4,
    read: (cells) => ({ centre: cells.slice(0, 3), index: cells[3] }),
    writer({ columnOf, settings, normalisation }) {
      const at = columnOf(column);
      const { origin, scale } = normalisation.worlds[normalisation.worlds.length - 1];
      const centres = (settings.rig as RigCamera[]).map(({ centre }) =>
        centre.map((value, i) => (value - origin[i]) / scale),
      );
      return (values, from, cells, to) => {
        const index = values[from + at];
        const centre = centres[index];
        if (!centre) {
          checkIndex(index, column, centres.length);
          return writeNaN(cells, to, 4);
        }
        for (let i = 0; i < 3; i++) cells[to + 2 * i] = centre[i];
        cells[to + 6] = index;
        return true;
      };
    },
  };
}

/** A pixel of the camera that `cameraColumn` names. */
export function rigPixel(columns: readonly string[], cameraColumn: string, side: 0 | 1 = 0): Field<Pixel> {
  return {
    role: 'pixel',
    columns,
    side,
    space: side,
    width: () => 9,
    read: (cells) => readPixel(cells, 'spherical'),
    writer(input) {
      const at = input.columnOf(cameraColumn);
      const cameras = (input.settings.rig as RigCamera[]).map(({ image, R }) => {
        const normalisation = { ...input.normalisation, images: [image] };
        return { R, write: pixel(columns).writer({ ...input, forms: ['spherical'], normalisation }) };
      });
      return (values, from, cells, to) => {
        const camera = cameras[values[from + at]];
        if (!camera) return writeNaN(cells, to, 9);
        const { R, write } = camera;
        const hasRay = write(values, from, cells, to);
        for (let vector = to; vector < to + 18; vector += 6) {
          const [x, y, z] = [cells[vector], cells[vector + 2], cells[vector + 4]];
          for (let i = 0; i < 3; i++) cells[vector + 2 * i] = R[0][i] * x + R[1][i] * y + R[2][i] * z;
        }
        return hasRay;
      };
    },
  };
}
