import { basename } from 'node:path';
import type { AnyModel } from '@geom/geometry/models.ts';
import { formatPly, needsDoubles } from '@geom/io/ply.ts';
import { descriptions } from '@geom/problems/catalogue.ts';
import type { EstimateResult } from '@geom/ransac/result.ts';
import { type Arguments, usageError } from '../arguments/command.ts';
import { exitCodes } from '../exit-codes.ts';
import {
  checkCameras,
  checkIsNoPhotograph,
  type MatchedPhotographs,
  matchOperands,
  openGivenImages,
} from '../photos/input.ts';
import { nameOf, readInput, writeOutput } from '../system/files.ts';
import { print, printMessage, printNotes } from '../system/terminal.ts';
import { askedImages, checkOutputs } from './check-outputs.ts';
import { describeResult } from './describe.ts';
import { estimateInput, loadFile, problemFlag } from './estimate-file.ts';
import type { Input } from './input.ts';
import { checkIsNoCollection, checkOperands } from './stray-operands.ts';
import { notWritten, whyNoPoints } from './unwritten.ts';

/** A program that reads only the JSON finds them there. */
function addNotes(result: EstimateResult, notes: readonly string[]): void {
  printNotes(notes);
  result.notes.push(...notes);
}

async function writePoints(
  path: string,
  result: EstimateResult,
  { file }: Input,
  photos?: MatchedPhotographs,
): Promise<void> {
  const points = result.success ? (result.points ?? (result.model as AnyModel).points) : undefined;
  if (points) writeOutput(path, formatPly(points, await photos?.coloursOf(file.matches)));
  else addNotes(result, [notWritten(path, whyNoPoints(result))]);
  if (points && needsDoubles(points)) {
    printNotes([
      `${path} has double coordinates, since floats would lose precision so far from the origin. For three.js, subtract an offset first.`,
    ]);
  }
}

/** One file of matches, or the file that two photographs give. */
async function readOperands(args: Arguments): Promise<{ name: string; input: Input; photos?: MatchedPhotographs }> {
  const photos = await matchOperands(args);
  const path = photos?.name ?? args.operands[0];
  const bytes = photos?.bytes ?? readInput(path);
  if (photos) printMessage(photos.summary);
  else checkIsNoPhotograph(path, bytes);
  const input = await loadFile(args, path, bytes, photos !== undefined);
  return { name: nameOf(path), input, photos };
}

export async function runCommand(args: Arguments): Promise<number> {
  const { operands, values, switches } = args;
  checkOperands(args);
  checkIsNoCollection(operands);
  if (switches.has('jsonl')) return (await import('./batch.ts')).runBatch(args);
  const hasTables = operands.length > 1 && operands.some((path) => /\.(csv|tsv|txt|np[yz]|pto)$/i.test(path));
  if (hasTables || operands.length > 2 || values.jobs !== undefined) {
    throw usageError('several files of matches, and --jobs, need --jsonl, which prints a line of JSON for each file.');
  }
  const problem = problemFlag(args);
  if (operands.length === 2 && problem !== 'auto' && descriptions[problem].layout !== 'two-view') {
    const columns = descriptions[problem].columns.map(({ name }) => name);
    throw usageError(`${problem} takes rows of ${columns.join(', ')}, which two photographs do not give.`);
  }
  checkOutputs(args);
  const { name, input, photos } = await readOperands(args);
  const { file, settings } = input;
  const wantsImages = askedImages(args).length > 0;
  if (wantsImages && file.layout !== 'two-view') {
    throw usageError(`--${askedImages(args)[0]} needs matches between two images, and ${name} has others.`);
  }
  const photographs = photos?.photographs ?? (wantsImages ? await openGivenImages(args) : []);
  const cameraNotes = checkCameras(photographs, settings);
  printNotes(input.notes);
  const result = estimateInput(args, input);
  if (!result.success && photos?.advice) result.reason += ` ${photos.advice}`;
  printNotes(result.notes);
  // These were printed when the photographs were matched.
  result.notes.unshift(...(photos?.photographs.flatMap(({ notes }) => notes) ?? []));
  addNotes(result, cameraNotes);

  if (values.report !== undefined) {
    const { reportOf } = await import('./report.ts');
    const report = {
      title: photos?.title ?? basename(name),
      result,
      matches: file.matches,
      settings,
      images: await photos?.images(),
    };
    writeOutput(values.report, reportOf(args, report));
    if (result.success && !switches.has('errors')) result.errorsPx = undefined;
  }
  if (values.inliers !== undefined) writeOutput(values.inliers, file.formatRows(result.inliers));
  if (values.points !== undefined) await writePoints(values.points, result, input, photos);
  const aligned = wantsImages ? await import('../photos/aligned.ts') : undefined;
  const refusals =
    (await aligned?.writeAlignedImages(args, { photographs, result, matches: file.matches, settings })) ?? [];
  addNotes(result, refusals);

  print(switches.has('json') ? JSON.stringify(result) : describeResult(result, file.matches, name));
  return result.success && refusals.length === 0 ? exitCodes.success : exitCodes.noModel;
}
