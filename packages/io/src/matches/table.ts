import type { GeomError } from '@geom/core/errors.ts';
import { type Layout, layoutColumns, layouts } from '@geom/problems/catalogue.ts';
import { checkRowCount, inputError, quote } from '../refusals.ts';
import { type FileSettings, readSetting } from './comment-settings.ts';
import { type MatchFile, settleScores } from './match-file.ts';
import { isNumeric, parseCell } from './numbers.ts';
import {
  countFilledLines,
  createRecordReader,
  filledWidth,
  isBlank,
  isComment,
  splitCells,
  type TableRecord,
} from './records.ts';
import { findTableShape, headerLayout, type TableShape } from './table-shape.ts';

const maxColumns = 4096;

/** The first records that are not blank: enough to hold a title, a header and a sample of the rows. */
function readTop(text: string, name: string): TableRecord[] {
  const nextRecord = createRecordReader(text, name);
  const top: TableRecord[] = [];
  for (let plainCount = 0; plainCount < 100; ) {
    const record = nextRecord();
    if (!record) break;
    if (isBlank(record.text)) continue;
    top.push(record);
    if (isComment(record.text)) continue;
    plainCount++;
    if (record.text.length > maxColumns && record.text.split(/[\s,;|]+/, maxColumns + 1).length > maxColumns) {
      const cure = 'If each column is a match, transpose the table, so that each row is one.';
      throw inputError(name, `the line has more than ${maxColumns} values. ${cure}`, record.line);
    }
  }
  return top;
}

/** The layout that the table's header names, if it has one. */
export function tableLayout(text: string, name: string): Layout | undefined {
  return headerLayout(readTop(text, name));
}

function cellError(cell: string, column: string, name: string, line: number): GeomError {
  const message = isNumeric(cell)
    ? `${quote(cell)} in column ${column} may hold a decimal mark or a thousands separator. Save the table with one decimal mark, and no thousands separators.`
    : `column ${column} has ${quote(cell)} where a number belongs. Correct it, or start the line with # to leave it out.`;
  return inputError(name, message, line);
}

function widthError(cellCount: number, shape: TableShape, name: string, line: number): GeomError {
  const expected = `${shape.headerText === undefined ? 'the other rows have' : 'the header has'} ${shape.width}`;
  const commas = shape.delimiter === ',' ? ' If the numbers hold commas, save the table with semicolons.' : '';
  return inputError(name, `the row has ${cellCount} cells, and ${expected}. Make them agree.${commas}`, line);
}

/** Refuses a table whose rows would all be skipped for want of the same column. */
function checkNoEmptyColumn(matches: Float64Array, layout: Layout, name: string): void {
  const columns = layoutColumns[layout];
  const isFilled = (column: number): boolean => {
    for (let at = column; at < matches.length; at += columns.length) if (Number.isFinite(matches[at])) return true;
    return false;
  };
  const empty = columns.filter((_, column) => !layouts[layout][column].isOptional && !isFilled(column));
  if (matches.length > columns.length && empty.length > 0) {
    throw inputError(name, `no row has a number for ${empty.join(', ')}. Fill in each of ${columns.join(',')}.`);
  }
}

/** Whether a comment is a whole row: one that was struck out, or whose name starts with the comment's mark. */
function looksLikeRow(comment: string, { delimiter, indices, width }: TableShape): boolean {
  return [comment, comment.replace(/^\s*[#%/]+/, '')].some((text) => {
    const cells = splitCells(text, delimiter);
    return filledWidth(cells) <= width && indices.every((at) => at < 0 || isNumeric(cells[at] ?? ''));
  });
}

function commentedRowsNote(count: number, firstLine: number): string {
  const subject =
    count === 1
      ? `The comment on line ${firstLine} looks like data, and is`
      : `${count} comments, from line ${firstLine} on, look like data, and are`;
  return `${subject} not read. A row must not start with #, % or //.`;
}

/** Reads a text table: CSV and its kin, with settings in its comments. */
export function readTable(text: string, layout: Layout, name: string): MatchFile {
  const capacity = countFilledLines(text, name);
  const notes: string[] = [];
  const shape = findTableShape(readTop(text, name), layout, name, notes);
  const { indices, scoreIndex, delimiter, decimalMark, width, firstLine, headerText } = shape;
  const plainRow = decimalMark === '.' ? new RegExp(`^[\\d.eE+${delimiter}-]+$`) : undefined;

  // The cells of a row that leaves out the optional columns at its end.
  const optional = indices.filter((at, column) => at >= 0 && layouts[layout][column].isOptional);
  const shortWidth = optional.every((at) => at >= width - optional.length) ? width - optional.length : width;

  const values = new Float64Array(capacity * indices.length);
  const scores = scoreIndex === undefined ? undefined : new Float64Array(capacity);
  /** Where each row starts and ends in the text. */
  const spans = new Uint32Array(2 * capacity);
  const found: FileSettings = { settings: {}, settingLines: {}, notes };
  let rowCount = 0;

  /** The usual row, of bare numbers, in a few steps. False, for `readAnyRow` to start again, at anything else. */
  const readPlainRow = (line: string): boolean => {
    if (!plainRow?.test(line)) return false;
    const cells = line.split(delimiter);
    if (cells.length !== width) return false;
    let sum = 0;
    for (let column = 0, at = rowCount * indices.length; column < indices.length; column++, at++) {
      values[at] = +(cells[indices[column]] || Number.NaN);
      sum += values[at];
    }
    if (scores && scoreIndex !== undefined) {
      scores[rowCount] = +(cells[scoreIndex] || Number.NaN);
      sum += scores[rowCount];
    }
    return !Number.isNaN(sum) && !(delimiter === ' ' && cells.includes(''));
  };

  const readAnyRow = ({ text: row, line }: TableRecord): void => {
    let cells = splitCells(row, delimiter);
    if (cells.length > width && filledWidth(cells) > width) throw widthError(filledWidth(cells), shape, name, line);
    // Spaces leave no trace of an empty cell, so a short row does not show which of its cells is missing.
    const isShort = delimiter === ' ' && cells.length < width && cells.length !== shortWidth;
    if (isShort && cells.some(isNumeric)) cells = [];
    const numberAt = (index: number, column: string): number => {
      const value = parseCell(cells[index] ?? '', decimalMark);
      if (value === undefined) throw cellError(cells[index], column, name, line);
      return value;
    };
    for (let column = 0; column < indices.length; column++) {
      values[rowCount * indices.length + column] = numberAt(indices[column], layoutColumns[layout][column]);
    }
    if (scores && scoreIndex !== undefined) scores[rowCount] = numberAt(scoreIndex, 'score');
  };

  const commented = { count: 0, firstLine: 0 };
  const nextRecord = createRecordReader(text, name);
  for (let record = nextRecord(); record; record = nextRecord()) {
    if (record.line < firstLine || !readPlainRow(record.text)) {
      if (isComment(record.text)) {
        readSetting(record, name, found);
        if (looksLikeRow(record.text, shape) && commented.count++ === 0) commented.firstLine = record.line;
        continue;
      }
      if (record.line < firstLine || isBlank(record.text) || record.text.trim() === headerText) continue;
      readAnyRow(record);
    }
    spans[2 * rowCount] = record.start;
    spans[2 * rowCount + 1] = record.start + record.text.length;
    rowCount++;
  }
  checkRowCount(name, rowCount);
  if (commented.count > 0) notes.push(commentedRowsNote(commented.count, commented.firstLine));

  const matches = values.subarray(0, rowCount * indices.length);
  checkNoEmptyColumn(matches, layout, name);
  const formatRows = (rows: readonly number[]): string => {
    const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
    const heading = rowCount > 0 ? text.slice(0, spans[0]) : text;
    return heading + rows.map((row) => text.slice(spans[2 * row], spans[2 * row + 1]) + lineEnd).join('');
  };
  return {
    matches,
    rowCount,
    scores: settleScores(matches, scores?.subarray(0, rowCount)),
    ...found,
    formatRows,
  };
}
