import { type Models, type ProblemId, problems } from '@geom/problems';
import type { OptionsFor } from '@geom/problems/catalogue.ts';
import { toProblemId } from '@geom/problems/problem-id.ts';
import { type AutoOptions, type AutoResult, estimateAuto } from './auto/auto.ts';
import { estimateWith } from './estimate.ts';
import type { Matches } from './matches.ts';
import type { EstimateOptions, SolveOptions } from './options.ts';
import type { EstimateResult } from './result.ts';
import { solveMinimalWith } from './solve-minimal.ts';

/**
 * The model that the matches support, found among wrong ones and refined on all that agree with it.
 * Input that supports no model gives `success: false` and a reason. Only bad arguments throw, a `GeomError`.
 */
export function estimate<Id extends ProblemId>(
  id: Id,
  matches: Matches,
  options?: OptionsFor<Id, EstimateOptions>,
): EstimateResult<Id>;
/** The same with settings of other problems among the options. Those have no effect. */
export function estimate<Id extends ProblemId>(id: Id, matches: Matches, options?: EstimateOptions): EstimateResult<Id>;
/** The same for the simplest problem that suits the cameras given and explains the matches. `problem` says which it is. */
export function estimate(id: 'auto', matches: Matches, options?: AutoOptions): AutoResult;
export function estimate(id: ProblemId | 'auto', matches: Matches, options?: AutoOptions): EstimateResult {
  return id === 'auto' ? estimateAuto(matches, options) : estimateWith(problems[toProblemId(id)], matches, options);
}

/** Every plausible real model of one minimal sample, best fit first. `pnp-hesch` and `pnp-cayley` take any more rows. */
export function solveMinimal<Id extends ProblemId>(
  id: Id,
  matches: Matches,
  options?: OptionsFor<Id, SolveOptions>,
): Models[Id][];
/** The same with settings of other problems among the options. Those have no effect. */
export function solveMinimal<Id extends ProblemId>(id: Id, matches: Matches, options?: SolveOptions): Models[Id][];
export function solveMinimal<Id extends ProblemId>(id: Id, matches: Matches, options?: SolveOptions): Models[Id][] {
  return solveMinimalWith(problems[toProblemId(id) as Id], matches, options);
}
