import { availableParallelism } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { GeomError } from '@geom/core/errors.ts';
import { featureLimits } from '@geom/features/limits.ts';
import { checkMaskSize } from '@geom/features/mask.ts';
import { checkCameraSize } from '@geom/features/photographs/format.ts';
import { toCalibratedCamera } from '@geom/geometry/inputs.ts';
import type { Reconstruction, ReconstructOptions } from '@geom/reconstruction';
import { modelFiles } from '@geom/reconstruction/folder/model-files.ts';
import { type Rejected, reconstructFiles } from '@geom/reconstruction/folder/photographs.ts';
import { checkOptions } from '@geom/reconstruction/reconstruct.ts';
import { checkKeypointCount } from '@geom/reconstruction/views.ts';
import { sceneReportHtml } from '@geom/report/scene-html.ts';
import { type Arguments, integerFlag, usageError } from '../arguments/command.ts';
import { loadSetting } from '../estimate/settings.ts';
import { checkOperands } from '../estimate/stray-operands.ts';
import { exitCodes } from '../exit-codes.ts';
import { openImage } from '../photos/files.ts';
import { readInput, writeOutput } from '../system/files.ts';
import { type Progress, startProgress } from '../system/progress.ts';
import { print, printNotes } from '../system/terminal.ts';
import { hashOf } from './cache.ts';
import { describeReconstruction, jsonOf } from './describe.ts';
import { stageImages } from './images.ts';
import { listSources, type Source } from './listing.ts';
import { OutFolder } from './out-folder.ts';
import type { Detection, Header } from './tasks.ts';
import { Threads } from './threads.ts';

interface Run {
  readonly args: Arguments;
  readonly out: OutFolder;
  readonly threads: Threads;
  readonly progress: Progress;
}

const isHeader = (entry: Header | Rejected): entry is Header => !('reason' in entry);

async function optionsOf(args: Arguments): Promise<ReconstructOptions> {
  const { camera: text, cameras, pairs } = args.values;
  const camera =
    text === undefined ? undefined : await loadSetting({ name: 'camera', type: 'camera' }, text, (path) => path);
  const seed = integerFlag(args, 'seed', Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
  const options = {
    cameras,
    pairs,
    seed,
    camera: camera && toCalibratedCamera(camera, '--camera'),
  } as ReconstructOptions;
  checkOptions(options);
  return options;
}

/** What an earlier run wrote is no input, unless the operands hold nothing else. */
function sourcesOf({ operands, values }: Arguments, out: OutFolder): Source[] {
  const isMask = (path: string): boolean => values.mask !== undefined && path === resolve(values.mask);
  const fresh = listSources(operands, (path) => isMask(path) || out.isOwn(path));
  const sources = fresh.length > 0 ? fresh : listSources(operands, isMask);
  if (sources.length === 0) throw new GeomError('invalid-input', `${operands.join(', ')} holds no files.`);
  return sources;
}

/** Refuses a calibration or a mask of another size than a photograph, before any is searched. */
async function checkSizes(
  { values }: Arguments,
  { camera }: ReconstructOptions,
  headers: readonly Header[],
): Promise<string[]> {
  const mask = values.mask === undefined ? undefined : await openImage(values.mask);
  for (const header of headers) {
    if (camera) checkCameraSize(toCalibratedCamera(camera, '--camera'), header);
    if (mask) checkMaskSize(mask, header, [`the mask ${mask.name}`, header.name]);
  }
  const isTurned = camera && headers.some(({ orientation }) => orientation !== 1);
  return isTurned ? ['Exif turns some photographs upright, so --camera must be that of the upright picture.'] : [];
}

async function writeModels(
  { args, out, threads }: Run,
  result: Reconstruction,
  headers: readonly Header[],
): Promise<void> {
  const staging = out.stage();
  const undistorts = args.switches.has('undistort');
  const { models, hashes } = await stageImages(result.models, headers, { out, staging, threads, undistorts });
  const { files, notes } = modelFiles(models);
  result.models = models;
  result.notes.push(...notes);
  for (const [path, bytes] of files) {
    out.makeFolder(dirname(join(staging, path)));
    writeOutput(join(staging, path), bytes);
  }
  writeOutput(join(staging, 'report.html'), sceneReportHtml(basename(out.path), result));
  out.publish(staging, hashes);
}

async function reconstructSources(
  run: Run,
  sources: readonly Source[],
  detection: Detection,
  options: ReconstructOptions,
): Promise<Reconstruction> {
  const { args, out, threads, progress } = run;
  const entries = await threads.map('reading', 'readHeader', sources);
  const headers = entries.filter(isHeader);
  if (headers.length === 0) {
    const causes = (entries as Rejected[]).slice(0, 5).map(({ name, reason }) => `\n${name}: ${reason}`);
    throw new GeomError('invalid-input', `there is no photograph that can be read.${causes.join('')}`);
  }
  checkKeypointCount(headers.length * (detection.maxFeatures as number));
  const notes = await checkSizes(args, options, headers);
  out.prepare(sources.map(({ path }) => path));
  threads.boundMemory(headers, detection.maxSize as number);
  const found = await threads.map(
    'finding features',
    'detect',
    headers.map((header) => ({ ...header, ...detection })),
  );
  const byName = new Map(found.map((photograph) => [photograph.name, photograph]));
  const files = entries.map((entry) => byName.get(entry.name) ?? (entry as Rejected));
  const result = await reconstructFiles(threads.runners, files, {
    ...options,
    onProgress: ({ stage, done, total }) => progress.update(stage, done, total),
  });
  result.notes.push(...notes);
  if (result.success) await writeModels(run, result, headers);
  return result;
}

export async function runCommand(args: Arguments): Promise<number> {
  const { values, switches } = args;
  checkOperands(args);
  if (values.out === undefined)
    throw usageError('name the folder to write, as in "geom reconstruct photos --out scene".');
  const out = new OutFolder(values.out);
  const options = await optionsOf(args);
  const { maxSize, maxFeatures } = featureLimits;
  const detection: Detection = {
    cache: out.cache,
    maxSize: integerFlag(args, 'max-size', maxSize.least, maxSize.most) ?? maxSize.usual,
    maxFeatures: integerFlag(args, 'max-features', maxFeatures.least, maxFeatures.most) ?? maxFeatures.usual,
    mask: values.mask === undefined ? undefined : { path: values.mask, hash: hashOf(readInput(values.mask)) },
  };
  const jobs = integerFlag(args, 'jobs', 1, 1024) ?? availableParallelism();
  const sources = sourcesOf(args, out);

  const progress = await startProgress('stages');
  const threads = new Threads(Math.min(jobs, sources.length), progress);
  const result = await reconstructSources({ args, out, threads, progress }, sources, detection, options).finally(() => {
    progress.stop();
    return threads.end();
  });
  printNotes(result.notes);
  print(switches.has('json') ? jsonOf(result) : describeReconstruction(result, values.out));
  return result.success ? exitCodes.success : exitCodes.noModel;
}
