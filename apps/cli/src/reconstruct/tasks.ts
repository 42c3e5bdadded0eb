/** The work on files that the threads of `geom reconstruct` share. */
import { closeSync, openSync, readSync } from 'node:fs';
import { GeomError } from '@geom/core/errors.ts';
import { type DetectOptions, detectFeatures, undistortImage } from '@geom/features';
import { checkMaskSize } from '@geom/features/mask.ts';
import { openPhotograph, type PhotographFile } from '@geom/features/node/photograph-file.ts';
import { loadSharp } from '@geom/features/node/sharp.ts';
import { checkFormat, formatOf } from '@geom/features/photographs/format.ts';
import {
  coloursAt,
  type Photograph,
  type Rejected,
  reasonOf,
  videoAdvice,
} from '@geom/reconstruction/folder/photographs.ts';
import { type IndexedFeatures, pairTasks } from '@geom/reconstruction/pairs/tasks.ts';
import { encodeImage, openImage } from '../photos/files.ts';
import { fileError, readInput, writeOutput } from '../system/files.ts';
import { cached, hashOf } from './cache.ts';
import type { Source } from './listing.ts';

/** A photograph whose header has been read. */
export type Header = Source & Pick<PhotographFile, 'width' | 'height' | 'orientation'> & { hash: string };

export type Detection = Pick<DetectOptions, 'maxSize' | 'maxFeatures'> & {
  readonly cache: string;
  readonly mask?: { path: string; hash: string };
};

/** Features know their entry in the cache, so that their matches can have one too. */
type Cached = IndexedFeatures & { entry: { folder: string; key: string } };

/** The matches also depend on the vocabularies, which are made from all the photographs. */
const keyOf = ({ entry, index }: Cached): string => entry.key + hashOf(new Uint8Array(index.members.buffer));

/** Enough to tell a format, so that a video or an archive is not read whole. */
function headOf(path: string): Uint8Array {
  const head = new Uint8Array(32);
  try {
    const descriptor = openSync(path, 'r');
    const length = readSync(descriptor, head);
    closeSync(descriptor);
    return head.subarray(0, length);
  } catch (error) {
    throw fileError('read', path, error);
  }
}

async function open(name: string, bytes: Uint8Array): Promise<PhotographFile> {
  const sharp = await loadSharp();
  sharp.cache(false);
  // The threads of `--jobs` already use the cores.
  sharp.concurrency(1);
  return openPhotograph(name, bytes);
}

async function orRejected<Value>(name: string, read: () => Promise<Value>): Promise<Value | Rejected> {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof GeomError) || error.message.startsWith('cannot write')) throw error;
    return { name, reason: reasonOf(name, error) };
  }
}

export const fileTasks = {
  async readHeader({ path, name }: Source): Promise<Header | Rejected> {
    await loadSharp();
    return orRejected<Header | Rejected>(name, async () => {
      const head = headOf(path);
      const advice = videoAdvice(path, head);
      if (advice) return { name, reason: advice };
      if (!formatOf(head)) checkFormat(name, head, []);
      const bytes = readInput(path);
      const { width, height, orientation } = await open(name, bytes);
      return { path, name, width, height, orientation, hash: hashOf(bytes) };
    });
  },

  detect({ path, name, hash, cache, mask, maxSize, maxFeatures }: Header & Detection): Promise<Photograph | Rejected> {
    return orRejected(name, async () => {
      const file = await open(name, readInput(path));
      const key = hashOf([hash, mask?.hash, maxSize, maxFeatures].join());
      const { features, colours } = await cached(cache, `${key}.features`, async () => {
        const masking = mask && (await openImage(mask.path));
        if (masking) checkMaskSize(masking, file, ['the mask', name]);
        const pixels = await file.pixels();
        const found = detectFeatures(pixels, { maxSize, maxFeatures, mask: await masking?.pixels() });
        return { features: found, colours: coloursAt(pixels, found) };
      });
      const { focal, gps, device, notes } = file;
      return { name, focal, gps, device, notes, colours, features: { ...features, entry: { folder: cache, key } } };
    });
  },

  /** Writes the photograph upright, and without the distortion of `camera` if that is given. */
  async writeImage({
    path,
    name,
    target,
    camera,
  }: Source & { target: string; camera?: string }): Promise<{ camera?: string; hash: string }> {
    const pixels = await (await open(name, readInput(path))).pixels();
    const straight = camera === undefined ? undefined : undistortImage(pixels, camera);
    const bytes = await encodeImage(straight?.pixels ?? pixels, target);
    writeOutput(target, bytes);
    return { camera: straight?.camera, hash: hashOf(bytes) };
  },
};

export const tasks = {
  ...pairTasks,
  ...fileTasks,
  match: ({ a, b }: { a: Cached; b: Cached }): Promise<Uint32Array> =>
    cached(a.entry.folder, `${hashOf(keyOf(a) + keyOf(b))}.matches`, () => pairTasks.match({ a, b })),
};
