import { generateTemplate } from '@geom/core/generator/generate.ts';
import type { Template } from '@geom/core/template.ts';
import { templateToJson } from '@geom/core/template-json.ts';
import type { Arguments } from './arguments/command.ts';
import { exitCodes } from './exit-codes.ts';
import { checkOutput, writeOutput } from './system/files.ts';
import { startProgress } from './system/progress.ts';
import { print } from './system/terminal.ts';
import { withSystemFile } from './system-file.ts';
import { counted } from './text.ts';

async function generate(path: string): Promise<Template> {
  const progress = await startProgress('stages');
  try {
    return withSystemFile(path, (text) =>
      generateTemplate(text, { onProgress: ({ stage, done, total }) => progress.update(stage, done, total) }),
    );
  } finally {
    progress.stop();
  }
}

export async function runCommand({ operands: [path], values: { out } }: Arguments): Promise<number> {
  checkOutput('out', out, [path]);
  const template = await generate(path);
  const json = templateToJson(template);
  if (out === undefined) {
    print(json.trimEnd());
    return exitCodes.success;
  }
  writeOutput(out, json);
  const size = template.basis.length;
  const matrix = `a ${size}×${size} matrix that hides ${template.unknowns[template.hidden]}`;
  print(`Wrote ${out}: ${counted(template.solutionCount, 'solution')}, from ${matrix}.`);
  return exitCodes.success;
}
