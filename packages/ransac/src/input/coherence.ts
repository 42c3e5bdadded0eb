import { indices, singles } from '@geom/core/pooled-arrays.ts';
import type { MatchList } from '@geom/runtime/match-list.ts';
import { TUNING } from '../tuning.ts';

/** The grid is laid four times, shifted by these parts of a cell in x1, y1, x2 and y2, so that its lines do not matter. */
const SHIFTS = [
  [0, 0, 0, 0],
  [0.25, 0.75, 0.5, 0.25],
  [0.5, 0.5, 0.25, 0.5],
  [0.75, 0.25, 0.75, 0.75],
].map((shift) => Float64Array.from(shift));
/** Cells are numbered modulo this many in each direction: a few times the width of the data. */
const sideFor = (count: number): number => (count > 2000 ? 64 : count > 400 ? 32 : 16);

/** Writes the x and y of one image, which start at the column `start`, to places `at` and `at + 1` of each row's four, in cells. */
function writeCoordinates(
  { values, width }: MatchList,
  rows: Uint32Array,
  start: number,
  out: Float32Array,
  at: number,
): void {
  const count = rows.length;
  const [x0, y0] = [values[rows[0] * width + start], values[rows[0] * width + start + 1]];
  let sumX = 0;
  let sumY = 0;
  let squares = 0;
  for (let i = 0; i < count; i++) {
    const x = values[rows[i] * width + start] - x0;
    const y = values[rows[i] * width + start + 1] - y0;
    out[4 * i + at] = x;
    out[4 * i + at + 1] = y;
    sumX += x;
    sumY += y;
    squares += x * x + y * y;
  }
  const variance = (squares - (sumX * sumX + sumY * sumY) / count) / count;
  // Points spread evenly over a square of side s have variances that sum to s²/6.
  rescale(out, at, sumX / count, sumY / count, Math.sqrt(count / TUNING.weights.rowsPerCell / (6 * variance)));
}

function rescale(coordinates: Float32Array, first: number, meanX: number, meanY: number, scale: number): void {
  for (let at = first; at < coordinates.length; at += 4) {
    coordinates[at] = (coordinates[at] - meanX) * scale + 256;
    coordinates[at + 1] = (coordinates[at + 1] - meanY) * scale + 256;
  }
}

/** Each row's cell in the first image, and the hash of its pair of cells. */
function placeRows(coordinates: Float32Array, shift: Float64Array, dropped: number, { cells, pairs }: Grid): void {
  const [a, b, c, d] = [shift[0], shift[1], shift[2], shift[3]];
  const side = sideFor(cells.length);
  for (let row = 0, at = 0; row < cells.length; row++, at += 4) {
    const first = ((coordinates[at] + a) & (side - 1)) * side + ((coordinates[at + 1] + b) & (side - 1));
    const second = ((coordinates[at + 2] + c) & (side - 1)) * side + ((coordinates[at + 3] + d) & (side - 1));
    cells[row] = first;
    pairs[row] = Math.imul(first * side * side + second, 0x9e3779b1) >>> dropped;
  }
}

/** Without a branch, which random data would mispredict. */
export const positivePart = (value: number): number => 0.5 * (value + Math.abs(value));

/** One grid: each row's cell and pair of cells, and the shares in each cell, in each pair, and in each cell's fullest pair. */
interface Grid {
  readonly cells: Uint32Array;
  readonly pairs: Uint32Array;
  readonly inCell: Float32Array;
  readonly inPair: Float32Array;
  readonly mostInPair: Float32Array;
}

function tally({ cells, pairs, inCell, inPair, mostInPair }: Grid, shares: Float64Array): void {
  for (let row = 0; row < cells.length; row++) {
    const cell = cells[row];
    const ofPair = inPair[pairs[row]] + shares[row];
    inCell[cell] += shares[row];
    inPair[pairs[row]] = ofPair;
    mostInPair[cell] += positivePart(ofPair - mostInPair[cell]);
  }
}

/** A row, with those that share its points, is not its own neighbour. */
function addOthers(
  { all, agreeing, leading }: Neighbourhoods,
  { cells, pairs, inCell, inPair, mostInPair }: Grid,
): void {
  for (let row = 0; row < cells.length; row++) {
    all[row] += positivePart(inCell[cells[row]] - 1);
    agreeing[row] += positivePart(inPair[pairs[row]] - 1);
    leading[row] += positivePart(mostInPair[cells[row]] - 1);
  }
}

/** Summed over the grids, for each row: its neighbours in the first image, and how they move. */
export interface Neighbourhoods {
  /** Rows in its cell. */
  readonly all: Float32Array;
  /** Those that go to the same cell of the second image as it does. */
  readonly agreeing: Float32Array;
  /** Those in the largest group that goes to one cell. */
  readonly leading: Float32Array;
}

/** Right matches move with their surroundings. Wrong ones do not, nor do those that jump along a row of windows. */
export function neighbourhoodsOf(
  list: MatchList,
  rows: Uint32Array,
  starts: readonly number[],
  shares: Float64Array,
): Neighbourhoods {
  const count = rows.length;
  const coordinates = singles(4 * count);
  for (let image = 0; image < 2; image++) writeCoordinates(list, rows, starts[image], coordinates, 2 * image);
  const bits = 35 - Math.clz32(count);
  const cellCount = sideFor(count) ** 2;
  const grid: Grid = {
    cells: indices(count),
    pairs: indices(count),
    inCell: singles(cellCount),
    inPair: singles(1 << bits),
    mostInPair: singles(cellCount),
  };
  const near = { all: singles(count), agreeing: singles(count), leading: singles(count) };
  for (const shift of SHIFTS) {
    grid.inCell.fill(0);
    grid.inPair.fill(0);
    grid.mostInPair.fill(0);
    placeRows(coordinates, shift, 32 - bits, grid);
    tally(grid, shares);
    addOthers(near, grid);
  }
  return near;
}
