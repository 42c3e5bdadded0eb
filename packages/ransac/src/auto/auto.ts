/** Chooses the problem: the simplest of those that suit the cameras and explain the rows. */
import type { Layout, ProblemId } from '@geom/problems/catalogue.ts';
import { estimateWith } from '../estimate.ts';
import { type Matches, toMatchList } from '../matches.ts';
import { type EstimateOptions, optionsFor } from '../options.ts';
import type { EstimateResult } from '../result.ts';
import { candidatesFor } from './candidates.ts';
import { choose } from './choice.ts';
import { layoutOf } from './layout.ts';
import { runContest } from './trials.ts';
import { withUsualFocal } from './usual-focal.ts';
import { whyItLost, whyItWon } from './wording.ts';

export interface AutoOptions extends EstimateOptions {
  /** The rows' columns. By default they are two-view or absolute rows, as their shape shows. */
  layout?: Layout;
}

export interface Considered {
  problem: ProblemId;
  /** Why it was not chosen. */
  reason: string;
}

/** The result of the problem that was chosen. Testing `problem` narrows the type of `model`. */
export type AutoResult = { [Id in ProblemId]: EstimateResult<Id> }[ProblemId] & { considered: Considered[] };

export function estimateAuto(matches: Matches, given: AutoOptions = {}): AutoResult {
  const started = performance.now();
  const { layout: named, ...options } = optionsFor(matches, given);
  const notes: string[] = [];
  const candidates = candidatesFor(layoutOf(matches, { layout: named, scores: options.scores }, notes), options);
  const finish = (result: EstimateResult, note: string, considered: Considered[], iterations: number): AutoResult => {
    const stats = { ...result.stats, iterations, timeMs: performance.now() - started };
    if (result.success && !options.includeErrors) delete result.errorsPx;
    return { ...result, stats, notes: [note, ...notes, ...result.notes], considered } as AutoResult;
  };
  if (candidates.length === 1) {
    const result = estimateWith(candidates[0].problem, matches, options);
    return finish(result, whyItWon(candidates[0], 0), [], result.stats.iterations);
  }

  const list = toMatchList(matches, candidates[0].problem);
  const withErrors = { ...options, includeErrors: true };
  const contest = runContest(candidates, list, withErrors);
  const winner = choose(contest, ({ problem }) => estimateWith(problem, list.values, withErrors));
  const tried = [...contest.results];
  const iterations = tried.reduce((sum, [, { stats }]) => sum + stats.iterations, contest.iterations);
  // With no model, the last failure is that of the simplest problem tried, and says most plainly what is wrong.
  const chosen = winner?.trial.candidate ?? tried[tried.length - 1][0];
  const considered = candidates
    .filter((candidate) => candidate !== chosen)
    .map((candidate) => {
      const own = contest.results.get(candidate);
      const failure =
        own && !own.success
          ? `It found no model. ${own.reason}`
          : 'It was not tried, since more general problems found no model.';
      return { problem: candidate.problem.id, reason: winner ? whyItLost(candidate, winner, contest) : failure };
    });
  const note = winner
    ? whyItWon(chosen, considered.length, winner.noise)
    : `auto found no model with ${tried.map(([{ problem }]) => problem.id).join(', ')}.`;
  const result = withUsualFocal(chosen.problem, contest.results.get(chosen) as EstimateResult, list.values, withErrors);
  return finish(result, note, considered, iterations);
}
