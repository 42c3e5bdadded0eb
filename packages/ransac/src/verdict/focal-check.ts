import type { FinalFit } from '../fitting/final-fit.ts';
import type { Job } from '../job.ts';

/** Matches have errors that averaging does not remove, so the geometry is judged at no less noise than this. */
const LEAST_NOISE_PX = 0.5;
/** A relative standard deviation below the first is certainly fine, and one above the second is not. */
const CLEARLY_FIXED = 0.01;
const CLEARLY_OPEN = 0.05;
/** In between, the focal length is open if one that is off by this relative step fits within three deviations. */
const TRIAL_STEP = 0.2;

/**
 * Whether the rows leave the focal length open. Next to a critical motion the curvature of the cost at its minimum is
 * itself noise, so a doubtful case is settled by refitting at other focal lengths.
 */
export function isFocalOpen({ workspace: { fit }, frame }: Job, final: FinalFit, sensitivity: number): boolean {
  const { state, table, loss, sigma } = final;
  const noise = Math.max(sigma, LEAST_NOISE_PX * frame.pixel);
  const deviation = (sensitivity * noise) / frame.pixel;
  if (deviation < CLEARLY_FIXED) return false;
  if (!(deviation < CLEARLY_OPEN)) return true;

  const refinement = {
    scale: (loss.scale * noise) / sigma,
    cutoff: 10 * noise,
    steps: 15,
    tolerance: 0.05 * noise * noise,
    holdsFirst: true,
  };
  fit.refine(state, table, refinement);
  const allowed = fit.cost + 9 * noise * noise;
  return [-TRIAL_STEP, TRIAL_STEP].some((change) => {
    const start = fit.moved(state, new Float64Array(fit.size).fill(change, 0, 1));
    fit.refine(fit.refine(start, table, { ...refinement, scale: 1e3 * noise, cutoff: 1e4 * noise }), table, refinement);
    return fit.cost < allowed;
  });
}
