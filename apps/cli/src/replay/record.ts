import type { ProblemId } from '@geom/problems/catalogue.ts';

/** The error of a case with no model, in any unit, and the most that a model's counts for. */
export const failureError = 180;

export interface Measures {
  /** In degrees; in px for a homography, and in metres for satellite points. */
  error: number;
  rotationDeg?: number;
  translationDeg?: number;
  /** Of the camera centre, in world units. */
  positionError?: number;
  /** Of the length of `t`, where two views give it. Relative: 0.01 is 1%. */
  lengthError?: number;
  /** Relative: 0.01 is 1%. */
  focalError?: number;
  /** |Δλ|·(W/2)². */
  lambdaError?: number;
  velocityError?: number;
  /** Relative: 0.01 is 1%. */
  scaleError?: number;
  /** The share of the true satellite points that were found within 0.5 m. */
  withinHalfMetre?: number;
  /** The share of the true inliers that were found. */
  recall?: number;
  /** The share of the inliers found that are true. */
  precision?: number;
}

/** One run of one problem on one case: a line of `--jsonl`. */
export interface CaseRecord extends Measures {
  dataset: string;
  problem: ProblemId | 'auto';
  /** The problem that `auto` chose. */
  chosen?: ProblemId;
  file: string;
  /** The case's place among the problem's `caseCount` cases, so that a merge can order them and miss none. */
  caseIndex: number;
  caseCount: number;
  seed: number;
  success: boolean;
  /** Of `estimate` alone, and 0 where it did not run. */
  timeMs: number;
  inliers?: number;
  iterations?: number;
  thresholdPx?: number;
  warnings: string[];
  /** The warning that the dataset says the case calls for. */
  expectedWarning?: string;
  /** Set where the case could not be read or measured. */
  unreadable?: true;
  /** Why there is no model, or no measure of it. */
  message?: string;
}
