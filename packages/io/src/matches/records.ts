import { GeomError } from '@geom/core/errors.ts';
import Papa from 'papaparse';
import type { Content } from '../content.ts';
import { limits } from '../limits.ts';
import { LineFinder, LineReader } from '../lines.ts';
import { checkRowCount, inputError } from '../refusals.ts';

/** A space stands for any run of white space. The order breaks ties. */
export const delimiters = [';', '\t', ',', '|', ' '] as const;
export type Delimiter = (typeof delimiters)[number];

/** A row of a table: one line, or several where a quoted cell holds a line end. */
export interface TableRecord {
  text: string;
  line: number;
  /** Where it starts in the file's text. */
  start: number;
}

const comment = /^[\s\ufeff"]*(?:#(?!N\/A|DIV\/0!|NUM!|VALUE!|REF!|NAME\?)|%|\/\/)/;
const blank = /^[\s,;|"]*$/;

export function isComment(text: string): boolean {
  return comment.test(text);
}

/** Whether a line is empty, or holds separators alone, as a spreadsheet saves an empty row. */
export function isBlank(text: string): boolean {
  return blank.test(text);
}

/** A quote opens only at the start of a cell: the one in `5" lens` is a letter like any other. */
function endsInsideQuotes(line: string, startsInside: boolean): boolean {
  let inside = startsInside;
  for (let at = line.indexOf('"'); at >= 0; at = line.indexOf('"', at + 1)) {
    if (!inside) inside = at === 0 || ',;|\t '.includes(line[at - 1]);
    else if (line[at + 1] === '"') at++;
    else inside = false;
  }
  return inside;
}

/** Returns a function that gives the next record, and `undefined` after the last. */
export function createRecordReader(text: string, name: string): () => TableRecord | undefined {
  const lines = new LineReader(text);
  return () => {
    const first = lines.read();
    if (first === undefined) return undefined;
    const { start, lineNumber } = lines;
    if (!first.includes('"') || /^\s*#/.test(first)) return { text: first, line: lineNumber, start };
    for (let inside = endsInsideQuotes(first, false); inside; ) {
      const next = lines.read();
      if (next === undefined || lines.end - start > limits.lineLength) {
        throw inputError(name, 'a quote opens here and is never closed. Close it, or take it out.', lineNumber);
      }
      inside = endsInsideQuotes(next, true);
    }
    return { text: text.slice(start, lines.end), line: lineNumber, start };
  };
}

/**
 * No fewer than the table has rows. Refuses one that is past the limits, before any of it is parsed. Bytes, whose
 * encoding is not known yet, are refused only if they are past the limits in every encoding.
 */
export function countFilledLines(content: Content, name: string): number {
  const headingAllowance = 1000;
  // A character takes up to three bytes, and UTF-16 leaves one byte between two line ends.
  const [maxLength, emptyLength] = typeof content === 'string' ? [limits.lineLength, 0] : [3 * limits.lineLength, 1];
  const lines = new LineFinder(content);
  let count = 0;
  while (lines.advance()) {
    const length = lines.end - lines.start;
    if (length > maxLength) {
      const cause = `the line is longer than the limit of ${limits.lineLength} characters`;
      throw new GeomError('limit-exceeded', `${name}, line ${lines.lineNumber}: ${cause}. Write one match a line.`);
    }
    if (length > emptyLength) count++;
    // Blank lines take time too.
    if (lines.lineNumber > limits.rows) checkRowCount(name, Math.max(count, lines.lineNumber / 4) - headingAllowance);
  }
  return count;
}

/** The cells of a record, unquoted and not trimmed. */
export function splitCells(text: string, delimiter: Delimiter): string[] {
  if (!text.includes('"')) return delimiter === ' ' ? text.trim().split(/\s+/) : text.split(delimiter);
  // A CSV parser sees a quote only straight after a delimiter, and people pad their cells.
  const tight = delimiter === ' ' ? text.trim().replace(/\s+/g, ' ') : text.replace(/(^|[,;|\t]) +"/g, '$1"').trimEnd();
  return Papa.parse<string[]>(tight, { delimiter, newline: '\n' }).data[0] ?? [];
}

/** How many cells there are, less the empty ones and a comment at the end. */
export function filledWidth(cells: readonly string[]): number {
  const commentAt = cells.findIndex((cell) => /^\s*#(\s|$)/.test(cell));
  return cells.slice(0, commentAt > 0 ? commentAt : undefined).findLastIndex((cell) => cell.trim() !== '') + 1;
}
