import type { ProblemId } from '@geom/problems/catalogue.ts';
import { descriptions } from '@geom/problems/catalogue.ts';
import type { Considered } from '@geom/ransac';
import type { EstimateResult, Success } from '@geom/ransac/result.ts';
import { decimalsFor, rowShapeOf } from '@geom/report/figures/rows.ts';
import { counted, significant } from '../text.ts';
import { alternativeEntries, type Entry, lensEntries, modelEntries } from './describe-model.ts';

function fitEntries({ inliers, stats }: Success): Entry[] {
  const share = Math.round((100 * inliers.length) / stats.matches);
  const unit = stats.unit === 'px' ? 'px' : "in the input's units";
  return [
    [
      'inliers',
      `${inliers.length} of ${stats.matches} (${share}%), within ${significant(stats.thresholdPx, 3)} ${unit}`,
    ],
    ['median error', `${significant(stats.medianErrorPx ?? 0, 2)} ${unit}`],
    ['time', `${significant(stats.timeMs, 3)} ms, ${counted(stats.iterations, 'sample')}, ${stats.kernel}`],
  ];
}

function consideredEntries({ considered = [] }: Success & { considered?: Considered[] }): Entry[] {
  return considered.map(({ problem, reason }) => [`not ${problem}`, reason]);
}

function formatEntries(entries: readonly Entry[]): string {
  const labelWidth = 17;
  return entries
    .flatMap(([label, ...lines]) => lines.map((line, at) => (at === 0 ? `${label} ` : '').padEnd(labelWidth) + line))
    .join('\n');
}

/** A result for a person to read. Each ± is one standard deviation. */
export function describeResult(result: EstimateResult, matches: Float64Array, name: string): string {
  const warnings = result.warnings.map(({ code, message }) => `warning (${code}): ${message}`);
  if (!result.success) return [`${name}: no ${result.problem} model. ${result.reason}`, ...warnings].join('\n');
  const problem = descriptions[result.problem as ProblemId];
  const shape = rowShapeOf(problem.columns);
  const style = { shape, decimals: decimalsFor(matches, result, shape) };
  const sections = [
    modelEntries(result, style),
    lensEntries(result),
    fitEntries(result),
    ...alternativeEntries(result, style),
    consideredEntries(result),
  ];
  const blocks = [`${problem.id} on ${name}: ${problem.summary}`, ...sections.map(formatEntries), warnings.join('\n')];
  return blocks.filter((block) => block !== '').join('\n\n');
}
