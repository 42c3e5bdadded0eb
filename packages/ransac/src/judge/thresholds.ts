/** The thresholds that follow from the noise, in px. */
import type { Job } from '@geom/runtime/job.ts';
import type { Request } from '../options.ts';
import { kindOfError, TUNING } from '../tuning.ts';

const kindOf = ({ workspace }: Job): 'line' | 'point' => kindOfError(workspace.fit.noisyDimensions);

/** In two views, a surface beside the one that a model fits can give a loose fit to both more support than a close one. */
export const maySpanSurfaces = ({ problem }: Job): boolean => problem.cameras.length === 2;

/** No threshold that adapts to the noise is reported below this. */
export const leastThreshold = (job: Job): number => TUNING.leastThreshold[kindOf(job)];

/** The search's: the usual one, or one that suits `sigma` if that is wider. */
export function searchThreshold(job: Job, { threshold: given }: Request, sigma = 0): number {
  const { threshold, thresholdDeviations } = TUNING.search;
  const suited = thresholdDeviations * Math.sqrt(job.workspace.fit.noisyDimensions) * sigma;
  // A threshold that the user gives is often a generous one, so it only bounds ours.
  return Math.min(
    Math.max(
      threshold[maySpanSurfaces(job) && kindOf(job) === 'point' ? 'transfer' : kindOf(job)],
      suited,
      (given ?? 0) / 4,
    ),
    1.5 * (given ?? Infinity),
  );
}
