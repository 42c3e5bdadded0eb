import { apply, dot, eliminate, type Matrix, neg, type Scalar, scaled, type Vector } from '@geom/core/formula';
import type { HelperSolver, MinimalSolver } from '@geom/runtime/definition/problem.ts';
import { linesThrough } from '../common/camera-matrix.ts';
import { onPlane } from '../common/incidences.ts';
import type { RigAbsoluteRow } from '../gp3p/rows.ts';
import { generalisedThreePointSolver } from '../gp3p/solver.ts';
import { rotationFromConstraints, threeQuadrics } from '../gp3p/three-quadrics.ts';

interface ScaledPose {
  readonly R: Matrix;
  readonly t: Vector;
  readonly scale: Scalar;
}

/**
 * The pose and the scale of a rig from four points on four of its rays (Ventura, Arth, Reitmayr and Schmalstieg, 2014),
 * with 8 solutions. Seven of the eight equations leave three quadrics, as they do for gp3p. It is degenerate where all four
 * rays are those of one camera.
 */
export const poseAndScaleSolver: MinimalSolver<RigAbsoluteRow, ScaledPose> = {
  sampleSize: 4,
  ...threeQuadrics,
  slackPx: 50,
  setUp({ rows, chart }) {
    const equations = rows.flatMap(({ camera, pixel, point }) =>
      linesThrough(pixel).map((normal) => [neg(dot(normal, camera.centre)), ...onPlane(normal, point)]),
    );
    const { solution, constraints } = eliminate(equations.slice(0, 7), 4);
    return rotationFromConstraints(constraints, chart, (R) => {
      const [scale, ...t] = apply(solution, [...R.flat(), 1]);
      return { R, t, scale };
    });
  },
};

/** gp3p at a trial scale. It gives a pose even where all right matches are in one camera. */
export const assumedScaleSolver: HelperSolver<RigAbsoluteRow, ScaledPose> = {
  sampleSize: 3,
  ...threeQuadrics,
  share: 1 / 4,
  // The rig is from a thousandth of the scene's size up to all of it.
  trials: { scale: (uniform) => 1000 ** -uniform },
  setUp(sample) {
    const rows = sample.rows.map((row) => ({
      ...row,
      camera: { ...row.camera, centre: scaled(row.camera.centre, sample.trial.scale as Scalar) },
    }));
    return generalisedThreePointSolver.setUp({ ...sample, rows, trial: {} });
  },
};
