/** `--warp` and `--mosaic`: the images that a map between two photographs gives. */
import { GeomError } from '@geom/core/errors.ts';
import type { Pixels } from '@geom/features';
import { mosaicOf } from '@geom/features/images/mosaic.ts';
import { remap } from '@geom/features/images/remap.ts';
import type { PhotographFile } from '@geom/features/node/photograph-file.ts';
import type { Settings } from '@geom/problems/catalogue.ts';
import type { EstimateResult } from '@geom/ransac/result.ts';
import { type Alignment, alignmentOf } from '@geom/report/figures/alignment.ts';
import { givenCameras, lensesOf } from '@geom/report/figures/lenses.ts';
import type { Arguments } from '../arguments/command.ts';
import { notWritten, whyNoAlignment } from '../estimate/unwritten.ts';
import { writeOutput } from '../system/files.ts';
import { encodeImage } from './files.ts';
import type { alignedImageFlags } from './flags.ts';

export interface AlignedRequest {
  photographs: readonly PhotographFile[];
  result: EstimateResult;
  /** x1, y1, x2, y2 of each match. */
  matches: Float64Array;
  settings: Settings;
}

type Drawing = (photographs: readonly PhotographFile[], alignment: Alignment) => Promise<Pixels>;

const drawings: Record<keyof typeof alignedImageFlags, Drawing> = {
  warp: async ([first, second], { transfer }) => remap(await second.pixels(), transfer, first),
  mosaic: async ([first, second], { placements }) =>
    mosaicOf([await first.pixels(), await second.pixels()], placements),
};

function alignmentFor({ result, matches, settings }: AlignedRequest): Alignment | null {
  if (!result.success) return null;
  const at = 4 * result.inliers[0];
  return alignmentOf(result.model, lensesOf(result.model, givenCameras(settings, 2)), [matches[at], matches[at + 1]]);
}

/** Writes the images that the flags ask for. For each one that it cannot write, it gives a sentence that says why. */
export async function writeAlignedImages({ values }: Arguments, request: AlignedRequest): Promise<string[]> {
  const alignment = alignmentFor(request);
  const refusals: string[] = [];
  for (const [flag, draw] of Object.entries(drawings)) {
    const path = values[flag];
    if (path === undefined) continue;
    if (!alignment) {
      refusals.push(notWritten(path, whyNoAlignment(request.result)));
      continue;
    }
    try {
      writeOutput(path, await encodeImage(await draw(request.photographs, alignment), path));
    } catch (error) {
      if (!(error instanceof GeomError && error.code === 'limit-exceeded')) throw error;
      refusals.push(notWritten(path, error.message));
    }
  }
  return refusals;
}
