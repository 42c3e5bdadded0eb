import { doubles } from '@geom/core/pooled-arrays.ts';
import type { Job } from '@geom/runtime/job.ts';
import type { Found } from '../refine/found.ts';
import { TUNING } from '../tuning.ts';
import type { Uncertainty } from './uncertainty.ts';

/** A relative error ε of the focal length turns a ray at 45° by ε/2. At this one, that is the angle of a weak pose. */
const OPEN_FOCAL = (2 * TUNING.open.poseDegrees * Math.PI) / 180;

/**
 * Whether the rows leave a focal length open, given its relative deviation. Next to a critical motion the curvature of
 * the cost at its minimum is itself noise, and understates that. So unless the focal length is plainly fixed, the model is
 * refitted at others, a few times the limit away.
 */
export function isFocalOpen(
  { workspace: { fit } }: Job,
  { model, table, loss, sigma, rivals }: Found,
  deviation: NonNullable<Uncertainty['focalDeviation']>,
): boolean {
  const limit = OPEN_FOCAL;
  const focals = fit.parameters.lensBlocks('focal');
  if (rivals.some((rival) => focals.some(({ at }) => Math.abs(Math.log(rival[at] / model[at])) > 2 * limit)))
    return true;
  if (!(deviation.all < limit)) return true;
  if (deviation.ofNoise < limit / 10) return false;
  return focals.some(({ stepAt: held }) => {
    const refinement = { ...loss, steps: 15, tolerance: 0.05 * sigma * sigma, held };
    fit.refine(model, table, refinement);
    const allowed = fit.cost + 9 * sigma * sigma;
    return [-2, 2, -4, 4]
      .map((multiple) => multiple * limit)
      .some((change) => {
        const start = fit.moved(model, doubles(fit.size).fill(change, held, held + 1));
        fit.refine(
          fit.refine(start, table, { ...refinement, scale: 1e3 * sigma, cutoff: 1e4 * sigma }),
          table,
          refinement,
        );
        return fit.cost < allowed;
      });
  });
}
