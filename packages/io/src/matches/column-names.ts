import { type ColumnInfo, type Layout, layoutColumns, layouts } from '@geom/problems/catalogue.ts';

/** Where in a row each of the layout's columns stands, and the score if there is one. */
export interface Columns {
  indices: number[];
  scoreIndex?: number;
}

/** The names under which a layout is known, in lower case: its own, with its views counted from 0, and with u, v for x, y. */
function spellingsOf(columns: readonly ColumnInfo[]): string[][] {
  const own = columns.map(({ name }) => name.toLowerCase());
  const withUv = own.map((name, at) =>
    columns[at].role === 'pixel' ? name.replace(/^x/, 'u').replace(/^y/, 'v') : name,
  );
  const fromZero = (names: string[]): string[] =>
    names.map((name) => name.replace(/\d$/, (view) => `${Number(view) - 1}`));
  return own.every((name) => /[12]$/.test(name)) ? [own, fromZero(own), withUv, fromZero(withUv)] : [own];
}

const widestFirst = (Object.keys(layouts) as Layout[]).sort((a, b) => layouts[b].length - layouts[a].length);
const spellings = Object.fromEntries(widestFirst.map((layout) => [layout, spellingsOf(layouts[layout])]));

/** A name without its padding, its unit, or the `.1` that pandas adds to a repeated one. The letter case stays. */
function bareName(cell: string): string {
  return cell.replace(/[([][^()[\]]*[)\]]\s*$|\.\d\s*$/, '').replace(/[\s\ufeff\u200b_'"-]/g, '');
}

function indicesOf(names: readonly string[], wanted: string): number[] {
  return names.flatMap((name, index) => (name === wanted ? [index] : []));
}

/**
 * Lower-case names, with the image's pair in `x,y,X,Y,Z` renamed `u,v`. The letter case tells the pairs apart. Where
 * it is lost, the world's pair is the one just before `z`.
 */
export function canonicalNames(cells: readonly string[]): string[] {
  const cased = cells.map(bareName);
  const names = cased.map((name) => name.toLowerCase());
  const xs = indicesOf(names, 'x');
  const ys = indicesOf(names, 'y');
  const z = names.indexOf('z');
  if (names.includes('u') || xs.length !== 2 || ys.length !== 2 || z < 0) return names;

  const byCase = ['x', 'y', 'X', 'Y', 'Z'].every((name) => cased.includes(name));
  if (!byCase && !(xs.includes(z - 2) && ys.includes(z - 1))) return names;
  names[byCase ? cased.indexOf('x') : xs[xs[0] === z - 2 ? 1 : 0]] = 'u';
  names[byCase ? cased.indexOf('y') : ys[ys[0] === z - 1 ? 1 : 0]] = 'v';
  return names;
}

/**
 * The layout's columns among canonical names, or `undefined` if one is missing. The first complete spelling wins.
 * The optional columns may be missing all together, and then stand at −1.
 */
export function findColumns(names: readonly string[], layout: Layout): Columns | undefined {
  const isComplete = (wanted: string[]): boolean => {
    const missing = layouts[layout].filter((_, at) => !names.includes(wanted[at]));
    return (
      missing.length === 0 ||
      layouts[layout].every((column) => missing.includes(column) === (column.isOptional ?? false))
    );
  };
  const spelling = spellings[layout].find(isComplete);
  if (!spelling) return undefined;
  const scoreIndex = names.findIndex((name) => name === 'score' || name === 'scores');
  return { indices: spelling.map((name) => names.indexOf(name)), scoreIndex: scoreIndex < 0 ? undefined : scoreIndex };
}

/** The fullest layout whose columns are all named. */
export function namedLayout(names: readonly string[]): Layout | undefined {
  return widestFirst.find((layout) => findColumns(names, layout)?.indices.includes(-1) === false);
}

/** The layout's columns that the header lacks, in the spelling that it comes nearest to. */
export function missingColumns(names: readonly string[], layout: Layout): string[] {
  const hasImagePair = ['x', 'y'].every((name) => indicesOf(names, name).length === 2) && !names.includes('z');
  const present = hasImagePair ? [...names, 'u', 'v'] : names;
  return [layoutColumns[layout], ...spellings[layout].slice(1)]
    .map((spelling) => spelling.filter((column) => !present.includes(column.toLowerCase())))
    .reduce((fewest, missing) => (missing.length < fewest.length ? missing : fewest));
}

/** How many of the layout's columns the header names. */
export function namedCount(names: readonly string[], layout: Layout): number {
  return layouts[layout].length - missingColumns(names, layout).length;
}

/** The layout that a header with a missing or misnamed column comes nearest to, if it names most of one. */
export function nearestLayout(names: readonly string[], among: readonly Layout[] = widestFirst): Layout | undefined {
  const margin = (layout: Layout): number => namedCount(names, layout) - missingColumns(names, layout).length;
  return among.filter((layout) => margin(layout) > 0).sort((a, b) => margin(b) - margin(a))[0];
}

/** A layout of which the header names more columns than `layout` has, though it may not name them all. */
export function fullerLayout(names: readonly string[], layout: Layout): Layout | undefined {
  return nearestLayout(
    names,
    widestFirst.filter((other) => namedCount(names, other) > layouts[layout].length),
  );
}

/** Whether a canonical name is one that people give to a coordinate: `x1`, `ya`, `left_x`, `du`. */
export function isCoordinateName(name: string): boolean {
  if (widestFirst.some((layout) => spellings[layout][0].includes(name))) return true;
  return /^(?:d?[xyzuv][\dablr']?|(?:src|dst|left|right|[ablr]|(?:p|pt|kp|img?)\d)[xy]|(?:row|col)\d?)$/.test(name);
}

/** Whether the names only number the columns, as pandas (`0,1,2`), MATLAB (`Var1`) and R (`V1`) do by default. */
export function isNumbering(names: readonly string[]): boolean {
  const numbered = names[0] === '' ? names.slice(1) : names;
  const prefix = /^(?:var|v|col|column|field)(?=1$)/.exec(numbered[0] ?? '')?.[0];
  return numbered.length >= 4 && numbered.every((name, at) => name === (prefix ? `${prefix}${at + 1}` : `${at}`));
}
