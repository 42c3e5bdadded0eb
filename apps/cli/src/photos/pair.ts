import { detectFeatures, type Features, matchFeatures } from '@geom/features';
import { featureLimits } from '@geom/features/limits.ts';
import type { PhotographFile } from '@geom/features/node/photograph-file.ts';
import { matchTable } from '@geom/features/photographs/match-table.ts';
import { withFineFeatures } from '@geom/features/tiles.ts';
import { type Arguments, integerFlag, usageError } from '../arguments/command.ts';
import { startProgress } from '../system/progress.ts';
import { printNotes } from '../system/terminal.ts';
import { openImage } from './files.ts';
import { openMasks } from './masks.ts';
import { imageToSearchInFull, reducedBesideTemplate } from './template.ts';

export interface MatchedPair {
  photographs: PhotographFile[];
  featureCounts: number[];
  matchCount: number;
  /** The file that `geom match` writes. */
  table: string;
  /** What else to try, if the matches give no model. */
  advice?: string;
}

function ratioFlag({ values: { ratio } }: Arguments): number | undefined {
  if (ratio === undefined) return undefined;
  if (Number(ratio) > 0 && Number(ratio) <= 1) return Number(ratio);
  throw usageError(`--ratio must be over 0 and at most 1, and is ${JSON.stringify(ratio)}.`);
}

function adviceFor(photographs: PhotographFile[], maxSize: number = featureLimits.maxSize.usual): string | undefined {
  const large = reducedBesideTemplate(photographs, maxSize);
  if (large === undefined) return undefined;
  const [{ name }, small] = [photographs[large], photographs[1 - large]];
  return `${name} was searched as if reduced to ${maxSize} px. If ${small.name} is a small part of it, raise --max-size.`;
}

/** Matches the two photographs that the operands name. They are decoded in turn, so only one is in memory at a time. */
export async function matchPhotographs(args: Arguments): Promise<MatchedPair> {
  const maxSize = integerFlag(args, 'max-size', featureLimits.maxSize.least, featureLimits.maxSize.most);
  const maxFeatures = integerFlag(
    args,
    'max-features',
    featureLimits.maxFeatures.least,
    featureLimits.maxFeatures.most,
  );
  const ratio = ratioFlag(args);
  const photographs = [await openImage(args.operands[0]), await openImage(args.operands[1])];
  const masks = await openMasks(args, photographs);

  const progress = await startProgress('silent');
  const stage = (name: string) => (share: number) => progress.update(name, Math.round(100 * share), 100);
  try {
    const detect = async (image: number): Promise<Features> => {
      const onProgress = stage(`Features of image ${image + 1}`);
      onProgress(0);
      const mask = await masks[image]?.pixels();
      return detectFeatures(await photographs[image].pixels(), { maxSize, maxFeatures, mask, onProgress });
    };
    const match = ([a, b]: Features[]) => matchFeatures(a, b, { ratio, onProgress: stage('Matching') });
    let features = [await detect(0), await detect(1)];
    let matches = match(features);

    const isUsualSearch = maxSize === undefined && maxFeatures === undefined;
    const large = isUsualSearch ? imageToSearchInFull(photographs, matches.scores.length) : undefined;
    if (large !== undefined) {
      const options = { mask: await masks[large]?.pixels(), onProgress: stage(`Fine features of image ${large + 1}`) };
      const finer = features.with(large, withFineFeatures(await photographs[large].pixels(), features[large], options));
      const again = match(finer);
      if (again.scores.length > matches.scores.length) [features, matches] = [finer, again];
    }
    const focals = photographs.map(({ focal }) => focal);
    return {
      photographs,
      featureCounts: features.map(({ count }) => count),
      matchCount: matches.scores.length,
      table: matchTable(matches, focals),
      advice: large === undefined ? adviceFor(photographs, maxSize) : undefined,
    };
  } finally {
    progress.stop();
    printNotes(photographs.flatMap(({ notes }) => notes));
  }
}

export function describePair({ photographs, featureCounts, matchCount }: MatchedPair): string {
  const lines = photographs.map(({ name, width, height, focal }, image) => {
    const exif = focal ? `, a focal length of about ${focal.toFixed(0)} px by its Exif` : '';
    return `${name}: ${width}x${height}, ${featureCounts[image]} features${exif}`;
  });
  return [...lines, `${matchCount} ${matchCount === 1 ? 'match' : 'matches'}`].join('\n');
}
