/** What a problem declares. `defineProblem` makes a solver, a scorer and a refiner of it. */
import type { Condition, Scalar, Vector } from '@geom/core/formula';
import type { Program } from '@geom/core/formula/routine.ts';
import type { Machine } from '@geom/core/kernel/machine.ts';
import type { Range } from '@geom/core/kernel/plan.ts';
import type { Template } from '@geom/core/template.ts';
import type { Vector3 } from '@geom/geometry/models.ts';
import type { CameraNeed } from '../normalisation/images.ts';
import type { Normalisation } from '../normalisation/normalisation.ts';
import type { Checks } from './checks.ts';
import type { Fields, RowOf } from './fields.ts';
import type { Blocks, Parameters, Plain, Traced } from './parameters.ts';
import type { Row } from './row-layout.ts';
import type { KnownOf, Settings, SettingValues, ValuesOf } from './settings.ts';

export interface Measurement {
  /** In pixels, where the rows have any. The refiner minimises a robust sum of their squares. */
  readonly residuals: Vector;
  /** False for a row that the model cannot see, such as a point behind the camera. */
  readonly isVisible?: Condition;
  /** The sum of the residuals' squares, if there is a cheaper way to it. */
  readonly squaredError?: Scalar;
  /** In px², what a match is charged instead, if that is more, for failing the cheirality test. */
  readonly behindError?: Scalar;
  /**
   * What the row says roughly, such as a depth, as residuals in standard deviations. The refiner adds their squares,
   * as it does those of `prior`. They are no part of the row's error, so a wrong one does not make the row an outlier.
   */
  readonly priors?: Vector;
}

/** A kind of model: its parameters, how it is measured against a row, and how it reads in the user's coordinates. */
export interface ModelDefinition<R = Row, P = Parameters, Known = unknown, Reported = object> {
  readonly parameters: P;
  /** How many of the residuals carry the noise that is measured. Default: all. */
  readonly noisyResiduals?: number;
  /**
   * Where the errors of the rows' `priors` are shared, as those of a network's depths are: all rows' priors together count
   * as at most this many independent ones. Default: each counts in full.
   */
  readonly independentPriors?: number;
  measure(model: Traced<P>, row: R, known: Known): Measurement;
  /** What is known before any row is read, as residuals in standard deviations. The refiner adds their squares. */
  prior?(model: Traced<P>, known: Known): Vector;
  /**
   * The search does not judge the parameters that only the rows' `priors` see. This gives them a robust start from some
   * of the inliers, in plain numbers. The refiner takes it if that lowers the cost.
   */
  restart?(model: Plain<P>, rows: readonly R[]): Plain<P>;
  /** Undoes the normalisation. Default: the parameters as they are. */
  report?(model: Plain<P>, normalisation: Normalisation): Reported;
  /**
   * The inverse of `report`, for the option `initial`: each model that would be reported so, which is nearly always one.
   * A problem with no `report` needs none.
   */
  readModel?(reported: NoInfer<Reported>, normalisation: Normalisation): Plain<P>[];
}

export interface Sample<R = Row, Model = Blocks, Known = unknown> {
  readonly rows: readonly R[];
  /** The sums of `momentsOf`. */
  readonly moments: Vector;
  readonly known: Known;
  /** The values drawn for `trials`. */
  readonly trial: Partial<Model>;
  /** Which of the solver's `charts` to use, from 0. */
  readonly chart: Scalar;
}

/** The two geometric ends of one solve. */
export interface Instance<Model = Blocks> {
  /** The system's parameters, in its order. */
  readonly parameters?: Vector;
  /** Whether the solver suits this sample. */
  readonly applies?: Condition;
  /** The model of one real solution, less its trial values. */
  modelAt(solution: Vector): Partial<Model> & { readonly isPlausible?: Condition };
}

/**
 * A solver's geometry, as formulas. A model is kept if it is plausible, if each parameter is valid on its manifold,
 * and if it sees each row of its sample in front of the cameras.
 */
export interface MinimalSolver<R = Row, Model = Blocks, Known = unknown> {
  /** 0 for a solver that reads moments instead of rows. */
  readonly sampleSize: number;
  /** The polynomial system. A linear problem has none: its one solution is empty. */
  readonly system?: Template | (() => Template);
  /** By the name of an unknown, where its valid values lie. Used for the one that the system hides. */
  readonly ranges?: Readonly<Record<string, Range>>;
  /** For a sample with more equations than the solver uses, which noise leaves unmet: a model may miss by this much. */
  readonly slackPx?: number;
  /**
   * A large system loses the odd solution to rounding, in a way that depends on its coordinates. This solver has so many
   * sets of them, and `solveMinimal` tries each. RANSAC just draws another sample.
   */
  readonly charts?: number;
  /** Scalar parameters that the solver assumes rather than finds. Each maps a uniform number from 0 to 1 to a value. */
  readonly trials?: Readonly<Record<string, (uniform: number) => number>>;
  /** What a least-squares solver sums over its rows. */
  momentsOf?(row: R, chart: Scalar, known: Known): Vector;
  setUp(sample: Sample<R, Model, Known>): Instance<Model>;
}

/**
 * A solver that shares the search with a problem's own: a cheaper one, or one that does not trust what they trust. Its
 * sample may be smaller than theirs, or larger.
 */
export interface HelperSolver<R = Row, Model = Blocks, Known = unknown> extends MinimalSolver<R, Model, Known> {
  /** The share of the samples that it takes, if not the usual. */
  readonly share?: number;
  /** For a solver whose first `size` rows must agree in some `fields`, such as their cameras. */
  readonly group?: { readonly size: number; readonly fields: readonly string[] };
}

interface Description<F extends Fields, S extends Settings> {
  readonly id: string;
  /** What it estimates, in a few words. */
  readonly summary?: string;
  /** What must be known, in a few words. */
  readonly known?: string;
  /** The name of its set of columns. */
  readonly layout?: string;
  readonly fields: F;
  /** One entry for each image. The settings `camera`, or `camera1` and `camera2`, follow from it. */
  readonly cameras?: readonly CameraNeed[];
  readonly settings?: S;
  /** The fields of the reported model. Default: the names of the parameters. */
  readonly modelFields?: readonly string[];
  /** The rows of a minimal sample. Default: those of the first solver. */
  readonly sampleSize?: number;
}

/** A problem whose rows share one model. */
export interface ProblemDefinition<
  F extends Fields = Fields,
  P extends Parameters = Parameters,
  S extends Settings = Settings,
  Reported = object,
> extends Description<F, S>,
    ModelDefinition<RowOf<F>, P, KnownOf<S>, Reported> {
  /** The problem's own solvers: one, or one for each kind of sample. */
  readonly solvers: readonly MinimalSolver<RowOf<F>, Traced<P>, KnownOf<S>>[];
  readonly helper?: HelperSolver<RowOf<F>, Traced<P>, KnownOf<S>>;
  readonly checks?: Checks<RowOf<F>, Plain<P>, ValuesOf<S>>;
  /** The noise that is usual, in px; without pixels, in thousandths of the data's extent. It is a broad prior. Default 1. */
  readonly usualNoise?: number;
  /** Changes the usual normalisation. */
  normalise?(usual: Normalisation, settings: ValuesOf<S>): Normalisation;
  /** For `includePoints`: a row's place in the first camera's frame, in the units of the reported model. */
  locate?(model: Plain<P>, row: RowOf<F>, normalisation: Normalisation): Vector3 | null;
}

export interface TriangulatedRow {
  readonly point: Vector3;
  readonly errorPx: number;
  /** Of each coordinate, for one pixel of noise. */
  readonly deviation: Vector3;
}

/** A problem in which each row has a solution of its own. */
export interface PerRowDefinition extends Description<Fields, Settings> {
  readonly perRow: {
    readonly program: Program;
    readonly system: Template;
    /** A function from one row to its valid solutions, best first. */
    prepare(machine: Machine, settings: SettingValues): (row: ArrayLike<number>) => TriangulatedRow[];
  };
}

export function templateOf({ system }: Pick<MinimalSolver, 'system'>): Template | undefined {
  return typeof system === 'function' ? system() : system;
}
