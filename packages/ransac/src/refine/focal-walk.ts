/**
 * Where the matches leave a focal length open, as when the camera moves ahead, all its values fit their epipolar lines.
 * But a wrong one puts the far points behind the cameras, which no gradient shows. Further on, all points are behind,
 * and so in front again once the direction of travel is reversed. So other values are tried in turn, with both directions.
 */
import { copyOf, doubles } from '@geom/core/pooled-arrays.ts';
import type { Block, PackedModel } from '@geom/runtime/definition/parameters.ts';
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

function reversed(model: PackedModel, { at }: Block): PackedModel {
  const other = copyOf(model);
  for (let i = at; i < at + 3; i++) other[i] = -other[i];
  return other;
}

/** At other focal lengths: the model that has the most matches in front, and the best one that travels the other way. */
export function atOtherFocals(judge: Judge, { model, inliers }: Hypothesis): PackedModel[] {
  const { fit } = judge.job.workspace;
  const focal = fit.parameters.lensBlocks('focal').at(-1);
  if (!focal || !fit.hasCheirality || fit.noisyDimensions > 1) return [];
  const heading = fit.parameters.blocks.find(({ name }) => name === 't');
  const { reach } = inliers;
  const { leastInFront, leastOnLines } = TUNING.focalWalk;
  const onLines = (each: PackedModel, among = judge.matches.table): Uint32Array =>
    rowsWithin(
      fit.residuals(each, among).map((residual) => residual * residual),
      reach,
    );
  const table = judge.matches.table.subset(thinned(onLines(model), MOST_MATCHES_READ));
  const inFront = (each: PackedModel): number => countWithin(fit.squaredErrors(each, table), reach);
  const own = inFront(model);
  // For each direction of travel: the best model so far, and the count that another must beat.
  const onward = { model, count: own >= leastInFront * table.count ? Infinity : own };
  const backward = { model, count: leastOnLines * own };
  const offer = (best: typeof onward, each: PackedModel): void => {
    const count = inFront(each);
    if (count > best.count) Object.assign(best, { model: each, count });
  };

  // A stride moves the errors by far more than the noise, until the pose has followed it.
  const refinement = refining({ scale: 100 * reach, cutoff: 1000 * reach }, STEPS, 0.1 * reach * reach, focal.stepAt);
  // The equations in single precision leave out the cheirality test.
  const rough = singleTableOf(table);
  for (const stride of [STRIDE, -STRIDE]) {
    const step = doubles(fit.size).fill(stride, focal.stepAt, focal.stepAt + 1);
    for (let last = model, taken = 0; taken < MOST_STRIDES; taken++) {
      last = fit.refine(fit.moved(last, step), rough, refinement);
      if (onLines(last, table).length < leastOnLines * table.count) break;
      offer(onward, last);
      if (heading) offer(backward, reversed(last, heading));
    }
  }
  return [onward.model, backward.model].filter((each) => each !== model);
}
