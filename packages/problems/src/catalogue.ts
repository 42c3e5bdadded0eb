/** What the problems declare, without their solvers: for code that reads files or shows results. */

import type { AnyModel } from '@geom/geometry/models.ts';
import type { DefinedProblem, ProblemDescription } from '@geom/runtime/definition/define-problem.ts';
import type { Layout, Models, SettingNames, Settings } from './generated/catalogue.ts';

export type { ColumnInfo, ColumnRole } from '@geom/runtime/definition/fields.ts';
export type { SettingInfo, SettingType } from '@geom/runtime/definition/settings.ts';
export type { CameraNeed } from '@geom/runtime/normalisation/images.ts';
export * from './generated/catalogue.ts';

export type ProblemId = keyof Models;

/** `Options` with only those settings that the problem reads. */
export type OptionsFor<Id extends ProblemId, Options> = Omit<Options, Exclude<keyof Settings, SettingNames[Id]>>;

/** What a user needs to know to choose a problem and to feed it. */
export interface ProblemInfo<Id extends ProblemId = ProblemId>
  extends Omit<ProblemDescription, 'columns' | 'settings'> {
  readonly id: Id;
  readonly layout: Layout;
  readonly modelFields: readonly (keyof AnyModel)[];
}

/** One of this library's problems, with its compiled kernel. */
export interface Problem<Id extends ProblemId = ProblemId>
  extends ProblemInfo<Id>,
    Pick<DefinedProblem, 'columns' | 'settings'> {}
