import { describeValue, refuse } from '@geom/geometry/arguments.ts';
import type { CameraInput } from '@geom/geometry/camera.ts';
import { Kernel } from './adjustment/kernel.ts';
import { firstLenses } from './lenses/first-guess.ts';
import { groupViews, type Sharing } from './lenses/groups.ts';
import { mapViews } from './mapping/mapper.ts';
import { modelOf } from './mapping/model.ts';
import { refineScene } from './mapping/refine.ts';
import { orient } from './mapping/world.ts';
import { checkMatches, type ViewMatches } from './pairs/given-matches.ts';
import { pairTasks } from './pairs/tasks.ts';
import { buildViewGraph, type Pairing } from './pairs/view-graph.ts';
import {
  failureOf,
  imageResults,
  type Model,
  meanErrorOf,
  type Reconstruction,
  type ReconstructionWarning,
  warningsOf,
} from './result.ts';
import { type Port, type Runner, runnerAt, runnerOf, serve } from './threads.ts';
import { checkViews, type View } from './views.ts';
import { Work, type WorkOptions } from './work.ts';

export interface ReconstructOptions extends WorkOptions {
  /** A known calibration, for each view that has none of its own. */
  camera?: CameraInput;
  /** Which views share a camera. `auto`, the default, goes by their size, `focal` and `device`. */
  cameras?: Sharing;
  /** Which pairs are matched: likely ones, which is the default, all, or each view with the next few. */
  pairs?: Pairing;
  /** Your own matches, in place of those of the views' features. */
  matches?: readonly ViewMatches[];
  /** Threads that share the matching. Each must have called `serveReconstruction`. The result is the same without. */
  workers?: readonly Port[];
}

const CHOICES = { cameras: ['auto', 'single', 'each'], pairs: ['auto', 'all', 'sequence'] };
const OPTIONS = ['camera', 'cameras', 'pairs', 'matches', 'workers', 'seed', 'onProgress', 'signal'];

/** Gives a warning for each option that is not known. */
export function checkOptions(options: ReconstructOptions): ReconstructionWarning[] {
  if (typeof options !== 'object' || options === null)
    refuse('options', `must be an object, and is ${describeValue(options)}.`);
  const { seed = 0, onProgress = () => {}, workers = [] } = options;
  for (const name of ['cameras', 'pairs'] as const)
    if (!CHOICES[name].includes(options[name] ?? 'auto'))
      refuse(name, `must be one of ${CHOICES[name].join(', ')}, and is ${describeValue(options[name])}.`);
  if (!Number.isSafeInteger(seed)) refuse('seed', `must be a whole number, and is ${describeValue(seed)}.`);
  if (typeof onProgress !== 'function')
    refuse('onProgress', `must be a function, and is ${describeValue(onProgress)}.`);
  if (!Array.isArray(workers) || workers.some((worker) => typeof worker?.postMessage !== 'function'))
    refuse('workers', 'must be a list of workers.');
  return Object.keys(options)
    .filter((name) => !OPTIONS.includes(name))
    .map((name) => ({
      code: 'unknown-option',
      message: `The option ${describeValue(name)} is not known, and had no effect. reconstruct takes ${OPTIONS.join(', ')}.`,
    }));
}

/** `reconstruct`, with its tasks on these runners. */
export async function reconstructOn(
  runners: readonly Runner[],
  given: readonly View[],
  options: ReconstructOptions,
): Promise<Reconstruction> {
  const start = performance.now();
  const unknown = checkOptions(options);
  const views = checkViews(given, options.camera);
  const bare = views.findIndex(({ features }) => !features);
  if (bare >= 0 && !options.matches)
    refuse(`views[${bare}]`, 'has keypoints and no features, so the option matches is needed.');
  const source = options.matches ? checkMatches(options.matches, views) : (options.pairs ?? 'auto');
  const groups = groupViews(views, options.cameras ?? 'auto');
  const work = new Work(runners, options);
  const kernel = new Kernel();
  options.signal?.throwIfAborted();

  const graph = await buildViewGraph(views, groups, source, work);
  const { pairs } = graph;
  const mapping = await mapViews(kernel, { views, groups, pairs, makeLenses: firstLenses(views, groups, graph) }, work);
  const models: Model[] = [];
  const focalDeviations: number[] = [];
  const notes: string[] = [];
  for (const [done, scene] of mapping.scenes.entries()) {
    await work.report({ stage: 'refining', done, total: mapping.scenes.length });
    orient(scene, views);
    focalDeviations.push(...refineScene(kernel, scene));
    if (scene.placed.size === 2 && views.some(({ camera, focal }) => !camera && !focal)) focalDeviations.push(Infinity);
    const georeference = orient(scene, views);
    if (!georeference && [...scene.placed].some((view) => views[view].gps))
      notes.push(
        `The GPS fixes of model ${done} are too few, too near each other or too far off to give it a scale, so it is not in metres.`,
      );
    const model = modelOf(scene, views);
    models.push({ ...model, errorPx: meanErrorOf(model), ...(georeference && { georeference }) });
  }
  const images = imageResults(views, pairs, mapping, models);
  return {
    success: models.length > 0,
    ...(models.length === 0 && { reason: failureOf(images) }),
    models,
    images,
    warnings: [...warningsOf(images, models, focalDeviations), ...unknown],
    notes,
    stats: { pairsMatched: graph.triedCount, pairsVerified: pairs.length, timeMs: performance.now() - start },
  };
}

/**
 * The cameras of many photographs, and the points that they see. Views that give no model lead to `success: false` and
 * a reason. Only bad arguments and an aborted `signal` reject the promise.
 *
 * @example
 * const { models } = await reconstruct(photos.map(({ name, pixels }) => ({ name, features: detectFeatures(pixels) })));
 */
export async function reconstruct(views: readonly View[], options: ReconstructOptions = {}): Promise<Reconstruction> {
  checkOptions(options);
  return reconstructOn(options.workers?.length ? options.workers.map(runnerAt) : [runnerOf(pairTasks)], views, options);
}

/** Call it in a worker, with `self` or Node's `parentPort`, to make that one of the `workers` of `reconstruct`. */
export function serveReconstruction(port: Port): void {
  serve(port, pairTasks);
}
