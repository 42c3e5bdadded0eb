import { GeomError } from '@geom/core/errors.ts';
import { readCamera, readMatches, readRpc } from '@geom/io';
import { checkByteCount } from '@geom/io/refusals.ts';
import { problems } from '@geom/problems';
import { estimate } from '@geom/ransac';
import type { EstimateOptions } from '@geom/ransac/options.ts';
import { estimateFigures } from '@geom/report/figures/estimate.ts';
import type { FieldName, Fields, Job, Reply } from './messages.ts';

async function bytesOf(file: File): Promise<Uint8Array> {
  checkByteCount(file.name, file.size);
  return new Uint8Array(await file.arrayBuffer());
}

/** The fields as options, with each file that they name read. A browser knows no folders, so a base name will do. */
async function optionsOf(fields: Fields, companions: File[]): Promise<EstimateOptions> {
  const options: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(fields)) {
    const [, name, id] = /([^/\\]*?)(?::(\d+))?$/.exec(value) ?? [];
    const file = companions.findLast((companion) => companion.name === name);
    const isRpc = key.startsWith('rpc');
    if (file) {
      const bytes = await bytesOf(file);
      options[key] = isRpc ? readRpc(bytes, { name }) : readCamera(bytes, { name, id: id ? Number(id) : undefined });
    } else if (isRpc || (key.startsWith('camera') && /\.[a-z]\w+$/i.test(name))) {
      throw new GeomError('missing-camera', `${key} names the file ${name}. Drop that file on this page too.`);
    } else {
      options[key] = value;
    }
  }
  return options;
}

async function run(job: Job): Promise<Reply> {
  const fields: Fields = {};
  try {
    const { layout } = problems[job.problem];
    const file = readMatches(await bytesOf(job.matches), { layout, name: job.matches.name });
    const fromFile: Fields = { camera1: file.settings.camera, camera2: file.settings.camera, ...file.settings };
    for (const [key, typed] of Object.entries(job.fields) as [FieldName, string][]) {
      const value = typed.trim() || fromFile[key];
      if (value) fields[key] = value;
    }
    const settings = await optionsOf(fields, job.companions);
    const result = estimate(job.problem, file.matches, { ...settings, scores: file.scores, includeErrors: true });
    result.notes.unshift(...file.notes);
    const figures = estimateFigures({ result, matches: file.matches, settings });
    return { fields, figures, json: JSON.stringify({ ...result, errorsPx: undefined }) };
  } catch (error) {
    return { fields, error: error instanceof GeomError ? error.message : `This was not expected: ${error}` };
  }
}

self.onmessage = async ({ data }: MessageEvent<Job>) => self.postMessage(await run(data));
