/** Where two views say nothing of a focal length, the best fit follows their noise to an absurd one, and takes the pose along. */
import { extentOf, toCamera } from '@geom/geometry/camera.ts';
import type { AnyModel } from '@geom/geometry/models.ts';
import type { Problem } from '@geom/problems/catalogue.ts';
import { estimateWith } from '../estimate.ts';
import type { EstimateOptions } from '../options.ts';
import type { EstimateResult } from '../result.ts';

/** In longer sides of the image. */
const USUAL_FOCAL = 1.2;
/** The matches say nothing of a focal length whose deviation is over this share of it. */
const WHOLLY_OPEN = 0.5;
/** Nor do they if they leave it open, and it is this many times longer or shorter than the usual one. */
const ABSURD = 4;
const LEAST_KEPT_SHARE = 0.95;
/** Otherwise the usual one is taken only if it raises the median error by less than this factor. */
const AS_CLOSE = 1.05;

/** The result at usual focal lengths, if `free` leaves them open and those fit as well. It keeps the warnings and the wide deviations of `free`. */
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
  const isWhollyOpen = isAbsurd || (deviations.focal2 as number) > WHOLLY_OPEN * focal2;
  const usual = estimateWith(problem, matches, { ...options, ...priors });
  if (!usual.success || usual.inliers.length < LEAST_KEPT_SHARE * inliers.length) return free;
  const excess = (usual.stats.medianErrorPx as number) / (free.stats.medianErrorPx as number);
  if (!isWhollyOpen && !(excess < AS_CLOSE)) return free;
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
