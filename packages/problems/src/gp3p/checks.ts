/** What the matches say of the rig's calibration. */
import { median } from '@geom/geometry/median.ts';
import type { Pose, Vector3 } from '@geom/geometry/models.ts';
import { apply, cross, dot, length, plus, unit } from '@geom/geometry/vectors.ts';
import type { Findings, Remark } from '@geom/runtime/definition/checks.ts';
import type { RigCamera } from '../common/rig-setting.ts';
import type { RigAbsoluteRow } from './rows.ts';

/** A match fits a rescaled rig within this many deviations of the noise. The pose is not refitted, so this is generous. */
const REACH = 8;
/** Another scale must win over this many outliers, and this share of them, which wrong matches would not do by chance. */
const LEAST_GAINED = { count: 10, share: 0.3 };

/**
 * The factor on the distances between the cameras that most outliers ask for, if it makes many of them fit. The camera
 * with the most inliers stays where it is, since those hold it there.
 */
function betterScale({
  model,
  inliers,
  outliers,
  noisePx,
}: Findings<RigAbsoluteRow, Pose, unknown>): number | undefined {
  const counts: number[] = [];
  for (const { camera } of inliers) counts[camera.index as number] = (counts[camera.index as number] ?? 0) + 1;
  const held = inliers.reduce((a, b) =>
    counts[b.camera.index as number] > counts[a.camera.index as number] ? b : a,
  ).camera;
  const others = outliers.filter(({ camera }) => camera.index !== held.index);
  if (others.length < LEAST_GAINED.count) return undefined;
  // Across its ray, a match misses by offset − scale·lever.
  const misses = others.map(({ camera, pixel, point }) => {
    const ray = unit(pixel.ray as Vector3);
    const seen = plus(plus(apply(model.R, point as Vector3), model.t), held.centre as Vector3, -1);
    const lever = cross(plus(camera.centre as Vector3, held.centre as Vector3, -1), ray);
    return { offset: cross(seen, ray), lever, reach: REACH * noisePx * length(pixel.du as Vector3) * length(seen) };
  });
  const scale = median(misses.map(({ offset, lever }) => dot(offset, lever) / dot(lever, lever) || 1));
  const countAt = (factor: number): number =>
    misses.filter(({ offset, lever, reach }) => length(plus(offset, lever, -factor)) < reach).length;
  const gained = countAt(scale) - countAt(1);
  return scale > 0 && gained >= Math.max(LEAST_GAINED.count, LEAST_GAINED.share * others.length) ? scale : undefined;
}

export function rigRemarks(findings: Findings<RigAbsoluteRow, Pose, { rig: RigCamera[] }>): Remark[] {
  if (findings.settings.rig.length === 1) return [];
  const scale = betterScale(findings);
  if (scale !== undefined) {
    const message = `Many more matches fit if the distances between the rig's cameras are ${scale.toPrecision(3)} times as large, so the rig and the world differ in scale, and this pose suits only a part of the rig. Use gp4ps, which finds that scale.`;
    return [{ code: 'systematic-errors', message }];
  }
  const { inliers } = findings;
  const { index } = inliers[0].camera;
  if (inliers.some(({ camera }) => camera.index !== index)) return [];
  const note = `All inliers are in camera ${index}, so nothing checks the rig's calibration. If the other cameras have right matches, check that Xcam = R·Xrig + t.`;
  return [{ note }];
}
