import type { PackedModel, ParameterLayout } from '@geom/runtime/definition/parameters.ts';
import { TUNING } from '../tuning.ts';

/** Student's t with three degrees of freedom, whose tails leave any lens possible. It is 0 at its peak. */
const logDensity = (deviations: number): number => -2 * Math.log1p((deviations * deviations) / 3);

/** How usual a focal length is. `longWidth` is the width of the prior above the usual one. */
export function logFocalPrior(focal: number, longWidth = TUNING.usualLens.focalWidth): number {
  const { focal: usual, focalWidth } = TUNING.usualLens;
  return logDensity(Math.log(focal / usual) / (focal > usual ? longWidth : focalWidth));
}

/** How usual a model's lenses are, as a log density that is 0 at its peak. It ranks models that fit alike. */
export function logLensPrior({ blocks }: ParameterLayout, model: PackedModel): number {
  let sum = 0;
  for (const { manifold, at } of blocks) {
    if (manifold.lensTerm === 'focal') sum += logFocalPrior(model[at]);
    if (manifold.lensTerm === 'distortion') sum += logDensity(model[at] / TUNING.usualLens.distortionWidth);
  }
  return sum;
}
