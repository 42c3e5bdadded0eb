import type { AnyModel, Matrix3, Vector3 } from '@geom/geometry/models.ts';
import type { PoseForms } from '@geom/geometry/pose.ts';
import type { Models, ProblemId } from '@geom/problems/catalogue.ts';
import type { Warning, WarningCode } from '@geom/runtime/warning.ts';

export type { Warning, WarningCode };

export interface Stats {
  /** Rows given, skipped ones included. */
  matches: number;
  /** Minimal samples solved. */
  iterations: number;
  /** Over the inliers; `null` where there is no model. */
  medianErrorPx: number | null;
  /** The threshold that decides the inliers: the one given, or the one adapted to the measured noise. */
  thresholdPx: number;
  /** The unit of the errors and the threshold. `input` is that of the columns that they are measured in, such as metres. */
  unit: 'px' | 'input';
  timeMs: number;
  /** The path that ran. */
  kernel: 'wasm-simd' | 'reference';
}

/** One standard deviation of each of the model's fields, entry by entry and in its units, and of the pose as a whole. */
export interface Deviations extends AnyModel {
  /** Root mean square of the angle between the estimated and the true rotation. */
  rotationDeg?: number;
  /** The same for the direction of `t`, in two views. */
  translationDeg?: number;
  /** Of each coordinate of the camera centre. */
  centre?: Vector3;
}

type ModelOf<Id> = Id extends ProblemId ? Models[Id] : unknown;

export interface Alternative<Model> {
  model: Model;
  inliers: number[];
}

interface Outcome<Id extends string, Model> {
  problem: Id;
  /** Rows counted from 0, skipped ones included, ascending. */
  inliers: number[];
  /** Other models that fit about as well, best first. */
  alternatives: Alternative<Model>[];
  stats: Stats;
  warnings: Warning[];
  /** Assumptions made about the input, such as that coordinates with no camera are centred. */
  notes: string[];
}

interface Solved<Id extends string, Model> extends Outcome<Id, Model> {
  success: true;
  model: Model;
  deviations: Deviations;
  /** Present where the model has `R`. */
  pose?: PoseForms;
  /** Each camera whose focal length was estimated, as a COLMAP string. */
  cameras?: { camera?: string; camera1?: string; camera2?: string };
  /** With `includeErrors`: each row's error, `null` for a row that was skipped or that the model cannot see. */
  errorsPx?: (number | null)[];
  /** With `includePoints`: each inlier's place in the first camera's frame, and `null` for any other row. */
  points?: (Vector3 | null)[];
}

/** A model that has a rotation always has its `pose`. */
type PoseOf<Model> = [Model] extends [{ R: Matrix3 }] ? { pose: PoseForms } : unknown;

export type Success<Id extends string = ProblemId, Model = ModelOf<Id>> = Solved<Id, Model> & PoseOf<Model>;

export interface Failure<Id extends string = ProblemId, Model = ModelOf<Id>> extends Outcome<Id, Model> {
  success: false;
  model: null;
  reason: string;
}

export type EstimateResult<Id extends string = ProblemId, Model = ModelOf<Id>> =
  Success<Id, Model> | Failure<Id, Model>;
