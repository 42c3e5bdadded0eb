import { type Layout, layoutColumns, layouts } from '@geom/problems/catalogue.ts';
import { inputError, quote } from '../refusals.ts';
import {
  type Columns,
  canonicalNames,
  isCoordinateName,
  isNumbering,
  namedLayout,
  nearestLayout,
} from './column-names.ts';
import { type Header, meantLayout, namedColumns } from './named-columns.ts';
import { type DecimalMark, findDecimalMark, isMissing, isNumeric, parseCell } from './numbers.ts';
import { type Delimiter, delimiters, filledWidth, isComment, splitCells, type TableRecord } from './records.ts';
import { guessColumns, startsWithRowNumbers } from './unnamed-columns.ts';

/** How to read the rows of a text table. */
export interface TableShape extends Columns {
  delimiter: Delimiter;
  decimalMark: DecimalMark;
  /** How many cells a row has. */
  width: number;
  /** The line of the first row. */
  firstLine: number;
  /** The header as it stands, to know it again where files were joined. */
  headerText?: string;
}

/** The first rows, split. */
interface Body {
  rows: string[][];
  /** The commonest number of filled cells. */
  width: number;
  delimiter: Delimiter;
  /** Set where a header that only numbers the columns leaves the first one out, as pandas does its index. */
  hasIndex?: boolean;
}

const sampleRowCount = 24;
const unitsRow = /^(?:[\s,;|"()[\]-]|px|pixels?|[mc]?m\b)+$/i;

function countNumbers(text: string, delimiter: Delimiter): number {
  return delimiter === ' ' || text.includes(delimiter) ? splitCells(text, delimiter).filter(isNumeric).length : 0;
}

/** The delimiter under which the records hold the most numbers. */
function findDelimiter(records: readonly TableRecord[]): Delimiter {
  const counts = delimiters.map((delimiter) =>
    records.reduce((sum, { text }) => sum + countNumbers(text, delimiter), 0),
  );
  return delimiters[counts.indexOf(Math.max(...counts))];
}

/** Whether a record is mostly numbers, and so neither a title nor a header. */
function isDataLike(record: TableRecord, minNumbers: number): boolean {
  if (isComment(record.text)) return false;
  const cells = splitCells(record.text, findDelimiter([record]));
  const numbers = cells.filter(isNumeric).length;
  const gaps = cells.filter((cell) => isMissing(cell) && cell.trim() !== '').length;
  const words = cells.filter((cell) => !isMissing(cell)).length - numbers;
  return numbers + gaps >= minNumbers ? numbers + gaps > words : words === 0 && numbers > 0 && cells.length >= 4;
}

function namesOf(record: TableRecord, delimiter: Delimiter): string[] {
  const text = isComment(record.text) ? record.text.replace(/^([\s"]*)[#%/]+ *(?:[a-z ]+:)?/i, '$1') : record.text;
  const cells = splitCells(delimiter === ' ' ? text.replace(/ [([][^()[\]]*[)\]]/g, '') : text, delimiter);
  return canonicalNames(cells.slice(0, filledWidth(cells)));
}

/** The record as a header that names all the columns of some layout. It need not share the rows' delimiter. */
function asHeader(record: TableRecord): Header | undefined {
  for (const delimiter of delimiters) {
    if (delimiter !== ' ' && !record.text.includes(delimiter)) continue;
    const names = namesOf(record, delimiter);
    if (namedLayout(names)) return { record, names };
  }
  // A spreadsheet that opened NumPy's header as one cell has padded it.
  const loose = namesOf({ ...record, text: record.text.replace(/[,;"]/g, ' ') }, ' ');
  return isComment(record.text) && namedLayout(loose) ? { record, names: loose } : undefined;
}

function splitBody(records: readonly TableRecord[], header: Header | undefined): Body {
  const split = (delimiter: Delimiter): Body => {
    const rows = records.map(({ text }) => splitCells(text, delimiter));
    const widths = rows.map(filledWidth).sort((a, b) => a - b);
    return { rows, width: widths[widths.length >> 1], delimiter };
  };
  const body = split(findDelimiter(records.slice(0, 8)));
  if (body.delimiter !== '\t') return body;
  // Runs of tabs may only line the columns up.
  const isAligned = header
    ? body.width > header.names.length
    : body.rows.every((cells) => cells.slice(0, body.width).includes(''));
  return isAligned ? split(' ') : body;
}

/** Fits a header in a comment to the rows: words around the names are prose, and names scattered in it no header. */
function trimProse(header: Header | undefined, width: number): Header | undefined {
  if (!header || header.names.length <= width) return header;
  const isName = (name: string): boolean => isCoordinateName(name) || name === 'score';
  const names = header.names.slice(header.names.findIndex(isName), header.names.findLastIndex(isName) + 1);
  return names.every(isName) ? { ...header, names } : undefined;
}

/** R and pandas may leave the column of row numbers out of the header. */
function withRowNumbers(header: Header, body: Body): Header {
  const lacksOne = body.width === header.names.length + 1;
  const isCounted = lacksOne && startsWithRowNumbers(body.rows.map((cells) => cells.map(Number)));
  return isCounted ? { ...header, names: ['', ...header.names] } : header;
}

/** The line above the rows, if it is meant as their header, though it does not name the columns that are needed. */
function asFaultyHeader(record: TableRecord | undefined, body: Body): Header | undefined {
  if (!record) return undefined;
  for (const delimiter of new Set([body.delimiter, ...delimiters])) {
    const names = namesOf(record, delimiter);
    const filled = names.filter((name) => name !== '');
    const coordinates = filled.filter(isCoordinateName).length;
    if (coordinates >= 2 && coordinates > filled.length / 2) return { record, names };
    const isPlainLine = !isComment(record.text) && delimiter === body.delimiter;
    if (isPlainLine && names.length === body.width && filled.length >= Math.max(2, body.width - 1))
      return { record, names };
  }
  return undefined;
}

function unnamedColumns(body: Body, layout: Layout, name: string, notes: string[]): Columns {
  const { rows, width, delimiter, hasIndex } = body;
  const hasNumbers = Array.from({ length: width }, (_, at) => rows.some((cells) => isNumeric(cells[at] ?? '')));
  // Labels and empty columns may stand on either side of the numbers.
  const first = Math.max(0, hasNumbers.indexOf(true, hasIndex ? 1 : 0));
  const count = Math.max(
    hasNumbers.lastIndexOf(true) + 1 - first,
    Math.min(width - first, layoutColumns[layout].length),
  );
  const toNumber = (cell = ''): number => parseCell(cell, '.') ?? Number.NaN;
  const sample = rows.map((cells) => Array.from({ length: count }, (_, at) => toNumber(cells[first + at])));
  const { indices, scoreIndex } = guessColumns(sample, layout, name, notes);
  if (delimiter === ',' && count >= 2 * indices.length - 1 && !rows.some((cells) => cells.join().includes('.'))) {
    const cause = `the rows have ${count} whole numbers, so commas seem to mark both the decimals and the columns`;
    throw inputError(name, `${cause}. Save the table with semicolons or decimal points, or add a header.`);
  }
  if (layout === 'absolute' && /\.(?:jpe?g|tiff?|png)\s*$/i.test(rows[0][first + layoutColumns[layout].length] ?? '')) {
    notes.push(
      "The columns are read as u, v, X, Y, Z. If this is OpenDroneMap's list, with X, Y, Z first, start it with its coordinate system.",
    );
  }
  return {
    indices: indices.map((at) => first + at),
    scoreIndex: scoreIndex === undefined ? undefined : first + scoreIndex,
  };
}

/** Splits the top of a table into its header, if it has a complete one, and the index of its first row. */
function findHeading(top: readonly TableRecord[]): { header?: Header; firstRow: number } {
  let header: Header | undefined;
  for (const [index, record] of top.entries()) {
    if (isDataLike(record, 4)) break;
    header = asHeader(record) ?? header;
    if (header?.record !== record || isComment(record.text)) continue;
    const isRow = ({ text }: TableRecord, at: number): boolean =>
      at > index && !isComment(text) && !(at === index + 1 && unitsRow.test(text));
    return { header, firstRow: top.findIndex(isRow) };
  }
  return { header, firstRow: top.findIndex((record) => isDataLike(record, 3)) };
}

function sampleFrom(top: readonly TableRecord[], firstRow: number): TableRecord[] {
  return top
    .slice(firstRow)
    .filter(({ text }) => !isComment(text))
    .slice(0, sampleRowCount);
}

/** The layout that the header names, or that it comes nearest to, so that the error can name what is missing. */
export function headerLayout(top: readonly TableRecord[]): Layout | undefined {
  const { header, firstRow } = findHeading(top);
  if (firstRow < 0) return header && meantLayout(header, []);
  const body = splitBody(sampleFrom(top, firstRow), header);
  if (!header) return nearestLayout(asFaultyHeader(top[firstRow - 1], body)?.names ?? []);
  const fitted = (isComment(header.record.text) && trimProse(header, body.width)) || header;
  return meantLayout(withRowNumbers(fitted, body), body.rows);
}

/** Works out a table's shape from its first records, less the blank ones. Each guess is added to `notes`. */
export function findTableShape(top: readonly TableRecord[], layout: Layout, name: string, notes: string[]): TableShape {
  let { header, firstRow } = findHeading(top);
  if (firstRow < 0) {
    if (header) {
      const columns = namedColumns(header, [], layout, name, notes);
      const line = top.find((record) => record.line > (header?.record.line ?? 0) && !isComment(record.text))?.line;
      return { ...columns, delimiter: ',', decimalMark: '.', width: header.names.length, firstLine: line ?? Infinity };
    }
    const stray = top.find(({ text }) => !isComment(text));
    const cause = stray
      ? `${quote(stray.text.trim())} is neither a header nor a row of numbers`
      : 'there are no matches';
    throw inputError(name, `${cause}. Write one match a line: ${layoutColumns[layout].join(',')}.`, stray?.line);
  }

  const firstNames = header ? [] : namesOf(top[firstRow], findDelimiter([top[firstRow]]));
  const isNumbered = top.length > firstRow + 1 && isNumbering(firstNames);
  if (isNumbered) {
    notes.push(`Line ${top[firstRow++].line} only numbers the columns, and is not read as a match.`);
  }
  const records = sampleFrom(top, firstRow);
  if (records.length === 0) throw inputError(name, 'there are no matches under the header.');
  const body = { ...splitBody(records, header), hasIndex: isNumbered && firstNames[0] === '' };
  // Where cells may be empty, most rows may be short.
  if (layouts[layout].some(({ isOptional }) => isOptional)) {
    body.width = Math.max(layouts[layout].length, ...body.rows.map(filledWidth));
  }
  if (header && isComment(header.record.text)) header = trimProse(header, body.width);
  else if (!header) header = asFaultyHeader(top[firstRow - 1], body);
  if (header && isNumbering(header.names)) header = undefined;
  if (header) header = withRowNumbers(header, body);

  const columns = header
    ? namedColumns(header, body.rows, layout, name, notes)
    : unnamedColumns(body, layout, name, notes);
  const cells = body.rows.flatMap((row) => [...columns.indices, columns.scoreIndex ?? -1].map((at) => row[at] ?? ''));
  return {
    ...columns,
    delimiter: body.delimiter,
    decimalMark: findDecimalMark(cells, body.delimiter),
    width: header ? header.names.length : body.width,
    firstLine: records[0].line,
    headerText: header?.record.text.trim(),
  };
}
