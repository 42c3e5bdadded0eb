/** Ground control points, as OpenDroneMap and QGIS's georeferencer keep them. */
import { LineReader } from '../lines.ts';
import { inputError, quote } from '../refusals.ts';
import { type FileSettings, readSetting } from './comment-settings.ts';
import type { MatchFile, Reading } from './match-file.ts';
import { isNumeric, parseCell } from './numbers.ts';
import { countFilledLines, isBlank, isComment, type TableRecord } from './records.ts';
import { wrongLayoutMessage } from './unnamed-columns.ts';

function* recordsOf(text: string): Generator<TableRecord> {
  const lines = new LineReader(text);
  for (let line = lines.read(); line !== undefined; line = lines.read()) {
    if (!isBlank(line)) yield { text: line, line: lines.lineNumber, start: lines.start };
  }
}

/** The first two lines that are no comments. */
function headOf(text: string): string[] {
  const head: string[] = [];
  for (const record of recordsOf(text.slice(0, 65536))) {
    if (!isComment(record.text) && head.push(record.text.trim()) === 2) break;
  }
  return head;
}

interface RowReader {
  readonly width: number;
  /** The row of a line under the heading, or `undefined` for a line that is no row. */
  rowOf(record: TableRecord): number[] | undefined;
}

/** Reads a file of one line of heading and then a point on each line, with settings in its comments. */
function readRows(text: string, name: string, { width, rowOf }: RowReader): MatchFile {
  const capacity = countFilledLines(text, name);
  const [values, spans] = [new Float64Array(capacity * width), new Uint32Array(2 * capacity)];
  const found: FileSettings = { settings: {}, settingLines: {}, notes: [] };
  const heading: string[] = [];
  let [rowCount, hasHeading] = [0, false];
  for (const record of recordsOf(text)) {
    if (isComment(record.text)) readSetting(record, name, found);
    if (!hasHeading) heading.push(record.text);
    const row = hasHeading && !isComment(record.text) ? rowOf(record) : undefined;
    hasHeading ||= !isComment(record.text);
    if (!row) continue;
    values.set(row, rowCount * width);
    spans.set([record.start, record.start + record.text.length], 2 * rowCount++);
  }
  const formatRows = (rows: readonly number[]): string =>
    `${[...heading, ...rows.map((row) => text.slice(spans[2 * row], spans[2 * row + 1]))].join('\n')}\n`;
  return { matches: values.subarray(0, rowCount * width), rowCount, ...found, formatRows };
}

function numbersOf(cells: readonly (string | undefined)[], form: string, name: string, line: number): number[] {
  return cells.map((cell) => {
    const value = cell === undefined ? undefined : parseCell(cell, '.');
    if (value !== undefined) return value;
    const cause = cell === undefined ? 'the line is too short' : `${quote(cell)} stands where a number belongs`;
    throw inputError(name, `${cause}. Write ${form}.`, line);
  });
}

const coordinateSystem =
  /^(?:WGS ?84|ETRS|NAD ?\d|UTM\b|EPSG:|ESRI:|PROJCR?S|GEOGCR?S|COMPD_CS|COMPOUNDCRS|BOUNDCRS|LOCAL_CS|urn:ogc)|(?:^|\s)\+(?:proj|init)=/i;
const geographicSystem = /^WGS ?84$|^EPSG:(?:4326|4979)\b|=(?:longlat|latlong?|lonlat)\b|^GEOG/i;

/** The first line of a list, without the quotes that OpenDroneMap allows around it. */
const systemOf = (text: string): string => (headOf(text)[0] ?? '').replace(/^['"](.*)['"]$/, '$1').trim();

/** OpenDroneMap's `gcp_list.txt`: a coordinate system, then `X Y Z u v image` on each line. */
export function isGcpList(text: string): boolean {
  const words = (headOf(text)[1] ?? '').split(/\s+/);
  return (
    coordinateSystem.test(systemOf(text)) &&
    words.length >= 6 &&
    words.slice(0, 2).every(isNumeric) &&
    !isNumeric(words[5])
  );
}

/** Degrees beside metres are no rigid world. Points within a tenth of a unit, far from the origin, are in degrees. */
function checkIsProjected({ matches }: MatchFile, system: string, name: string): void {
  const isLikeDegrees = [2, 3].every((column) =>
    matches.every(
      (value, at) => at % 5 !== column || !(Math.abs(value) > 180 || Math.abs(value - matches[column]) > 0.1),
    ),
  );
  if (
    geographicSystem.test(system) ||
    (isLikeDegrees && Math.hypot(matches[2], matches[3]) > 2 && matches.length > 5)
  ) {
    throw inputError(name, 'the points are longitudes and latitudes. Convert them to metres, in UTM say, with cs2cs.');
  }
}

export function readGcpList(text: string, { layout, image }: Reading, name: string): MatchFile {
  if (layout !== 'absolute') throw inputError(name, wrongLayoutMessage('absolute', layout));
  const counts = new Map<string, number>();
  let wanted = image;
  const rowOf = ({ text: row, line }: TableRecord): number[] | undefined => {
    const words = row.trim().split(/\s+/, 6);
    const [X, Y, Z, u, v] = numbersOf(
      [0, 1, 2, 3, words[5] ? 4 : 6].map((at) => words[at]),
      'X Y Z u v image',
      name,
      line,
    );
    if (counts.size < 10_000 || counts.has(words[5])) counts.set(words[5], (counts.get(words[5]) ?? 0) + 1);
    wanted ??= words[5];
    return words[5] === wanted ? [u, v, X, Y, Z] : undefined;
  };
  const file = readRows(text, name, { width: 5, rowOf });
  if (image === undefined ? counts.size > 1 : file.rowCount === 0) {
    const listed = [...counts]
      .sort((a, b) => b[1] - a[1])
      .slice(0, 8)
      .map(([key, count]) => `${quote(key)} (${count})`);
    const cause =
      image === undefined ? `the points are in ${counts.size} images` : `no point is in the image ${quote(image)}`;
    throw inputError(name, `${cause}. Pick one with --image: ${listed.join(', ')}${counts.size > 8 ? ', …' : ''}.`);
  }
  checkIsProjected(file, systemOf(text), name);
  return file;
}

/** QGIS's `.points`. Older versions say `pixelX`, and the oldest separate by tabs. */
export function isQgisPoints(text: string): boolean {
  return /^mapX[,\t]mapY[,\t](source|pixel)X[,\t]\1Y(?:[,\t]enable|$)/i.test(headOf(text)[0] ?? '');
}

/** Both are heuristic. Degrees span less than the first, and projected coordinates lie further off than the second. */
const LEAST_PIXEL_EXTENT = 10;
const MOST_EXTENTS_FROM_ORIGIN = 30;

/**
 * QGIS writes a pixel as (x, −y), and writes the coordinates of a source that has its own. The file does not say which.
 * Pixels lie right of and below the origin, and points that were picked across an image are not far from it.
 */
function sourceIsInPixels(matches: Float64Array): boolean {
  const [low, high] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  let [count, inside] = [0, 0];
  for (let at = 0; at < matches.length; at += 4) {
    if (!Number.isFinite(matches[at] + matches[at + 1])) continue;
    count++;
    if (matches[at] >= 0 && matches[at + 1] <= 0) inside++;
    for (const axis of [0, 1]) {
      low[axis] = Math.min(low[axis], matches[at + axis]);
      high[axis] = Math.max(high[axis], matches[at + axis]);
    }
  }
  const extent = Math.max(high[0] - low[0], high[1] - low[1]);
  const distance = Math.max(low[0], -high[1]);
  const isSpreadLikePixels = extent >= LEAST_PIXEL_EXTENT && distance <= MOST_EXTENTS_FROM_ORIGIN * extent;
  return inside >= count / 2 && (count < 2 || isSpreadLikePixels);
}

/** The rows go from the image's pixels to the map. A disabled point keeps its number, and is skipped. */
export function readQgisPoints(text: string, { layout, yUp }: Reading, name: string): MatchFile {
  if (layout !== 'two-view') throw inputError(name, wrongLayoutMessage('two-view', layout));
  const rowOf = ({ text: row, line }: TableRecord): number[] => {
    const cells = row.split(/[,\t]/, 5);
    const [mapX, mapY, x, y, isEnabled] = numbersOf(
      [cells[0], cells[1], cells[2], cells[3], cells[4] ?? '1'],
      'mapX,mapY,sourceX,sourceY,enable',
      name,
      line,
    );
    return isEnabled ? [x, y, mapX, mapY] : new Array(4).fill(Number.NaN);
  };
  const file = readRows(text, name, { width: 4, rowOf });
  const noting = (note: string): MatchFile => ({ ...file, notes: [...file.notes, note] });
  if (!sourceIsInPixels(file.matches)) {
    return noting('The source does not look like pixels, so its own coordinates are read as they stand.');
  }
  if (yUp) {
    return noting("The rows go from (x, −y) of the image's pixels to the map, since y down would be a mirror image.");
  }
  for (let at = 1; at < file.matches.length; at += 4) file.matches[at] = 0 - file.matches[at];
  return noting("The rows go from the image's pixels, with y down, to the map.");
}
