import { GeomError } from '@geom/core/errors.ts';
import { type Camera, hasDistortion, intrinsicsOf, isCalibrated, toCamera } from '@geom/geometry/camera.ts';
import { isWideAngle } from '@geom/geometry/lens.ts';
import type { AnyModel, Matrix3, Pose, Vector3 } from '@geom/geometry/models.ts';
import { wrapDegrees } from '@geom/geometry/rpc.ts';
import { apply, applyTransposed, cross, dot, length, plus, scaled } from '@geom/geometry/vectors.ts';
import type { Truth } from '@geom/io/datasets/dataset.ts';
import { layouts, type ProblemInfo, type Settings } from '@geom/problems/catalogue.ts';
import { rowShapeOf } from '@geom/report/figures/rows.ts';
import { type Lens, poseFromFundamental } from './pose-from-fundamental.ts';
import { failureError, type Measures } from './record.ts';
import { median } from './summary.ts';

export interface Evidence {
  problem: ProblemInfo;
  truth: Truth;
  matches: Float64Array;
  settings: Settings;
}

const degrees = 180 / Math.PI;

function lacking(what: string): never {
  throw new GeomError('invalid-input', `the truth has no ${what} to measure the model against.`);
}

/** The rows that the truth vouches for, or all of them if it names none. */
function trueRows({ problem, truth, matches }: Evidence): Float64Array[] {
  const columns = layouts[problem.layout];
  const width = columns.length;
  const rows = truth.inliers ?? Array.from({ length: matches.length / width }, (_, row) => row);
  const cells = rows.map((row) => matches.subarray(row * width, (row + 1) * width));
  return cells.filter(
    (row) => row.length === width && row.every((cell, at) => Number.isFinite(cell) || columns[at].isOptional),
  );
}

/** `image` is the suffix of the setting and of the model's fields: '', '1' or '2'. */
function cameraOf(settings: Settings, image: '' | '1' | '2'): Camera | undefined {
  const camera = settings[`camera${image}`] ?? settings.camera;
  return camera === undefined ? undefined : toCamera(camera, `camera${image}`);
}

function trueLens({ truth, settings }: Evidence, image: '1' | '2'): Lens {
  const camera = cameraOf(settings, image);
  const given = camera ? intrinsicsOf(camera) : { fx: 1, fy: 1, cx: 0, cy: 0 };
  const focal = truth[`focal${image}`];
  const lambda = truth[`lambda${image}`] ?? 0;
  if (camera && isCalibrated(camera) && (focal === undefined || !hasDistortion(camera))) return { ...given, lambda };
  return focal === undefined ? lacking(`focal${image}`) : { ...given, fx: focal, fy: focal, lambda };
}

/** ‖R − R′‖ = √8·sin(θ/2), which keeps its digits at small angles where the trace does not. */
function rotationAngle(R: Matrix3, other: Matrix3): number {
  const distance = Math.hypot(...R.map((row, at) => length(plus(row, other[at], -1))));
  return 2 * Math.asin(Math.min(1, distance / Math.sqrt(8))) * degrees;
}

function poseErrors({ R, t, scale = 1 }: AnyModel & Pick<Pose, 'R'>, evidence: Evidence): Measures {
  const trueR = evidence.truth.R ?? lacking('R');
  const trueT = evidence.truth.t;
  const rotationDeg = rotationAngle(R, trueR);
  if (!t || !trueT) return { error: rotationDeg, rotationDeg };
  const shape = rowShapeOf(layouts[evidence.problem.layout]);
  const positionError = length(plus(applyTransposed(R, t), applyTransposed(trueR, trueT), -1));
  if (shape.kind === 'relative') {
    const translationDeg = Math.atan2(length(cross(t, trueT)), dot(t, trueT)) * degrees;
    return {
      error: Math.max(rotationDeg, translationDeg),
      rotationDeg,
      translationDeg,
      ...(shape.isMetric && { positionError, lengthError: Math.abs(length(t) / length(trueT) - 1) }),
    };
  }
  const [start] = shape.points;
  const points = trueRows(evidence).map((row): Vector3 => [row[start], row[start + 1], row[start + 2]]);
  // The scale of a rig is that of its cameras, and leaves the points as they are.
  const trueScale = shape.kind === 'alignment' ? (evidence.truth.scale ?? 1) : 1;
  const moved = points.map((point) => plus(apply(trueR, scaled(point, trueScale)), trueT));
  if (shape.kind === 'alignment') {
    // The origins of two sets of points mean nothing, so the shift is measured at the centroid, against the spread.
    const middle = centroidOf(moved);
    const shift = length(plus(plus(apply(R, scaled(centroidOf(points), scale)), t), middle, -1));
    const spread = median(moved.map((point) => length(plus(point, middle, -1)))) ?? lacking('inliers');
    return { error: Math.max(rotationDeg, Math.atan2(shift, spread) * degrees), rotationDeg, positionError: shift };
  }
  // Points all round a rig or a 360° camera have a median depth of nothing.
  const camera = cameraOf(evidence.settings, '');
  const isAllRound = shape.isRig || (camera !== undefined && isWideAngle(camera) && moved.some(([, , z]) => z < 0));
  const reach = median(moved.map((point) => (isAllRound ? length(point) : point[2]))) ?? lacking('inliers');
  const positionDeg = Math.atan2(positionError, Math.abs(reach)) * degrees;
  return { error: Math.max(rotationDeg, positionDeg), rotationDeg, positionError };
}

function centroidOf(points: readonly Vector3[]): Vector3 {
  return points.reduce((sum, point) => plus(sum, point, 1 / points.length), [0, 0, 0]);
}

/** The mean distance in px between where the two homographies send the true inliers. */
function transferError(H: Matrix3, evidence: Evidence): Measures {
  const trueH = evidence.truth.H ?? lacking('H');
  const distances = trueRows(evidence).map(([x, y]) => {
    const [p, q] = [apply(H, [x, y, 1]), apply(trueH, [x, y, 1])];
    return Math.hypot(p[0] / p[2] - q[0] / q[2], p[1] / p[2] - q[1] / q[2]);
  });
  return { error: distances.reduce((sum, distance) => sum + distance, 0) / distances.length };
}

/** In metres, on a sphere of the Earth's mean radius: within 0.6% of the ellipsoid's. */
function groundDistance([longitude, latitude, height]: Vector3, other: Vector3): number {
  const metresPerDegree = 6_371_000 / degrees;
  const east = wrapDegrees(longitude - other[0]) * Math.cos(latitude / degrees) * metresPerDegree;
  return Math.hypot(east, (latitude - other[1]) * metresPerDegree, height - other[2]);
}

function groundErrors(points: readonly (Vector3 | null)[], { truth }: Evidence): Measures {
  const truePoints = truth.points ?? lacking('points');
  const distances = (truth.inliers ?? [...truePoints.keys()]).flatMap((row) => {
    const [point, truePoint] = [points[row], truePoints[row]];
    return truePoint ? (point ? groundDistance(point, truePoint) : failureError) : [];
  });
  const error = median(distances) ?? lacking('points');
  return { error, withinHalfMetre: distances.filter((distance) => distance <= 0.5).length / distances.length };
}

function mainErrors(model: AnyModel, evidence: Evidence): Measures {
  if (model.points) return groundErrors(model.points, evidence);
  if (model.H) return transferError(model.H, evidence);
  if (model.R) return poseErrors({ ...model, R: model.R }, evidence);
  const lenses = [trueLens(evidence, '1'), trueLens(evidence, '2')];
  return poseErrors(poseFromFundamental(model.F as Matrix3, lenses, trueRows(evidence)), evidence);
}

/** How far a model and its inliers are from the truth. docs/command-line.md defines each measure. */
export function measure(model: AnyModel, inliers: readonly number[], evidence: Evidence): Measures {
  const { problem, truth, settings } = evidence;
  const measures = mainErrors(model, evidence);
  if (!(measures.error <= failureError)) measures.error = failureError;

  const image = problem.cameras.length === 2 ? '2' : '';
  const [focal, trueFocal] = [model[`focal${image}`], truth[`focal${image}`]];
  if (focal !== undefined && trueFocal !== undefined) measures.focalError = Math.abs(focal / trueFocal - 1);
  const [lambda, trueLambda] = [model[`lambda${image}`], truth[`lambda${image}`]];
  const width = cameraOf(settings, image)?.width;
  if (lambda !== undefined && trueLambda !== undefined && width) {
    measures.lambdaError = Math.abs(lambda - trueLambda) * (width / 2) ** 2;
  }
  if (model.scale !== undefined && truth.scale) measures.scaleError = Math.abs(model.scale / truth.scale - 1);
  if (model.velocity && truth.velocity) measures.velocityError = length(plus(model.velocity, truth.velocity, -1));
  if (truth.inliers?.length && inliers.length > 0) {
    const right = new Set(truth.inliers);
    const foundCount = inliers.filter((row) => right.has(row)).length;
    measures.recall = foundCount / right.size;
    measures.precision = foundCount / inliers.length;
  }
  return measures;
}

/** Why the truth cannot measure a problem that `auto` chose, if it is of another kind. The case then counts as failed. */
export function kindMismatch({ id, modelFields }: ProblemInfo, truth: Truth): string | undefined {
  const hasBaseline = truth.t !== undefined && length(truth.t) > 0;
  const isMap = !modelFields.some((field) => field === 't' || field === 'F' || field === 'points');
  const fits = modelFields.includes('H')
    ? truth.H
    : modelFields.includes('points')
      ? truth.points
      : truth.R && !(isMap && hasBaseline);
  return fits ? undefined : `auto chose ${id}, and the truth is of another kind.`;
}
