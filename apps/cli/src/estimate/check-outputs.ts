/** What is checked of the files to write, before any work is done. */
import { extname } from 'node:path';
import { fileSettings } from '@geom/io/matches/match-file.ts';
import { descriptions } from '@geom/problems/catalogue.ts';
import { isAlignment } from '@geom/report/figures/alignment.ts';
import { type Arguments, flagOf, usageError } from '../arguments/command.ts';
import { alignedImageFlags, maskFlags } from '../photos/flags.ts';
import { imageFormatOf } from '../photos/image-formats.ts';
import { checkOutput } from '../system/files.ts';
import { problemFlag } from './estimate-file.ts';
import { mayNameFile } from './settings.ts';

/** Endings that a viewer or a spreadsheet would take for a format other than PLY. */
const otherFormats =
  /^\.(?:obj|stl|off|pcd|xyz|pts|asc|la[sz]|e57|gl(?:b|tf)|fbx|dae|dxf|vtk|usd[acz]?|splat|[ct]sv|(?:geo)?json|np[yz]|mat|html?)$/i;

export const askedImages = ({ values }: Arguments): string[] =>
  Object.keys(alignedImageFlags).filter((flag) => values[flag] !== undefined);

/** Refuses a `--warp` or a `--mosaic` that could not be written. */
function checkAlignedImages(args: Arguments): void {
  const { operands, values } = args;
  const problem = problemFlag(args);
  for (const flag of askedImages(args)) {
    imageFormatOf(values[flag] as string);
    if (operands.length === 1 && (values.image1 === undefined || values.image2 === undefined)) {
      throw usageError(
        `--${flag} needs the photographs. Name two in place of the matches, or add --image1 and --image2.`,
      );
    }
    if (problem !== 'auto' && !isAlignment(descriptions[problem].modelFields)) {
      const suited = Object.values(descriptions).filter(({ modelFields }) => isAlignment(modelFields));
      const ids = suited.map(({ id }) => id).join(', ');
      throw usageError(`--${flag} needs a problem that maps one image onto the other: ${ids}. ${problem} does not.`);
    }
  }
}

export function checkOutputs(args: Arguments): void {
  const { operands, values } = args;
  const inputFlags = [
    ...fileSettings.filter(mayNameFile).map(({ name }) => flagOf(name)),
    'image1',
    'image2',
    ...Object.keys(maskFlags),
  ];
  // A calibration's path may have a camera's id after it.
  const taken = [...operands, ...inputFlags.flatMap((flag) => [values[flag], values[flag]?.replace(/:[\w.-]+$/, '')])];
  for (const flag of ['inliers', 'points', 'report', ...askedImages(args)]) {
    checkOutput(flag, values[flag], taken);
    taken.push(values[flag]);
  }
  const extension = extname(values.points ?? '');
  if (otherFormats.test(extension)) {
    const path = `${values.points?.slice(0, -extension.length)}.ply`;
    throw usageError(`--points writes a PLY file, and ${extension} names another format. Write --points ${path}.`);
  }
  checkAlignedImages(args);
  const needsImages = values.report !== undefined || (operands.length === 1 && askedImages(args).length > 0);
  if (!needsImages && (values.image1 ?? values.image2) !== undefined) {
    throw usageError('--image1 and --image2 are drawn in the report. Add --report out.html.');
  }
}
