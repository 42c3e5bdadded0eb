export type { PoseForms } from '@geom/geometry/pose.ts';
export type { AutoOptions, AutoResult, Considered } from './auto/auto.ts';
export { estimate, solveMinimal } from './by-id.ts';
export { estimateWith } from './estimate.ts';
export type { Matches } from './matches.ts';
export type { EstimateOptions, SearchOptions, SolveOptions } from './options.ts';
export type {
  Alternative,
  Deviations,
  EstimateResult,
  Failure,
  Stats,
  Success,
  Warning,
  WarningCode,
} from './result.ts';
export type { Estimator, Scorer } from './search/estimator.ts';
export { type RansacOptions, type RansacResult, ransac } from './search/ransac.ts';
export { solveMinimalWith } from './solve-minimal.ts';
