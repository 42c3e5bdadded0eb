/** Where two views say nothing of a focal length, the best fit follows their noise to an absurd one, and takes the pose along. */
import { extentOf, toCamera } from '@geom/geometry/camera.ts';
import type { AnyModel } from '@geom/geometry/models.ts';
import type { Problem } from '@geom/problems/catalogue.ts';
import { estimateWith } from '../estimate.ts';
import type { EstimateOptions } from '../options.ts';
import type { EstimateResult, Success } from '../result.ts';

/** In longer sides of the image. */
const USUAL_FOCAL = 1.2;
/** An open focal length that is this many times longer or shorter than the usual one says nothing, however well it fits. */
const ABSURD = 4;
/** The usual one is taken if it raises χ² by less than this, so that it lies within two deviations. */
const MOST_EXCESS = 4;
const LEAST_KEPT_SHARE = 0.95;

/** The χ² by which `other` fits the inliers of `best` worse. Errors count up to the threshold. */
function excessOver(best: Success, other: Success): number {
  const costOf = ({ errorsPx = [] }: Success): number =>
    best.inliers.reduce((sum, match) => sum + Math.min(errorsPx[match] ?? Infinity, best.stats.thresholdPx) ** 2, 0);
  return best.inliers.length * (costOf(other) / costOf(best) - 1);
}

/** The result at usual focal lengths, if `free` leaves them open and those fit about as well. It keeps the warnings and the wide deviations of `free`. */
export function withUsualFocal(
  problem: Problem,
  free: EstimateResult,
  matches: Float64Array,
  options: EstimateOptions,
): EstimateResult {
  if (!free.success || options.focalPrior1 || options.focalPrior2) return free;
  const { model, deviations, inliers, warnings } = free;
  const { focal1, focal2 } = model as AnyModel;
  if (!focal2 || !warnings.some(({ code }) => code === 'focal-unobservable')) return free;
  const priors: Record<string, number> = {};
  for (const [name, camera] of Object.entries({ focalPrior1: options.camera1, focalPrior2: options.camera2 })) {
    if (!problem.settings.some((setting) => setting.name === name)) continue;
    const { width, height } = extentOf(toCamera(camera ?? options.camera, 'camera'));
    priors[name] = USUAL_FOCAL * Math.max(width, height);
  }
  const isAbsurd = Math.abs(Math.log(focal2 / priors.focalPrior2)) > Math.log(ABSURD);
  const usual = estimateWith(problem, matches, { ...options, ...priors });
  if (!usual.success || usual.inliers.length < LEAST_KEPT_SHARE * inliers.length) return free;
  if (!isAbsurd && excessOver(free, usual) > MOST_EXCESS) return free;
  const note = `The matches do not fix the focal length, so the model has a usual one, near ${USUAL_FOCAL} times the longer side. The deviations allow for any.`;
  const further = usual.warnings.filter(
    ({ code }) => code === 'ambiguous-geometry' && !warnings.some((own) => own.code === code),
  );
  const widened = { ...deviations };
  for (const [field, own] of [
    ['focal1', focal1],
    ['focal2', focal2],
  ] as const) {
    const held = (usual.model as AnyModel)[field];
    if (own && held) widened[field] = Math.max(deviations[field] ?? 0, Math.abs(own - held));
  }
  return { ...usual, deviations: widened, warnings: [...warnings, ...further], notes: [...free.notes, note] };
}
