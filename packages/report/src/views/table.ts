import { element, formatNumber } from './dom.ts';

export interface Column<Row> {
  heading: string;
  /** What the column sorts by. A row without a value sorts last, either way. */
  value(row: Row): string | number | null | undefined;
  /** What the cell shows, if not the value. */
  text?(row: Row): string;
  /** Whether the text may be long, and wraps. */
  isLong?: boolean;
}

const pageSize = 200;

/** A table that sorts by a click on a heading. It leaves out empty columns, and shows many rows a page at a time. */
export function sortableTable<Row>(rows: Row[], allColumns: Column<Row>[], firstSortBy?: Column<Row>): HTMLElement {
  const columns = allColumns.filter((column) => rows.some((row) => (column.value(row) ?? '') !== ''));
  const classes = columns.map((column) =>
    rows.some((row) => typeof column.value(row) === 'number') ? 'number' : column.isLong ? 'long' : '',
  );
  const sorted = [...rows];
  const body = element('tbody', '');
  const more = element('button', 'more');

  const showMore = (): void => {
    for (const row of sorted.slice(body.rows.length, body.rows.length + pageSize)) {
      body.append(element('tr', '', ...columns.map((column, at) => element('td', classes[at], cellText(column, row)))));
    }
    more.hidden = body.rows.length === rows.length;
    more.textContent = `Show more (${formatNumber(body.rows.length)} of ${formatNumber(rows.length)} shown)`;
  };
  const sortBy = (column: Column<Row>, order: 'ascending' | 'descending'): void => {
    headings.forEach((heading, at) => {
      heading.ariaSort = columns[at] === column ? order : null;
    });
    sorted.sort((a, b) => compare(column.value(a), column.value(b), order === 'ascending' ? 1 : -1));
    body.replaceChildren();
    showMore();
  };
  const headings: HTMLElement[] = columns.map((column, at) => {
    const button = element('button', '', column.heading);
    button.onclick = () => sortBy(column, headings[at].ariaSort === 'ascending' ? 'descending' : 'ascending');
    return element('th', classes[at], button);
  });

  more.onclick = showMore;
  if (firstSortBy) sortBy(firstSortBy, 'descending');
  else showMore();
  const table = element('table', 'sortable', element('thead', '', element('tr', '', ...headings)), body);
  return element('div', '', element('div', 'scroll', table), more);
}

function cellText<Row>(column: Column<Row>, row: Row): string {
  const value = column.text?.(row) ?? column.value(row) ?? '';
  return typeof value === 'number' ? formatNumber(value) : value;
}

function compare(a: string | number | null | undefined, b: typeof a, sign: number): number {
  if (a === b) return 0;
  if (a == null || b == null) return Number(a == null) - Number(b == null);
  if (typeof a === 'number' && typeof b === 'number') return sign * (a < b ? -1 : 1);
  return sign * String(a).localeCompare(String(b), 'en', { numeric: true });
}
