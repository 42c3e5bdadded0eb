/**
 * Where the matches leave a focal length open, as when the camera moves ahead, all its values fit their epipolar lines.
 * But a wrong one puts the far points behind the cameras, which no gradient shows. So other values are tried in turn.
 */
import { doubles } from '@geom/core/pooled-arrays.ts';
import type { PackedModel } from '@geom/runtime/definition/parameters.ts';
import { refining } from '@geom/runtime/kernel/fit.ts';
import { singleTableOf } from '@geom/runtime/kernel/single-table.ts';
import { countWithin, rowsWithin, thinned } from '../input/rows.ts';
import type { Hypothesis, Judge } from '../judge/judge.ts';
import { TUNING } from '../tuning.ts';

const MOST_MATCHES_READ = 120;
/** In the logarithm of the focal length. */
const STRIDE = 0.2;
const MOST_STRIDES = 12;
const STEPS = 6;

/** A model at another focal length that has more of the matches on its lines in front, if there is one. */
export function furtherInFront(judge: Judge, { model, inliers }: Hypothesis): PackedModel[] {
  const { fit } = judge.job.workspace;
  const focal = fit.parameters.lensBlocks('focal').at(-1);
  if (!focal || !fit.hasCheirality || fit.noisyDimensions > 1) return [];
  const { reach } = inliers;
  const squaredResiduals = fit.residuals(model, judge.matches.table).map((residual) => residual * residual);
  const table = judge.matches.table.subset(thinned(rowsWithin(squaredResiduals, reach), MOST_MATCHES_READ));
  const countOf = (each: PackedModel): number => countWithin(fit.squaredErrors(each, table), reach);
  const first = { model, count: countOf(model) };
  if (first.count >= TUNING.finalFit.leastInFront * table.count) return [];

  // A stride moves the errors by far more than the noise, until the pose has followed it.
  const refinement = refining({ scale: 100 * reach, cutoff: 1000 * reach }, STEPS, 0.1 * reach * reach, focal.stepAt);
  // The equations in single precision leave out the cheirality test.
  const rough = singleTableOf(table);
  let best = first;
  for (const stride of [STRIDE, -STRIDE]) {
    for (let last = first, taken = 0; taken < MOST_STRIDES; taken++) {
      const start = fit.moved(last.model, doubles(fit.size).fill(stride, focal.stepAt, focal.stepAt + 1));
      const next = fit.refine(start, rough, refinement);
      const count = countOf(next);
      if (count < last.count || (count === last.count && last === best && taken > 0)) break;
      last = { model: next, count };
      if (count > best.count) best = last;
    }
  }
  return best === first ? [] : [best.model];
}
