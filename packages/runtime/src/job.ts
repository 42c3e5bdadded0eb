/** One call's problem and input, checked, normalised and loaded. */

import type { KernelName } from '@geom/core/kernel/machine.ts';
import { doubles, indices } from '@geom/core/pooled-arrays.ts';
import { isWideAngle } from '@geom/geometry/lens.ts';
import type { AnyModel } from '@geom/geometry/models.ts';
import { internalsOf, isPerRow, type ProblemDescription } from './definition/define-problem.ts';
import type { PackedModel } from './definition/parameters.ts';
import type { TriangulatedRow } from './definition/problem.ts';
import { parseSettings, type SettingValues } from './definition/settings.ts';
import { constantValues } from './kernel/constants.ts';
import { createTableMaker, type TableMaker } from './kernel/fill-table.ts';
import type { RowTable } from './kernel/row-table.ts';
import { type PerRowWorkspace, type Workspace, withWorkspace } from './kernel/workspace.ts';
import type { MatchList } from './match-list.ts';
import { type Normalisation, normalisationOf } from './normalisation/normalisation.ts';

interface AnyJob {
  readonly problem: ProblemDescription;
  readonly list: MatchList;
  /** The path that runs. */
  readonly kernel: KernelName;
}

/** For a problem whose rows share one model. */
export interface Job extends AnyJob {
  readonly workspace: Workspace;
  readonly normalisation: Normalisation;
  readonly settings: SettingValues;
  readonly tableOf: TableMaker;
  /** The rows read so far that have a pixel with no ray. */
  readonly rayless: ReadonlySet<number>;
}

export interface PerRowJob extends AnyJob {
  /** One row's valid solutions, best first. */
  triangulate(row: ArrayLike<number>): TriangulatedRow[];
}

/** Runs `body` on a job, which holds until it returns. `given` has the problem's settings among its keys. */
export function withJob<T>(
  problem: ProblemDescription,
  list: MatchList,
  given: object,
  wanted: KernelName,
  body: (job: Job | PerRowJob) => T,
): T {
  const internals = internalsOf(problem);
  const { definition } = internals;
  const settings = parseSettings(definition.settings ?? {}, given);
  if (isPerRow(definition)) {
    return withWorkspace(internals, { kernel: wanted, isWide: false }, (workspace) => {
      const { machine, perRow } = workspace as PerRowWorkspace;
      return body({ problem, list, kernel: machine.kernel, triangulate: perRow.prepare(machine, settings) });
    });
  }

  const normalisation = normalisationOf(problem, definition, list, given, settings);
  const isWide = normalisation.images.some(({ camera, isCalibrated }) => camera && isCalibrated && isWideAngle(camera));
  return withWorkspace(internals, { kernel: wanted, isWide }, (loaded) => {
    const workspace = loaded as Workspace;
    const { machine, rows } = workspace;
    workspace.setConstants(constantValues(definition.settings ?? {}, settings, normalisation));
    const columnOf = (name: string): number => problem.columns.findIndex((column) => column.name === name);
    const rayless = new Set<number>();
    const tableOf = createTableMaker(
      machine,
      rows,
      list,
      { normalisation, settings, forms: rows.forms, columnOf },
      rayless,
    );
    return body({ problem, list, kernel: machine.kernel, workspace, normalisation, settings, tableOf, rayless });
  });
}

/** A model as the problem reports it, in the user's coordinates. */
export function reportOf(
  { problem, workspace: { definition, fit }, normalisation }: Job,
  packed: PackedModel,
): AnyModel {
  const blocks = fit.parameters.unpack(packed);
  if (!definition.report) return blocks;
  const model = definition.report(blocks as never, normalisation) as Record<string, unknown>;
  if (!definition.modelFields) return model;
  const reported: Record<string, unknown> = {};
  for (const field of problem.modelFields) reported[field] = model[field];
  return reported;
}

const ROWS_AT_A_TIME = 4096;

/** The squared error, in px², of each usable row. Rows that were `read` into a table already are not read again. */
export function errorsOfAllRows(
  { workspace: { machine, fit }, list, tableOf }: Job,
  model: PackedModel,
  read: { readonly table: RowTable; readonly numbers: Uint32Array },
): Float64Array {
  const { usable } = list;
  const byRow = doubles(list.values.length / list.width).fill(-1);
  const record = (table: RowTable, numbers: Uint32Array): void => {
    const errors = fit.squaredErrors(model, table);
    for (let i = 0; i < errors.length; i++) byRow[numbers[i]] = errors[i];
  };
  record(read.table, read.numbers);
  const others = indices(usable.length - read.numbers.length + 1);
  let count = 0;
  for (let i = 0; i < usable.length; i++) {
    others[count] = usable[i];
    count += +(byRow[usable[i]] === -1);
  }
  const { top } = machine;
  for (let start = 0; start < count; start += ROWS_AT_A_TIME) {
    const numbers = others.subarray(start, Math.min(start + ROWS_AT_A_TIME, count));
    record(tableOf(numbers), numbers);
    machine.top = top;
  }
  if (usable.length === byRow.length) return byRow;
  for (let i = 0; i < usable.length; i++) byRow[i] = byRow[usable[i]];
  return byRow.subarray(0, usable.length);
}
