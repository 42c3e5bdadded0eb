import { matchTable } from '@geom/features/photographs/match-table.ts';
import type { Pixel } from '@geom/report/figures/lenses.ts';
import type { Runner } from './runner.ts';

export interface Photo {
  name: string;
  /** Of the whole photograph. `url` may show it smaller. */
  width: number;
  height: number;
  focal?: number;
  /** What was done with its Exif. */
  note?: string;
  url: string;
}

export interface Match {
  /** In image 1 and in image 2. */
  pixels: Pixel[];
  score: number;
  isByHand: boolean;
}

export interface Pair {
  photos: Photo[];
  /** What SIFT found. */
  found: readonly Match[];
}

/** Searches the two photographs at once, with a runner each. */
export async function matchFiles(files: File[], runners: Runner[], onProgress: (share: number) => void): Promise<Pair> {
  // Of detection in each image, and of matching, which take about as long.
  const shares = [0, 0, 0];
  const advance = (step: number) => (share: number) => {
    shares[step] = share;
    onProgress((shares[0] + shares[1] + shares[2]) / 3);
  };
  const detections = await Promise.all(files.map((file, image) => runners[image].run('detect', file, advance(image))));
  const features = detections.map((detection) => detection.features);
  const { points1, points2, scores } = await runners[0].run('match', features, advance(2));
  return {
    photos: detections.map(({ features: { width, height }, focal, note, preview }, image) => {
      return { name: files[image].name, width, height, focal, note, url: URL.createObjectURL(preview) };
    }),
    found: Array.from(scores, (score, row) => {
      const pixels = [points1, points2].map((points): Pixel => [points[2 * row], points[2 * row + 1]]);
      return { pixels, score, isByHand: false };
    }),
  };
}

/** The file that `geom match` would write. */
export function fileOf(photos: Photo[], matches: readonly Match[]): File {
  const [points1, points2] = photos.map((_, image) =>
    Float64Array.from(matches.flatMap(({ pixels }) => pixels[image])),
  );
  const scores = Float64Array.from(matches, ({ score }) => score);
  const focals = photos.map(({ focal }) => focal);
  const table = matchTable(
    { points1, points2, scores, size1: photos[0], size2: photos[1] },
    focals,
    matches.every(({ isByHand }) => isByHand),
  );
  return new File([table], `${photos.map(({ name }) => name.replace(/\.\w+$/, '')).join('-')}.csv`);
}
