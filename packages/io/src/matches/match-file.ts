import { allSettings, type Layout, layoutColumns, type Settings, type SettingType } from '@geom/problems/catalogue.ts';
import type { ReadOptions } from '../content.ts';

export type SettingKey = keyof Settings | 'threshold' | 'requireVerified';

/** What a file's comments can set: each problem's settings, and two options of the estimation. */
export const fileSettings: readonly { name: SettingKey; type: SettingType }[] = [
  ...allSettings,
  { name: 'threshold', type: 'number' },
  { name: 'requireVerified', type: 'number' },
];

export interface ReadMatchesOptions extends ReadOptions {
  /** The columns that the problem needs: `problems[id].layout`. With `auto`, the file shows them. */
  layout: Layout | 'auto';
  /** The two images of a Hugin project, counted from 0. By default, the two that share the most points. */
  pair?: readonly [number, number];
  /** The image of an OpenDroneMap `gcp_list.txt` that has points in several. */
  image?: string;
  /** Keeps the pixels of a QGIS file as (x, −y). A model that cannot mirror, such as `similarity2`, needs that. */
  yUp?: boolean;
}

/** The options, once the layout is settled. */
export type Reading = ReadMatchesOptions & { layout: Layout };

export interface MatchFile {
  /** The columns that were read. */
  layout?: Layout;
  /** Row after row, in the layout's column order. A row with an empty or non-finite cell holds NaN. */
  matches: Float64Array;
  rowCount: number;
  /** One for each row. Higher is better. */
  scores?: Float64Array;
  /** What the file says of itself. A camera, an RPC or a rig may be a path, relative to the file. */
  settings: Partial<Record<SettingKey, string>>;
  /** The line on which each setting stands. */
  settingLines: Partial<Record<SettingKey, number>>;
  /** What had to be assumed in order to read the file. */
  notes: string[];
  /** The given rows as a text table: a table's own heading and lines, or CSV for the other formats. */
  formatRows(rows: readonly number[]): string;
}

/** Notes each of these choices that was made, for a file that offers none. */
export function notingUnused(file: MatchFile, { pair, image }: Pick<ReadMatchesOptions, 'pair' | 'image'>): MatchFile {
  if (pair) file.notes.push('--pair is not used: it picks two images of a Hugin project.');
  if (image !== undefined) file.notes.push("--image is not used: it picks an image of OpenDroneMap's gcp_list.txt.");
  return file;
}

/** Skips each row that has no score, unless none has. Returns scores that are all finite. */
export function settleScores(matches: Float64Array, scores: Float64Array | undefined): Float64Array | undefined {
  if (!scores?.some(Number.isFinite)) return undefined;
  if (scores.every(Number.isFinite)) return scores;
  const width = matches.length / scores.length;
  for (let row = 0; row < scores.length; row++) {
    if (Number.isFinite(scores[row])) continue;
    scores[row] = 0;
    matches.fill(Number.NaN, row * width, (row + 1) * width);
  }
  return scores;
}

/** The matches of a format that has no lines of its own to give back. */
export function matchFileOf(
  layout: Layout,
  parts: Pick<MatchFile, 'matches'> & Partial<Pick<MatchFile, 'scores' | 'settings' | 'notes'>>,
): MatchFile {
  const { matches, settings = {}, notes = [] } = parts;
  const scores = settleScores(matches, parts.scores);
  const columns = layoutColumns[layout];
  const formatRow = (row: number): string => {
    const cells = matches.subarray(row * columns.length, (row + 1) * columns.length).join(',');
    return scores ? `${cells},${scores[row]}` : cells;
  };
  const formatRows = (rows: readonly number[]): string => {
    const comments = Object.entries(settings).map(([key, value]) => `# ${key}: ${value}`);
    const header = [...columns, ...(scores ? ['score'] : [])].join(',');
    return `${[...comments, header, ...rows.map(formatRow)].join('\n')}\n`;
  };
  return { matches, rowCount: matches.length / columns.length, scores, settings, settingLines: {}, notes, formatRows };
}
