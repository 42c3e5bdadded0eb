import type { Judge } from '../judge/judge.ts';
import type { FinalFit } from './final-fit.ts';

/**
 * The noise, in px, whose square turns (JᵀWJ)⁻¹ into the covariance of the fit.
 *
 * Under a robust loss with the weights w and ψ = w·e, that square is Huber's sandwich, mean ψ² · mean w / (mean ψ′)².
 * Under least squares this is the noise's variance. The noise model then widens it for being measured on few residuals.
 * A noise that the user gave needs only the mean w.
 */
export function effectiveNoiseOf({ noiseModel, request }: Judge, { squaredErrors, loss }: FinalFit): number {
  const { dimensions } = noiseModel.setting;
  let [count, influence, weight, slope] = [0, 0, 0, 0];
  for (let row = 0; row < squaredErrors.length; row++) {
    if (!(squaredErrors[row] < loss.cutoff * loss.cutoff)) continue;
    const ratio = squaredErrors[row] / (loss.scale * loss.scale);
    const w = 1 / ((1 + ratio) * (1 + ratio));
    count++;
    influence += w * w * squaredErrors[row];
    weight += w;
    slope += w * (1 - (4 * ratio) / (dimensions * (1 + ratio)));
  }
  if (request.noise) return request.noise * Math.sqrt(weight / count || 1);
  return noiseModel.rootMeanSquareNoise(count, (influence * weight * count) / Math.max(slope, 0.2 * weight) ** 2 || 0);
}
