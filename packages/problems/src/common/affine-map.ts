/** Maps of the plane whose H has the last row 0 0 1, measured by the transfer error in the second image. */
import type { Matrix, Vector } from '@geom/core/formula';
import type { Matrix3 } from '@geom/geometry/models.ts';
import { mapRows, product, scaled } from '@geom/geometry/vectors.ts';
import { vector } from '@geom/runtime/definition/manifolds.ts';
import type { ProblemDefinition } from '@geom/runtime/definition/problem.ts';
import { inTargetUnits } from '@geom/runtime/normalisation/target-units.ts';
import { fromPixels, normalisedMap, toPixels } from './pixel-forms.ts';
import { twoViewRows } from './rows.ts';
import { transfer } from './transfer.ts';

type AffineMap = Omit<
  ProblemDefinition<typeof twoViewRows.fields, { map: ReturnType<typeof vector> }>,
  'id' | 'solvers' | 'settings'
>;

/**
 * All of such a problem but its name and its solver. `upperRowsOf` makes H's first two rows of `size` numbers,
 * and `mapOf` reads those from H.
 */
export function affineMap(
  size: number,
  upperRowsOf: (map: Vector) => Matrix,
  mapOf: (H: Matrix3) => number[],
): AffineMap {
  const matrixOf = (map: Vector): Matrix => [...upperRowsOf(map), [0, 0, 1]];
  return {
    ...twoViewRows,
    cameras: ['nothing', 'nothing'],
    normalise: inTargetUnits,
    parameters: { map: vector(size) },
    modelFields: ['H'],
    measure: ({ map }, row) => transfer(matrixOf(map), {}, row),
    readModel(model, normalisation) {
      const H = normalisedMap(model, normalisation);
      return [{ map: mapOf(mapRows(H, (row) => scaled(row, 1 / H[2][2]))) }];
    },
    report({ map }, { images }) {
      const [first, second] = product(toPixels(images[1]), product(matrixOf(map) as Matrix3, fromPixels(images[0])));
      return { H: [first, second, [0, 0, 1]] };
    },
  };
}
