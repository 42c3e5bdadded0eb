import { GeomError } from '@geom/core/errors.ts';
import { checkCameraSize } from '@geom/features/photographs/format.ts';
import { toCamera } from '@geom/geometry/camera.ts';
import type { AnyModel } from '@geom/geometry/models.ts';
import { readCamera, readMatches, readRig, readRpc } from '@geom/io';
import { checkByteCount } from '@geom/io/refusals.ts';
import { problems } from '@geom/problems';
import { allSettings, type Settings, type SettingType } from '@geom/problems/catalogue.ts';
import { estimate } from '@geom/ransac';
import type { EstimateOptions } from '@geom/ransac/options.ts';
import type { EstimateResult } from '@geom/ransac/result.ts';
import { estimateFigures } from '@geom/report/figures/estimate.ts';
import { givenCameras } from '@geom/report/figures/lenses.ts';
import type { Estimate, EstimateJob, ImageMap, Jobs, Values } from '../messages.ts';
import { fieldsOf } from './fields.ts';
import { wordsOf } from './words.ts';

export function messageOf(error: unknown): string {
  return error instanceof GeomError ? error.message : `This was not expected: ${error}`;
}

export async function bytesOf(file: File): Promise<Uint8Array<ArrayBuffer>> {
  checkByteCount(file.name, file.size);
  return new Uint8Array(await file.arrayBuffer());
}

type Reader = (bytes: Uint8Array, options: { name: string; id?: string }) => unknown;

/** For the settings that may name a file. */
const readers: Partial<Record<SettingType, Reader>> = { camera: readCamera, rpc: readRpc, rig: readRig };

/** The value as an option, with the file that it names read. A browser knows no folders, so a base name will do. */
async function optionOf(key: string, value: string, companions: File[]): Promise<unknown> {
  const type = allSettings.find((setting) => setting.name === key)?.type;
  const read = type && readers[type];
  if (!read) return value;
  const [, name, id] = /([^/\\]*?)(?::([\w.-]+))?$/.exec(value) ?? [];
  const file = companions.findLast((companion) => companion.name === name);
  if (file) return read(await bytesOf(file), { name, id });
  if (type === 'camera' && !/\.[a-z]\w+$/i.test(name)) return value;
  throw new GeomError('missing-camera', `${key} names the file ${name}. Drop that file on this page too.`);
}

function mapOf({ model, inliers: [row] }: EstimateResult, matches: Float64Array, settings: Settings): ImageMap {
  return {
    model: model as AnyModel,
    cameras: givenCameras(settings, 2),
    inlier: [matches[4 * row], matches[4 * row + 1]],
  };
}

export async function runEstimate(job: EstimateJob): Promise<ReturnType<Jobs['estimate']>> {
  const values: Values = {};
  const { problem } = job;
  let fields = fieldsOf(problem);
  try {
    const layout = problem === 'auto' ? problem : problems[problem].layout;
    const file = readMatches(await bytesOf(job.matches), { layout, name: job.matches.name });
    fields = fieldsOf(problem, file.layout);
    const fromFile: Values = { camera1: file.settings.camera, camera2: file.settings.camera, ...file.settings };
    for (const { name } of fields) {
      const value = job.values[name]?.trim() || fromFile[name];
      if (value) values[name] = value;
    }
    const settings: EstimateOptions = { requireVerified: file.settings.requireVerified };
    for (const [key, value = ''] of Object.entries(values)) {
      Object.assign(settings, { [key]: await optionOf(key, value, job.companions) });
    }
    for (const [image, photo] of (job.matched ?? []).entries()) {
      const camera = image === 0 ? settings.camera1 : settings.camera2;
      if (camera) checkCameraSize(toCamera(camera, `camera${image + 1}`), photo);
    }
    const options = { ...settings, scores: file.scores, includeErrors: true, includePoints: job.includePoints };
    const result: EstimateResult & Partial<Pick<Estimate, 'considered'>> =
      problem === 'auto'
        ? estimate(problem, file.matches, { ...options, layout: file.layout })
        : estimate(problem, file.matches, options);
    const photoNotes = (job.matched ?? []).flatMap(({ name, note }) => (note ? [`${name}: ${note}`] : []));
    result.notes.unshift(...photoNotes, ...file.notes);
    const images = { image1: job.photos[0], image2: job.photos[1] };
    const figures = estimateFigures({ result, matches: file.matches, settings, images });
    const json = JSON.stringify({ ...result, errorsPx: undefined, points: undefined });
    const { points, pose } = result.success ? result : {};
    return {
      fields,
      values,
      considered: result.considered ?? [],
      points,
      hasPosition: pose?.centre !== undefined,
      map: figures.warp ? mapOf(result, file.matches, settings) : undefined,
      figures,
      inliers: result.inliers,
      words: wordsOf(result, figures.frames),
      json,
    };
  } catch (error) {
    return { fields, values, error: messageOf(error) };
  }
}
