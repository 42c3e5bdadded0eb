/** The degeneracies and the rivals that a problem declares. The estimator looks for these and no others. */
import type { Vector } from '@geom/core/formula';
import type { AnyModel } from '@geom/geometry/models.ts';
import type { Normalisation } from '../normalisation/normalisation.ts';
import type { Warning } from '../warning.ts';
import type { Blocks } from './parameters.ts';
import type { Pixel } from './pixel-field.ts';
import type { MinimalSolver, ModelDefinition } from './problem.ts';
import type { Row } from './row-layout.ts';
import type { SettingValues } from './settings.ts';

/** For two views with a baseline: the simpler models that explain the matches if the scene is a plane, or has no parallax. */
export interface HomographyCheck {
  /** Its lens parameters have the names that the problem gives them. */
  readonly plane: ModelDefinition;
  readonly planeSolver: MinimalSolver;
  readonly rotation: ModelDefinition;
  /** Where to start when fitting `rotation` to the matches that `plane` explains. */
  rotationsNear(plane: Blocks): Blocks[];
  /** For the search of plane and parallax: a row's first ray as `plane` maps it, and its second pixel without distortion. */
  raysOf(plane: Blocks, row: Row): { transferred: Vector; seen: Pixel };
  /** Calibrated cameras leave two poses for a plane. Any others leave a whole family of models. */
  readonly planeLeaves: 'two-poses' | 'a-family';
}

/** What a problem's own check is shown. */
export interface Findings<R = Row, Model = Blocks, Values = SettingValues> {
  /** In normalised coordinates. */
  readonly model: Model;
  /** The model and its standard deviations, as the result has them. */
  readonly reported: AnyModel;
  readonly deviations: AnyModel;
  /** Up to a few hundred of the inliers, in plain numbers. */
  readonly inliers: readonly R[];
  /** Up to a few hundred of the matches that the model does not fit. */
  readonly outliers: readonly R[];
  /** The standard deviation of one residual, in px. */
  readonly noisePx: number;
  readonly settings: Values;
  readonly normalisation: Normalisation;
  /** The model refined on the inliers alone, and by how many variances of the noise the prior had raised the cost. */
  withoutPrior(): { model: Model; excess: number };
}

/** A warning, a note, or the reason to refuse the model. */
export type Remark = Warning | { readonly note: string } | { readonly refusal: string };

export interface Checks<R = Row, Model = Blocks, Values = SettingValues> {
  /** The reason to refuse the matches before any search, given some of them as the user wrote them. */
  input?(matches: readonly ArrayLike<number>[]): string | undefined;
  /** Two fields of points between which the model keeps all distances. Pairs of matches are then tested before a solve. */
  readonly keepsDistances?: readonly [string, string];
  /** Fields of pixels or points that leave the model open if they lie in a line, each with its name in a message. */
  readonly collinear?: Readonly<Record<string, string>>;
  readonly homography?: HomographyCheck;
  /** For a problem with no `homography` whose support has many optima, as a rig's motion has. The search then goes on longer. */
  readonly hasManyOptima?: boolean;
  /** For the warning on an open focal length: when that happens, and what to do. */
  readonly focal?: {
    readonly causes: string;
    readonly cure: string;
    /** Whether a prior among the settings holds each focal length, so that none is open. */
    isSettled?(settings: Values): boolean;
    /** The relative standard deviation of a prior on a focal length, if the settings give one. */
    priorDeviation?(settings: Values): number | undefined;
  };
  /** For the warning on systematic errors: a sentence on a likely cause, and its cure. */
  readonly systematic?: string;
  /** Two columns that users mix up, which makes the world left-handed. */
  readonly mirror?: readonly [string, string];
  /** Starts from which another model may fit as well, such as the second pose of a flat target. They are always tried. */
  rivals?(model: Model, inliers: readonly R[]): Model[];
  inspect?(findings: Findings<R, Model, Values>): Remark[];
}
