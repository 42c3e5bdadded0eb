/** Why a result cannot give an output that was asked for, and what to do about it. */
import type { AnyModel } from '@geom/geometry/models.ts';
import type { EstimateResult } from '@geom/ransac/result.ts';

const NO_MODEL = 'no model was found.';

export const notWritten = (path: string, why: string): string => `${path} is not written: ${why}`;

export function whyNoPoints(result: EstimateResult): string {
  if (!result.success) return NO_MODEL;
  const { H, F, R, t }: AnyModel = result.model;
  const noDepth = 'so it gives no depths. Move the camera between the photographs, in a scene that is not flat.';
  if (H) return `${result.problem} maps one image onto the other, as for a flat or a distant scene, ${noDepth}`;
  if (R && !t) return `${result.problem} describes a camera that only turned, ${noDepth}`;
  if (!F) return `${result.problem} finds no position of a camera, from which to place points.`;
  const cure = 'Give --camera, or --problem f+e+f6 if one camera took both images.';
  return `${result.problem} gives no pose, since that needs the focal lengths. ${cure}`;
}

export function whyNoAlignment(result: EstimateResult): string {
  if (!result.success) return NO_MODEL;
  const cure = 'Add --problem h4 to align the largest plane, or --problem stitch3 for a panorama.';
  return `the matches show depth, so ${result.problem} was chosen, which does not map one image onto the other. ${cure}`;
}
