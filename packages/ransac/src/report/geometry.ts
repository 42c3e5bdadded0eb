import type { Job } from '@geom/runtime/job.ts';
import type { Warning } from '@geom/runtime/warning.ts';
import type { Found } from '../refine/found.ts';
import type { Deviations } from '../result.ts';
import { TUNING } from '../tuning.ts';
import { isFocalOpen } from './open-focal.ts';
import type { Uncertainty } from './uncertainty.ts';
import {
  ambiguousGeometry,
  distortionUnobservable,
  focalUnobservable,
  planarScene,
  pureRotation,
  weakGeometry,
} from './warnings.ts';

function isDistortionOpen({ normalisation }: Job, { lambda, lambda1 = lambda, lambda2 }: Deviations): boolean {
  return normalisation.images.some(
    ({ fx }, image) => ([lambda1, lambda2][image] ?? 0) * fx * fx > TUNING.open.distortion,
  );
}

/** What the scene's geometry leaves open. The last two warnings stand in only where no other cause is known. */
export function geometryWarnings(
  job: Job,
  found: Found,
  { deviations, focalDeviation, poseDeg }: Uncertainty,
): Warning[] {
  const {
    fit,
    definition: { checks = {} },
  } = job.workspace;
  const { degeneracy, rivals } = found;
  const warnings: Warning[] = [];
  const hasTwoPoses = checks.homography?.planeLeaves === 'two-poses';
  if (degeneracy === 'rotation') warnings.push(pureRotation());
  if (degeneracy === 'plane' && (!hasTwoPoses || rivals.length > 0)) warnings.push(planarScene(hasTwoPoses));
  if (checks.focal && focalDeviation !== undefined) {
    const isSettled = checks.focal.isSettled?.(job.settings) ?? false;
    if (degeneracy === 'plane' || (!isSettled && isFocalOpen(job, found, focalDeviation)))
      warnings.push(focalUnobservable(checks.focal));
  }
  if (rivals.length > 0 && degeneracy !== 'rotation')
    warnings.push(ambiguousGeometry(fit.parameters.degreesBetween(found.model, rivals[0])));
  if (warnings.length > 0) return warnings;

  if (isDistortionOpen(job, deviations)) return [distortionUnobservable()];
  return poseDeg > TUNING.open.poseDegrees ? [weakGeometry(poseDeg)] : [];
}
