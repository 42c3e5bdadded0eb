import { median as middleOf } from '@geom/geometry/median.ts';
import { problems } from '@geom/problems';
import type { ProblemId } from '@geom/problems/catalogue.ts';
import { type CaseRecord, failureError, type Measures } from './record.ts';

export interface ProblemSummary {
  problem: CaseRecord['problem'];
  /** Of each case's `error`. */
  unit: 'deg' | 'px' | 'm';
  summary: Record<string, number | null>;
  /** The files with the largest errors, worst first. */
  worst: string[];
  cases: CaseRecord[];
}

const worstCount = 3;

export function median(values: readonly number[]): number | null {
  return values.length === 0 ? null : middleOf(values);
}

function mean(values: readonly number[]): number | null {
  return values.length === 0 ? null : values.reduce((sum, value) => sum + value, 0) / values.length;
}

function figuresOf(cases: readonly CaseRecord[]): ProblemSummary['summary'] {
  /** A case with no model counts as `whenFailed`, so that failing cannot improve a figure. */
  const valuesOf = (key: keyof Measures, whenFailed: number): number[] =>
    cases.some((record) => record[key] !== undefined)
      ? cases.flatMap((record) => (record.success ? (record[key] ?? []) : whenFailed))
      : [];
  const medianOf = (key: keyof Measures): number | null => median(valuesOf(key, failureError));
  const auc = (limit: number): number | null => mean(cases.map(({ error }) => 100 * Math.max(0, 1 - error / limit)));
  const times = cases.filter((record) => !record.unreadable).map((record) => record.timeMs);
  return {
    cases: cases.length,
    failures: cases.filter((record) => !record.success).length,
    warned: cases.filter((record) => record.warnings.length > 0).length,
    auc1: auc(1),
    auc5: auc(5),
    auc10: auc(10),
    medianError: medianOf('error'),
    medianRotationDeg: medianOf('rotationDeg'),
    medianPositionError: medianOf('positionError'),
    medianFocalError: medianOf('focalError'),
    medianLambdaError: medianOf('lambdaError'),
    medianVelocityError: medianOf('velocityError'),
    medianLengthError: medianOf('lengthError'),
    medianScaleError: medianOf('scaleError'),
    meanWithinHalfMetre: mean(valuesOf('withinHalfMetre', 0)),
    meanRecall: mean(valuesOf('recall', 0)),
    meanPrecision: mean(valuesOf('precision', 0)),
    meanMs: mean(times),
    medianMs: median(times),
  };
}

/** One summary for each problem. The order of the records makes no difference, down to the last digit. */
export function summarise(records: readonly CaseRecord[]): ProblemSummary[] {
  const byDataset = (a: CaseRecord, b: CaseRecord): number =>
    Number(a.dataset > b.dataset) - Number(a.dataset < b.dataset);
  const ordered = records.toSorted((a, b) => byDataset(a, b) || a.caseIndex - b.caseIndex || a.seed - b.seed);
  return [...(Object.keys(problems) as ProblemId[]), 'auto' as const].flatMap((id): ProblemSummary[] => {
    const cases = ordered.filter((record) => record.problem === id);
    if (cases.length === 0) return [];
    const measured = id === 'auto' ? cases.find(({ success }) => success)?.chosen : id;
    const modelFields: readonly string[] = (measured && problems[measured]?.modelFields) || [];
    const unit = modelFields.includes('H') ? 'px' : modelFields.includes('points') ? 'm' : 'deg';
    const worst = [...new Set(cases.toSorted((a, b) => b.error - a.error).map(({ file }) => file))].slice(
      0,
      worstCount,
    );
    return [{ problem: id, unit, summary: figuresOf(cases), worst, cases }];
  });
}
