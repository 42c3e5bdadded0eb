import type { Delimiter } from './records.ts';

/** `unclear` where the table does not show whether 1,234 or 1.234 is near one or over a thousand. */
export type DecimalMark = '.' | ',' | 'unclear';

const plain = /^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?\s*$/i;
/** How Python, R, MATLAB, C and spreadsheets spell a number that is missing or not finite. */
const missing =
  /^(?:|[+-]?(?:nan(?:\(\w*\))?|inf(?:inity)?|∞|1\.#(?:inf|ind|qnan)\d*)|na|<na>|#?n\/a|null|none|missing|--?|#(?:div\/0|num|value|ref)!|#name\?)$/i;
/** One mark with three digits after it: a decimal mark, or a thousands separator. */
const twoFaced = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const grouped = /^([+-]?[1-9]\d{0,2}([.,'’ \u00a0\u202f])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?$/;

/** The cell's number, NaN for one that is missing or not finite, and `undefined` for anything else. */
export function parseCell(cell: string, mark: DecimalMark): number | undefined {
  if (mark === '.' && plain.test(cell)) return Number(cell);

  const text = cell.trim().replace(/^[−–]/, '-');
  if (missing.test(text)) return Number.NaN;
  if (twoFaced.test(text)) return text.includes(mark) ? Number(text.replace(',', '.')) : undefined;
  // Fortran writes its exponent with a D.
  const respelt = text.replace(',', '.').replace(/d(?=[+-]\d+$)/i, 'e');
  if (plain.test(respelt)) return Number(respelt);
  const groups = grouped.exec(text);
  return groups ? Number(`${groups[1].replaceAll(groups[2], '')}.${groups[3] ?? ''}`) : undefined;
}

/** Whether the cell is a finite number under some decimal mark. */
export function isNumeric(cell: string): boolean {
  return Number.isFinite(parseCell(cell, '.') ?? parseCell(cell, ','));
}

export function isMissing(cell: string): boolean {
  return missing.test(cell.trim());
}

/** The decimal mark of a table, judged by a sample of its numeric cells. */
export function findDecimalMark(sample: readonly string[], delimiter: Delimiter): DecimalMark {
  if (delimiter !== ';' && !sample.some((cell) => cell.includes(','))) return '.';
  const cells = sample.map((cell) => cell.trim()).filter(isNumeric);
  const telling = cells.filter((cell) => !twoFaced.test(cell)).flatMap((cell) => /[.,](?=[^.,]*$)/.exec(cell) ?? []);
  if (telling.length > 0) return telling.filter((mark) => mark === ',').length > telling.length / 2 ? ',' : '.';

  const marked = cells.filter((cell) => twoFaced.test(cell));
  if (marked.length === 0) return delimiter === ';' ? ',' : '.';
  // 1,021 beside 388 reads best as whole pixels with a thousands separator; beside 388,000 it cannot.
  const mayBeThousands = cells.some((cell) => /^\d{3}$/.test(cell)) && !marked.some((cell) => /\d{3}[.,]/.test(cell));
  if (mayBeThousands) return 'unclear';
  return marked[0].includes(',') ? ',' : '.';
}
