import { thin } from './thin.ts';

export interface ReplayCase {
  file: string;
  error: number;
  timeMs: number;
  success: boolean;
  /** Relative: 0.01 is 1%. */
  focalError?: number | null;
  lambdaError?: number | null;
  inliers?: number;
  warnings: string[];
  message?: string;
}

export interface ReplayProblem {
  problem: string;
  /** Of each case's `error`. */
  unit: 'deg' | 'px' | 'm';
  summary: Record<string, number | null>;
  cases: ReplayCase[];
}

export interface ReplayReport {
  title: string;
  problems: ReplayProblem[];
}

/** The percentage of a problem's cases whose error is at most `error`. */
export interface CurvePoint {
  error: number;
  percent: number;
}

export type ReplayFigures = (ReplayProblem & { curve: CurvePoint[] })[];

const maxCurvePoints = 400;

export function replayFigures({ problems }: ReplayReport): ReplayFigures {
  return problems.map((problem) => ({ ...problem, curve: cumulativeCurve(problem.cases) }));
}

/** A failed case counts in the whole and is never reached, so the curve ends below 100%. */
function cumulativeCurve(cases: ReplayCase[]): CurvePoint[] {
  const points = cases
    .filter(({ success, error }) => success && Number.isFinite(error))
    .map(({ error }) => error)
    .sort((a, b) => a - b)
    .map((error, index) => ({ error, percent: (100 * (index + 1)) / cases.length }));
  return thin(points, maxCurvePoints);
}
