import { checkMaskSize } from '@geom/features/mask.ts';
import type { PhotographFile } from '@geom/features/node/photograph-file.ts';
import type { Arguments } from '../arguments/command.ts';
import { printNotes } from '../system/terminal.ts';
import { openImage } from './files.ts';

/** The mask of each photograph: its own, or else the one of `--mask`. */
export async function openMasks(
  { values }: Arguments,
  photographs: readonly PhotographFile[],
): Promise<(PhotographFile | undefined)[]> {
  if ([values.mask, values.mask1, values.mask2].every((path) => path !== undefined)) {
    printNotes(['--mask is not used, since --mask1 and --mask2 are both given.']);
  }
  const masks: (PhotographFile | undefined)[] = [];
  for (const [image, photograph] of photographs.entries()) {
    const path = values[`mask${image + 1}`] ?? values.mask;
    const mask = path === undefined ? undefined : await openImage(path);
    if (mask) checkMaskSize(mask, photograph, [`the mask ${mask.name}`, photograph.name]);
    masks.push(mask);
  }
  return masks;
}
