/** Motions of the plane that keep lengths. Both images must be in one unit, such as the pixels of one scanner. */
import { neg, type Scalar, type Vector } from '@geom/core/formula';
import type { Matrix3 } from '@geom/geometry/models.ts';
import type { Manifold } from '@geom/runtime/definition/manifolds.ts';
import type { Normalisation } from '@geom/runtime/normalisation/normalisation.ts';
import { inTargetUnits } from '@geom/runtime/normalisation/target-units.ts';
import { affineMap } from './affine-map.ts';

/** Each image keeps its own centre, but both take one scale, so that a motion stays a motion. */
function inOneScale(usual: Normalisation): Normalisation {
  const normalisation = inTargetUnits(usual);
  const [source, target] = normalisation.images;
  return { ...normalisation, images: [{ ...source, fx: target.fx, fy: target.fy }, target] };
}

type Motion<Value> = readonly [cosine: Value | number, sine: Value | number, x: Value, y: Value];

/** All of such a problem but its name and its solver. `motionOf` reads the turn and the shift from a point of `map`. */
export function planeMotion(
  map: Manifold<Vector, number[]>,
  motionOf: <Value extends Scalar>(map: readonly Value[]) => Motion<Value>,
  mapOf: (H: Matrix3) => number[],
): ReturnType<typeof affineMap> {
  return {
    ...affineMap(
      map.shape[0],
      (values) => {
        const [cosine, sine, x, y] = motionOf(values);
        return [
          [cosine, neg(sine), x],
          [sine, cosine, y],
        ];
      },
      mapOf,
    ),
    normalise: inOneScale,
    parameters: { map },
    // The scale cancels in the turn. Leaving it out keeps the ones and zeros of a shift exact.
    report(model, { images: [source, target] }): { H: Matrix3 } {
      const [cosine, sine, x, y] = motionOf(model.map);
      return {
        H: [
          [cosine, 0 - sine, target.cx + target.fx * x - cosine * source.cx + sine * source.cy],
          [sine, cosine, target.cy + target.fy * y - sine * source.cx - cosine * source.cy],
          [0, 0, 1],
        ],
      };
    },
  };
}
