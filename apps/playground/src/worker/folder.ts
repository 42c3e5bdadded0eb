/** The reconstruction of a folder, in the playground's workers. */
import { GeomError } from '@geom/core/errors.ts';
import { modelFiles } from '@geom/reconstruction/folder/model-files.ts';
import {
  type Photograph,
  type Rejected,
  reasonOf,
  reconstructFiles,
  videoAdvice,
} from '@geom/reconstruction/folder/photographs.ts';
import { pairTasks } from '@geom/reconstruction/pairs/tasks.ts';
import { runAll, runnerAt, serve } from '@geom/reconstruction/threads.ts';
import { checkViewCount } from '@geom/reconstruction/views.ts';
import { cloudFigure, sceneFigures } from '@geom/report/figures/scene.ts';
import { Zip, ZipPassThrough } from 'fflate';
import type { NamedFile, News, Role } from '../folder/messages.ts';
import { messageOf } from './estimate.ts';
import { uprightFile, viewOf } from './photograph.ts';

/** The growing model is sent at most this often. */
const REDRAW_MS = 500;

const tell = (news: News): void => self.postMessage(news);

async function detect({ file, name }: NamedFile): Promise<Photograph | Rejected> {
  try {
    const advice = videoAdvice(name, new Uint8Array(await file.slice(0, 32).arrayBuffer()));
    return advice ? { name, reason: advice } : await viewOf(file, name);
  } catch (error) {
    if (error instanceof GeomError) return { name, reason: reasonOf(file.name, error) };
    throw error;
  }
}

/** Nothing is compressed, since photographs already are. Each entry is read only when its turn comes. */
async function zipOf(entries: Iterable<[path: string, read: () => Promise<Uint8Array>]>): Promise<Blob> {
  const parts: Blob[] = [];
  const zip = new Zip((_, chunk) => parts.push(new Blob([chunk as Uint8Array<ArrayBuffer>])));
  for (const [path, read] of entries) {
    const entry = new ZipPassThrough(path);
    zip.add(entry);
    entry.push(await read(), true);
  }
  zip.end();
  return new Blob(parts, { type: 'application/zip' });
}

async function lead(ports: MessagePort[], files: NamedFile[]): Promise<News> {
  checkViewCount(files.length);
  const runners = ports.map(runnerAt);
  const entries = await runAll(runners, files.length, (run, index) => {
    tell({ stage: 'finding features', share: index / files.length });
    return run('detect', files[index]) as Promise<Photograph | Rejected>;
  });
  let drawnAt = -Infinity;
  const result = await reconstructFiles(runners, entries, {
    onProgress({ stage, done, total, model }) {
      const cloud = model && performance.now() - drawnAt > REDRAW_MS ? cloudFigure(model()) : undefined;
      if (cloud) drawnAt = performance.now();
      tell({ stage, share: done / total, cloud });
    },
  });
  if (!result.success) return { figures: sceneFigures(result) };
  tell({ stage: 'packing', share: 1 });
  const placed = files.filter((_, i) => result.images[i].model !== null);
  const zip = await zipOf([
    ...Array.from(modelFiles(result.models).files, ([path, bytes]): [string, () => Promise<Uint8Array>] => [
      path,
      async () => bytes,
    ]),
    ...placed.map(({ file, name }): [string, () => Promise<Uint8Array>] => [`images/${name}`, () => uprightFile(file)]),
  ]);
  return { figures: sceneFigures(result), zip };
}

export async function takeRole(role: Role): Promise<void> {
  if (role.role === 'serve') return serve(role.port, { ...pairTasks, detect });
  tell(await lead(role.ports, role.files).catch((error) => ({ error: messageOf(error) })));
}
