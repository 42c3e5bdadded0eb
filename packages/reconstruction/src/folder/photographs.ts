/** From the files of a folder to views, for `geom` and the playground alike. */
import type { Features, Pixels } from '@geom/features';
import { formatOf } from '@geom/features/photographs/format.ts';
import { channelsOf, whiteOf } from '@geom/features/pixels.ts';
import { type ReconstructOptions, reconstructOn } from '../reconstruct.ts';
import { notPlacedWarning, type Reconstruction } from '../result.ts';
import type { Runner } from '../threads.ts';
import type { View } from '../views.ts';

export type Photograph = View & { features: Features; notes: string[] };

/** A file that gives no view. */
export interface Rejected {
  name: string;
  reason: string;
}

/** An error about the file `name`, as a sentence that stands beside that name. */
export function reasonOf(name: string, { message }: Error): string {
  const cause = message.replace(`${name}: `, '');
  return cause.startsWith(name) ? cause : cause[0].toUpperCase() + cause.slice(1);
}

/** Red, green and blue of the pixel under each feature. */
export function coloursAt(image: Pixels, { count, points }: Features): Uint8Array {
  const [channels, white] = [channelsOf(image), whiteOf(image)];
  return Uint8Array.from({ length: 3 * count }, (_, at) => {
    const feature = Math.floor(at / 3);
    const x = Math.min(image.width - 1, Math.floor(points[2 * feature]));
    const y = Math.min(image.height - 1, Math.floor(points[2 * feature + 1]));
    return Math.round((255 * image.data[channels * (y * image.width + x) + (channels === 1 ? 0 : at % 3)]) / white);
  });
}

/** What to do with a video, which is told by its first bytes or its name; `undefined` for any other file. */
export function videoAdvice(path: string, head: Uint8Array): string | undefined {
  const format = formatOf(head);
  if (format ? format !== 'video' : !/\.(avi|mkv|webm|mov|mp4|m4v|mts|m2ts|mpe?g|wmv)$/i.test(path)) return undefined;
  const quoted = /^[\w./][\w./-]*$/.test(path) ? path : `'${path.replace(/^-/, './-').replaceAll("'", "'\\''")}'`;
  return `It is a video. Make frames of it first: mkdir frames && ffmpeg -i ${quoted} -vf fps=2 -q:v 2 frames/%05d.jpg`;
}

/** Photographs with the same pixels have the same features. */
function rejectingDuplicates(entries: readonly (Photograph | Rejected)[]): (Photograph | Rejected)[] {
  const names = new Map<string, string>();
  return entries.map((entry) => {
    if ('reason' in entry || entry.features.count === 0) return entry;
    const { count, points } = entry.features;
    const key = [count, points.reduce((sum, value) => sum + value, 0), ...points.subarray(0, 8)].join();
    if (names.has(key)) return { name: entry.name, reason: `It is a duplicate of ${names.get(key)}.` };
    names.set(key, entry.name);
    return entry;
  });
}

/** The result lists every file, the rejected ones too. */
export async function reconstructFiles(
  runners: readonly Runner[],
  files: readonly (Photograph | Rejected)[],
  options: ReconstructOptions,
): Promise<Reconstruction> {
  const entries = rejectingDuplicates(files);
  const views = entries.filter((entry): entry is Photograph => !('reason' in entry));
  const result = await reconstructOn(runners, views, options);
  const byName = new Map(result.images.map((image) => [image.name, image]));
  const images = entries.map(
    (entry) => byName.get(entry.name) ?? { model: null, points: 0, errorPx: null, ...(entry as Rejected) },
  );
  const others = result.warnings.filter(({ code }) => code !== 'images-not-placed');
  const notes = [...views.flatMap((view) => view.notes), ...result.notes];
  return { ...result, images, notes, warnings: [...(result.success ? notPlacedWarning(images) : []), ...others] };
}
