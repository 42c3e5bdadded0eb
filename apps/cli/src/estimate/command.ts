import { problems } from '@geom/problems';
import { toProblemId } from '@geom/problems/problem-id.ts';
import { estimate } from '@geom/ransac';
import type { EstimateResult } from '@geom/ransac/result.ts';
import { type Arguments, usageError } from '../arguments/command.ts';
import { exitCodes } from '../exit-codes.ts';
import { checkOutput, nameOf, writeOutput } from '../system/files.ts';
import { print, printNotes } from '../system/terminal.ts';
import { describeResult } from './describe.ts';
import { asFlagError, givenOptions, pairFlag, searchOptions } from './flags.ts';
import { loadInput, settingKeys } from './input.ts';

function checkOutputs({ operands, values }: Arguments): void {
  const inputs = [
    ...operands,
    ...['camera', 'camera1', 'camera2', 'rpc1', 'rpc2', 'image1', 'image2'].map((flag) => values[flag]),
  ];
  checkOutput('inliers', values.inliers, inputs);
  checkOutput('report', values.report, [...inputs, values.inliers]);
  if (values.report === undefined && (values.image1 ?? values.image2) !== undefined) {
    throw usageError('--image1 and --image2 are drawn in the report. Add --report out.html.');
  }
}

export async function runCommand(args: Arguments): Promise<number> {
  const {
    operands: [path],
    values,
    switches,
  } = args;
  if (values.problem === undefined) {
    throw usageError('say what to estimate, as in --problem e+f6. "geom problems" lists the ids.');
  }
  const id = toProblemId(values.problem);
  checkOutputs(args);
  const overrides = givenOptions(args, settingKeys);
  const { file, settings, notes, locate } = await loadInput({
    path,
    problem: problems[id],
    overrides,
    pair: pairFlag(args),
  });
  printNotes(notes);

  let result: EstimateResult;
  try {
    result = estimate(id, file.matches, {
      ...settings,
      ...searchOptions(args),
      scores: switches.has('ignore-scores') ? undefined : file.scores,
      includeErrors: switches.has('errors') || values.report !== undefined,
    });
  } catch (error) {
    throw asFlagError(error, args) ?? locate(error);
  }
  printNotes(result.notes);

  if (values.report !== undefined) {
    const { reportOf } = await import('./report.ts');
    writeOutput(values.report, reportOf(args, result, file.matches, settings));
    if (result.success && !switches.has('errors')) result.errorsPx = undefined;
  }
  if (values.inliers !== undefined) writeOutput(values.inliers, file.formatRows(result.inliers));

  if (switches.has('json')) print(JSON.stringify(result));
  else print(describeResult(result, problems[id], nameOf(path)));
  return result.success ? exitCodes.success : exitCodes.noModel;
}
