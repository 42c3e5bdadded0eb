import { type Layout, layoutColumns, layouts } from '@geom/problems/catalogue.ts';
import { inputError, quote } from '../refusals.ts';
import { type Columns, findColumns, fullerLayout, missingColumns, namedCount, namedLayout } from './column-names.ts';
import type { TableRecord } from './records.ts';
import { problemsFor, wrongLayoutMessage } from './unnamed-columns.ts';

export interface Header {
  record: TableRecord;
  names: string[];
}

/** The first rows of a table, as cells. */
type Sample = readonly (readonly string[])[];

/** Names of columns that say where a point is, which image or camera saw it, or how far a match is to be trusted. */
const mayMatter =
  /^(?:[hwz]|depth|cam(?:era)?(?:id|index)?|(?:image|img|frame|pair|view)(?:id|index|name)?|weights?|sigma[uvxyz]?|m?conf(?:idence)?|(?:is)?(?:inlier|outlier|valid)|mask|enabled?)\d?$/;

/** Where the header has the third coordinates of two homogeneous pixels, as in x1,y1,z1,x2,y2,z2 with each z at 1. */
function homogeneousColumns({ names }: Header, rows: Sample): number[] {
  const isOne = (at: number): boolean =>
    rows.every((cells) => /^\s*(?:1(?:[.,]0*)?(?:e\+?0+)?)?\s*$/i.test(cells[at] ?? ''));
  const ones = names.flatMap((name, at) => (/^[zw]\d$/.test(name) && isOne(at) ? [at] : []));
  return ones.length === 2 && rows.length > 0 ? ones : [];
}

/** The layout that a complete header is meant to have. That may be a fuller one, of which it misnames a column. */
export function meantLayout(header: Header, rows: Sample): Layout | undefined {
  const { names, record } = header;
  const named = namedLayout(names);
  if (!named) return undefined;
  const ones = homogeneousColumns(header, rows);
  // Capitals mark 3D points, which may well lie in the plane Z = 1.
  if (ones.length > 0 && !/Z\d/.test(record.text)) return namedLayout(names.filter((_, at) => !ones.includes(at)));
  const fuller = fullerLayout(names, named);
  if (!fuller) return named;
  const changesMeaning = layouts[named].some(({ name, role }) =>
    layouts[fuller].some((other) => other.name.toLowerCase() === name.toLowerCase() && other.role !== role),
  );
  const candidates = names.filter((name) => !/^(?:|scores?|id|index|name|label)$/.test(name));
  return changesMeaning && candidates.length >= layouts[fuller].length ? fuller : named;
}

/** Names the columns that are not read and could change the result. Only capitals tell a 3D point from a pixel. */
function noteUnusedColumns(header: Header, rows: Sample, layout: Layout, read: Columns, name: string): string[] {
  const { record, names } = header;
  const ones = homogeneousColumns(header, rows);
  const fuller = fullerLayout(names, layout);
  const missing = fuller ? missingColumns(names, fuller) : [];
  const words = record.text.split(/\W+/);
  const isOtherKind = (column: string): boolean => words.includes(column) && !layoutColumns[layout].includes(column);
  if (fuller && layoutColumns[fuller].every(isOtherKind)) {
    throw inputError(name, wrongLayoutMessage(fuller, layout), record.line);
  }
  const notes =
    ones.length > 0 ? [`The points are homogeneous: ${ones.map((at) => names[at]).join(' and ')} are 1.`] : [];
  const unused = names.filter((_, at) => !read.indices.includes(at) && !ones.includes(at));
  const ofFuller = fuller ? layoutColumns[fuller].filter((column) => unused.includes(column.toLowerCase())) : [];
  if (fuller && ofFuller.length > 0) {
    const lack = missing.length > 0 ? `, for which there is no column ${missing.join(', ')}` : '';
    notes.push(`The problem does not use ${ofFuller.join(', ')}. One that does is ${problemsFor(fuller)}${lack}.`);
  }
  const others = unused.filter(
    (column) => mayMatter.test(column) && !ofFuller.some((own) => own.toLowerCase() === column),
  );
  if (others.length > 0) {
    const listed = others.slice(0, 8).join(', ');
    notes.push(others.length > 1 ? `The columns ${listed} are not used.` : `The column ${listed} is not used.`);
  }
  return notes;
}

export function namedColumns(header: Header, rows: Sample, layout: Layout, name: string, notes: string[]): Columns {
  const { record, names } = header;
  const columns = findColumns(names, layout);
  if (!columns) {
    const other = namedLayout(names);
    const isMisnamed = other && namedCount(names, layout) > layouts[other].length;
    if (other && !isMisnamed) throw inputError(name, wrongLayoutMessage(other, layout), record.line);
    const cause = `the header ${quote(record.text.trim())} has no column ${missingColumns(names, layout).join(', ')}`;
    throw inputError(name, `${cause}. Name the columns ${layoutColumns[layout].join(',')}, in any order.`, record.line);
  }
  const repeated = [...columns.indices, columns.scoreIndex ?? -1].find((at) => names.lastIndexOf(names[at]) !== at);
  if (repeated !== undefined) {
    throw inputError(name, `the header has two columns named ${names[repeated]}. Rename one.`, record.line);
  }
  notes.push(...noteUnusedColumns(header, rows, layout, columns, name));
  return columns;
}
