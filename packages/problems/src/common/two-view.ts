/** All of a two-view problem but its name and its solvers. */
import type { AnyModel, Matrix3, Pose, Vector3 } from '@geom/geometry/models.ts';
import { triangulateRays } from '@geom/geometry/triangulation.ts';
import { cross, mapRows, product, transposed, unit, unitMatrix } from '@geom/geometry/vectors.ts';
import { direction, rankTwoMatrix, rotation } from '@geom/runtime/definition/manifolds.ts';
import type { Parameters } from '@geom/runtime/definition/parameters.ts';
import type { ProblemDefinition } from '@geom/runtime/definition/problem.ts';
import type { CameraNeed } from '@geom/runtime/normalisation/images.ts';
import { sampson, sampsonInFront } from './epipolar.ts';
import { focalPriors } from './focal-prior.ts';
import { homographyCheck } from './homography-check.ts';
import { type Lenses, type LensParameters, lensOf, oneCamera } from './lens.ts';
import { normalisedLenses, pixelFundamental, pixelIntrinsics, toPixels } from './pixel-forms.ts';
import { type TwoViewRow, twoViewRows } from './rows.ts';

type TwoView<P extends Parameters> = Omit<ProblemDefinition<typeof twoViewRows.fields, P>, 'id' | 'solvers'>;

export type RelativePoseParameters = { R: typeof rotation; t: typeof direction } & LensParameters;
export type FundamentalParameters = { F: typeof rankTwoMatrix } & LensParameters;

export const collinearPixels = { first: 'points of image 1', second: 'points of image 2' };

/** E = [t]×·R. */
export const plainEssential = ({ R, t }: Pose): Matrix3 =>
  transposed(mapRows(transposed(R), (column) => cross(t, column)));

export function triangulateRow(model: Pose & Lenses<number>, { first, second }: TwoViewRow): Vector3 | null {
  const [ray1, ray2] = [first, second].map(({ ray }, image) => {
    const [x, y, z] = ray as Vector3;
    const { focal, lambda } = lensOf(model, image);
    return unit([x, y, z * focal * (1 + lambda * (x * x + y * y))]);
  });
  return triangulateRays(model.R, model.t, ray1, ray2);
}

const OPEN_FOCAL = {
  causes: 'the optical axes are parallel or meet at equal distances, or the camera moves along its own axis',
  cure: 'Use another pair, or e5 with calibrated cameras',
};

/** `lenses` is what is unknown of the cameras, and `openFocal` says when the rows leave a focal length open. */
export function relativePose(lenses: LensParameters = {}, openFocal = OPEN_FOCAL): TwoView<RelativePoseParameters> {
  const { focal, focal1 = focal, focal2 = focal } = lenses;
  const cameras = [focal1, focal2].map((unknown): CameraNeed => (unknown ? 'centre' : 'calibrated'));
  const { settings, prior, inspect, ...ofPrior } = focalPriors(lenses);
  return {
    ...twoViewRows,
    cameras,
    ...(focal2 && { settings, prior }),
    parameters: { R: rotation, t: direction, ...lenses },
    measure: sampsonInFront,
    report(model, normalisation) {
      const E = plainEssential(model);
      return {
        R: model.R,
        t: model.t,
        E,
        F: pixelFundamental(E, model, normalisation),
        ...pixelIntrinsics(model, normalisation),
      };
    },
    readModel(model, normalisation) {
      const { R, t } = model as Pose;
      return [{ R, t: unit(t), ...normalisedLenses(model, normalisation) }];
    },
    locate: triangulateRow,
    ...(focal && { normalise: oneCamera }),
    checks: {
      collinear: collinearPixels,
      homography: homographyCheck(cameras, lenses),
      ...(focal2 && { focal: { ...openFocal, ...ofPrior }, inspect }),
    },
  };
}

/** `lambdas` are the unknown distortions. */
export function fundamental(lambdas: LensParameters = {}): TwoView<FundamentalParameters> {
  const cameras = [lambdas.lambda1, lambdas.lambda2].map((unknown): CameraNeed => (unknown ? 'centre' : 'nothing'));
  return {
    ...twoViewRows,
    cameras,
    parameters: { F: rankTwoMatrix, ...lambdas },
    modelFields: ['F', ...Object.keys(lambdas)],
    measure: (model, row) => sampson(model.F, model, row),
    report: (model, normalisation) => ({
      F: pixelFundamental(model.F, model, normalisation),
      ...pixelIntrinsics(model, normalisation),
    }),
    readModel(model: AnyModel, normalisation) {
      const [first, second] = normalisation.images.map(toPixels);
      const F = unitMatrix(product(transposed(second), product(model.F as Matrix3, first)));
      return [{ F, ...normalisedLenses(model, normalisation) }];
    },
    checks: { collinear: collinearPixels, homography: homographyCheck(cameras, lambdas) },
  };
}
