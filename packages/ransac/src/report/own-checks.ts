/** Runs the check that a problem brings along. */
import type { AnyModel } from '@geom/geometry/models.ts';
import type { Row } from '@geom/runtime/definition/row-layout.ts';
import type { Job } from '@geom/runtime/job.ts';
import { refining } from '@geom/runtime/kernel/fit.ts';
import type { Warning } from '@geom/runtime/warning.ts';
import { type MatchSet, SHORTEST_PART } from '../input/match-set.ts';
import { allRows, partitioned } from '../input/rows.ts';
import type { FinalFit } from '../refine/final-fit.ts';

const MOST_ROWS_SHOWN = 200;

function inlierRows({ workspace }: Job, { table }: FinalFit, most: number): Row[] {
  const rows: Row[] = [];
  for (let i = 0, count = Math.min(most, table.count); i < count; i++)
    rows.push(table.read(Math.floor((i * table.count) / count), workspace.rows));
  return rows;
}

export function ownRemarks(
  job: Job,
  final: FinalFit,
  reported: AnyModel,
  deviations: AnyModel,
): { warnings: Warning[]; notes: string[]; refusal?: string } {
  const { workspace, settings, normalisation } = job;
  const { fit, definition } = workspace;
  const { model, table, loss, sigma } = final;
  if (!definition.checks?.inspect) return { warnings: [], notes: [], refusal: undefined };
  let inliers: Row[] | undefined;
  const remarks =
    definition.checks.inspect({
      model: fit.parameters.unpack(model) as never,
      reported,
      deviations,
      get inliers() {
        inliers ??= inlierRows(job, final, MOST_ROWS_SHOWN);
        return inliers;
      },
      get outliers() {
        const { squaredErrors, judge } = final;
        const [, beyond] = partitioned(allRows(squaredErrors.length), squaredErrors, loss.cutoff);
        return Array.from(beyond.subarray(0, MOST_ROWS_SHOWN), (row) => judge.matches.table.read(row, workspace.rows));
      },
      noisePx: sigma,
      settings,
      normalisation,
      withoutPrior() {
        const refinement = refining(loss, 25, 0.01 * sigma * sigma);
        const held = fit.costOf(model, table, loss);
        const free = fit.refine(model, table, { ...refinement, noise: 0 });
        return { model: fit.parameters.unpack(free) as never, excess: (held - fit.cost) / (loss.noise ?? sigma) ** 2 };
      },
    }) ?? [];
  return {
    warnings: remarks.filter((remark) => 'code' in remark),
    notes: remarks.flatMap((remark) => ('note' in remark ? remark.note : [])),
    refusal: remarks.find((remark) => 'refusal' in remark)?.refusal,
  };
}

/** The reason that the problem gives to refuse the matches before any search. */
export function inputRefusal({ workspace, list: { values, width } }: Job, { numbers }: MatchSet): string | undefined {
  return workspace.definition.checks?.input?.(
    Array.from(numbers.subarray(0, SHORTEST_PART), (row) => values.subarray(row * width, (row + 1) * width)),
  );
}
