/** Options that nothing reads. They are no error, since callers may keep keys of their own among them. */

import { allSettings } from '@geom/problems/catalogue.ts';
import type { ProblemDescription } from '@geom/runtime/definition/define-problem.ts';
import { nearestName } from '@geom/runtime/nearest-name.ts';
import type { Warning } from '@geom/runtime/warning.ts';
import type { EstimateOptions } from './options.ts';

type OwnOption = Exclude<keyof EstimateOptions, (typeof allSettings)[number]['name']>;

/** Each option, with the names that OpenCV, PoseLib and COLMAP have for the same thing. */
const OPTIONS: Record<OwnOption | 'camera', string[]> = {
  threshold: ['ransacReprojThreshold', 'reprojectionError', 'max_reproj_error', 'max_epipolar_error', 'max_error'],
  confidence: ['prob', 'success_prob'],
  maxIterations: ['maxIters', 'iterationsCount', 'max_num_trials'],
  minIterations: ['min_num_trials'],
  camera: ['K', 'cameraMatrix', 'distCoeffs', 'fisheye', 'intrinsics'],
  robust: ['method'],
  requireVerified: [],
  noisePx: ['sigma'],
  initial: ['useExtrinsicGuess', 'initial_pose'],
  maxTimeMs: [],
  seed: [],
  scores: [],
  kernel: [],
  solver: [],
  includeErrors: [],
  includePoints: [],
};

const KNOWN = new Set<string>([...Object.keys(OPTIONS), ...allSettings.map(({ name }) => name)]);

function hintFor(key: string, names: readonly string[]): string {
  const same = Object.entries(OPTIONS).find(([, others]) => others.includes(key))?.[0];
  if (same === 'camera') return `It belongs to the camera: { camera: { K, distCoeffs } }.`;
  return `The nearest option is ${same ?? nearestName(key, names).name}.`;
}

/** A setting of any other problem is known too, so that one file's settings can serve several problems. */
export function unknownOptionWarnings(options: object, problem: ProblemDescription): Warning[] {
  const warnings: Warning[] = [];
  for (const key in options) {
    if (KNOWN.has(key) || problem.settings.some(({ name }) => name === key)) continue;
    if (options[key as keyof object] === undefined) continue;
    const names = [...Object.keys(OPTIONS), ...problem.settings.map(({ name }) => name)];
    const message = `The option ${JSON.stringify(key.slice(0, 40))} is not known, and had no effect. ${hintFor(key, names)}`;
    warnings.push({ code: 'unknown-option', message });
  }
  return warnings;
}
