/** The images that a model names: copies of the photographs, or upright or undistorted ones. */
import { constants, copyFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { toCamera } from '@geom/geometry/camera.ts';
import { createProjector, createRayCaster } from '@geom/geometry/lens.ts';
import type { ColmapImage } from '@geom/io';
import type { Model } from '@geom/reconstruction';
import { fileError, readInput, statsOf } from '../system/files.ts';
import { hashOf } from './cache.ts';
import type { OutFolder } from './out-folder.ts';
import type { Header } from './tasks.ts';
import type { Threads } from './threads.ts';

interface Plan {
  readonly header: Header;
  /** Its name in `images/`. */
  readonly name: string;
  readonly action: 'keep' | 'copy' | 'write';
}

const identityOf = (path: string): string | undefined => {
  const stats = statsOf(path);
  return stats && `${stats.dev} ${stats.ino}`;
};

/** An image whose place holds a user's file goes to `images/geom/` instead. */
function planOf(
  header: Header,
  isChanged: boolean,
  out: OutFolder,
  inputs: ReadonlySet<string | undefined>,
  taken: Set<string>,
): Plan {
  const isWritable = /\.(jpe?g|png|webp|tiff?)$/i.test(header.name);
  for (let name = isChanged && !isWritable ? `${header.name}.png` : header.name; ; name = `geom/${name}`) {
    if (taken.has(name)) continue;
    const path = out.pathOfImage(name);
    const stats = statsOf(path);
    const isThere = !isChanged && stats?.isFile() && hashOf(readInput(path)) === header.hash;
    if (!isThere && stats && (inputs.has(identityOf(path)) || !out.isOwn(path))) continue;
    taken.add(name);
    return { header, name, action: isThere ? 'keep' : isChanged ? 'write' : 'copy' };
  }
}

/** The image as `camera` would have seen it. */
function seenThrough(image: ColmapImage, camera: string): ColmapImage {
  const [cast, project] = [
    createRayCaster(toCamera(image.camera, 'camera')),
    createProjector(toCamera(camera, 'camera')),
  ];
  const ray = new Float64Array(9);
  const observations: ColmapImage['observations'] = new Map();
  for (const [id, [u, v]] of image.observations) {
    const pixel = cast(u, v, ray) && project(ray[0], ray[1], ray[2]);
    if (pixel) observations.set(id, pixel);
  }
  return { ...image, camera, observations };
}

/** Writes the images to `staging`. Gives the models that name them, and the hash of each that was written. */
export async function stageImages(
  models: readonly Model[],
  headers: readonly Header[],
  { out, staging, threads, undistorts }: { out: OutFolder; staging: string; threads: Threads; undistorts: boolean },
): Promise<{ models: Model[]; hashes: Map<string, string> }> {
  const inputs = new Set(headers.map(({ path }) => identityOf(path)));
  const headerOf = new Map(headers.map((header) => [header.name, header]));
  const taken = new Set<string>();
  const plans = models
    .flatMap(({ images }) => images)
    .map((image) => {
      const header = headerOf.get(image.name) as Header;
      const plan = planOf(header, undistorts || header.orientation !== 1, out, inputs, taken);
      return { ...plan, image, target: join(staging, 'images', plan.name) };
    });
  const hashes = new Map<string, string>();
  for (const { header, name, action, target } of plans) {
    out.makeFolder(dirname(target));
    if (action !== 'copy') continue;
    try {
      copyFileSync(header.path, target, constants.COPYFILE_FICLONE);
    } catch (error) {
      throw fileError('write', out.pathOfImage(name), error);
    }
    hashes.set(name, header.hash);
  }
  const final = new Map(plans.map(({ image, name }) => [image, { ...image, name }]));
  const changed = plans.filter(({ action }) => action === 'write');
  const jobs = changed.map(({ header, target, image }) => ({
    ...header,
    target,
    camera: undistorts ? image.camera : undefined,
  }));
  for (const [i, { camera, hash }] of (await threads.map('writing images', 'writeImage', jobs)).entries()) {
    const { image, name } = changed[i];
    hashes.set(name, hash);
    if (camera) final.set(image, seenThrough({ ...image, name }, camera));
  }
  return {
    models: models.map((model) => ({ ...model, images: model.images.map((image) => final.get(image) as ColmapImage) })),
    hashes,
  };
}
