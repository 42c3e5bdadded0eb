import type { KernelName } from '@geom/core/kernel/machine.ts';
import { doubles } from '@geom/core/pooled-arrays.ts';
import type { Settings } from '@geom/problems/catalogue.ts';
import { invalidArgument, numberOption } from '@geom/runtime/arguments.ts';
import { isPointPairs, type Matches } from './matches.ts';

/** How a search draws its samples, and when it stops. */
export interface SearchOptions {
  /** One for each row; higher is better. The best rows are sampled first. */
  scores?: ArrayLike<number>;
  /** Any integer. The same input and seed give the same output. Default 0. */
  seed?: number | string;
  /** The search stops once the chance of having missed a better model is below 1 − confidence. Default 0.9999. */
  confidence?: number | string;
  /** Samples solved at the least. */
  minIterations?: number | string;
  /** Samples solved at the most. */
  maxIterations?: number | string;
  /** A limit on the search's time, which makes its result depend on the machine. Default none. */
  maxTimeMs?: number | string;
}

export interface SolveOptions extends Settings {
  /** `reference` runs without WebAssembly. */
  kernel?: KernelName;
}

export interface EstimateOptions extends SolveOptions, SearchOptions {
  /** The largest error of an inlier, in `stats.unit`. It is kept exactly. Without one, it adapts to the measured noise. */
  threshold?: number | string;
  /** Adds `errorsPx` to the result. */
  includeErrors?: boolean;
  /** Adds `points` to the result. */
  includePoints?: boolean;
  /** `false` says that every row is right. The result is the least-squares fit, and is never refused as chance. */
  robust?: boolean;
  /**
   * Refuses a model that would have the warning `unverified`. It is for a matcher's rows, since any two images have a
   * handful of matches, and is the default for the result of `matchFeatures`.
   */
  requireVerified?: boolean | string;
  /** The standard deviation of a coordinate, in the unit of `threshold`, if it is known. */
  noisePx?: number | string;
  /** `own` gives every sample to the problem's own solver, and none to a cheaper helper. */
  solver?: 'own';
  /**
   * A model to try first, such as the `model` of the last frame's result. With `maxIterations: 0` it is refined and judged,
   * and no sample is drawn.
   */
  initial?: object | null;
}

export interface SearchLimits {
  readonly seed: number;
  readonly confidence: number;
  readonly minIterations: number;
  readonly maxIterations: number;
  /** On the clock of `performance.now`. */
  readonly deadline: number;
  /** Set if the user chose `maxIterations` or `confidence`: the search then goes on even when its best model has long gone unbeaten. */
  readonly isPatient: boolean;
}

/** The options of an estimation, checked. */
export interface Request {
  readonly threshold: number | undefined;
  readonly noise: number | undefined;
  readonly isRobust: boolean;
  readonly requiresVerified: boolean;
  readonly usesHelper: boolean;
  readonly limits: SearchLimits;
  readonly scores: Float64Array | undefined;
  readonly initial: object | undefined;
}

/** Enough to end a hopeless search within a few seconds on each path. */
const DEFAULT_MAX_ITERATIONS = { 'wasm-simd': 100_000, reference: 4000 };

/** An array, a typed array or a `Map` in this place is a call written for another library. */
export function checkOptions(options: unknown): void {
  if (Object.prototype.toString.call(options) === '[object Object]') return;
  const isList = typeof options === 'object' && options !== null && 'length' in options;
  const hint = isList ? ' (two lists of points go together, as { points1, points2 })' : '';
  throw invalidArgument('options', `an object of named options${hint}`, options);
}

/** The options, with what the matches themselves say where the options are silent. */
export function optionsFor<Options extends SolveOptions & SearchOptions>(matches: Matches, options: Options): Options {
  checkOptions(options);
  if (!isPointPairs(matches)) return options;
  const { scores, size1, size2 } = matches;
  const [camera1, camera2] = [size1, size2].map((size) =>
    size && !options.camera ? `${size.width}x${size.height}` : undefined,
  );
  return {
    ...options,
    ...(size1 && { requireVerified: (options as EstimateOptions).requireVerified ?? true }),
    scores: options.scores ?? scores,
    camera1: options.camera1 ?? camera1,
    camera2: options.camera2 ?? camera2,
  };
}

function lengthOption(name: string, value: unknown): number | undefined {
  return numberOption(name, value, 'a positive number, from 1e-12 to 1e12', (n) => n >= 1e-12 && n <= 1e12);
}

export const thresholdOf = ({ threshold }: { threshold?: unknown }): number | undefined =>
  lengthOption('threshold', threshold);

export function kernelOf({ kernel = 'wasm-simd' }: SolveOptions): KernelName {
  if (kernel !== 'wasm-simd' && kernel !== 'reference')
    throw invalidArgument('kernel', "'wasm-simd' or 'reference'", kernel);
  return kernel;
}

function countOption(name: string, value: unknown, least: number): number | undefined {
  if (value === undefined) return undefined;
  return numberOption(name, value, `a whole number, ${least} or more`, (n) => Number.isSafeInteger(n) && n >= least);
}

export function limitsOf(options: SearchOptions, defaultMaxIterations: number, hasInitial = false): SearchLimits {
  const minIterations = countOption('minIterations', options.minIterations, 0) ?? 0;
  const maxIterations =
    countOption('maxIterations', options.maxIterations, hasInitial ? 0 : 1) ??
    Math.max(defaultMaxIterations, minIterations);
  if (minIterations > maxIterations) {
    throw invalidArgument('minIterations', `at most maxIterations, ${maxIterations}`, minIterations);
  }
  const maxTimeMs = numberOption('maxTimeMs', options.maxTimeMs, 'a positive number', (n) => n > 0);
  return {
    seed: numberOption('seed', options.seed, 'a whole number', Number.isSafeInteger) ?? 0,
    confidence: numberOption('confidence', options.confidence, 'between 0 and 1', (n) => n > 0 && n < 1) ?? 0.9999,
    minIterations,
    maxIterations,
    isPatient: (options.maxIterations ?? options.confidence ?? null) !== null,
    deadline: maxTimeMs === undefined ? Infinity : performance.now() + maxTimeMs,
  };
}

/** A score that is NaN or `null` ranks last. */
export function scoresOf({ scores }: SearchOptions, rowCount: number): Float64Array | undefined {
  if (scores === undefined || scores === null) return undefined;
  if (typeof scores !== 'object' || scores.length !== rowCount) {
    throw invalidArgument(
      'scores',
      `an array with one number for each of the ${rowCount} rows`,
      scores.length ?? scores,
    );
  }
  const checked = doubles(rowCount);
  for (let row = 0; row < rowCount; row++) {
    const score = scores[row] ?? Number.NaN;
    if (typeof score !== 'number') throw invalidArgument(`scores[${row}]`, 'a number', score);
    checked[row] = Number.isNaN(score) ? -Infinity : score;
  }
  return checked;
}

export function requestOf(options: EstimateOptions, kernel: KernelName, rowCount: number): Request {
  const { robust, solver, requireVerified } = options;
  const initial = options.initial ?? undefined;
  if (requireVerified !== undefined && !['true', 'false'].includes(String(requireVerified ?? false)))
    throw invalidArgument('requireVerified', 'true or false', requireVerified);
  if (robust !== undefined && robust !== null && typeof robust !== 'boolean')
    throw invalidArgument('robust', 'true or false', robust);
  if (solver !== undefined && solver !== null && solver !== 'own')
    throw invalidArgument('solver', "'own', or left out", solver);
  return {
    threshold: thresholdOf(options),
    noise: lengthOption('noisePx', options.noisePx),
    isRobust: robust !== false,
    requiresVerified: robust !== false && (requireVerified === true || requireVerified === 'true'),
    usesHelper: solver !== 'own',
    limits: limitsOf(options, DEFAULT_MAX_ITERATIONS[kernel], initial !== undefined),
    initial,
    scores: scoresOf(options, rowCount),
  };
}
