import { indices, singles } from '@geom/core/pooled-arrays.ts';
import type { MatchList } from '@geom/runtime/match-list.ts';
import { TUNING } from '../tuning.ts';

/** The grid is laid four times, shifted by these parts of a cell in x1, y1, x2 and y2, so that its lines do not matter. */
const SHIFTS = [0, 0, 0, 0, 0.25, 0.75, 0.5, 0.25, 0.5, 0.5, 0.25, 0.5, 0.75, 0.25, 0.75, 0.75];
/** Cells are numbered modulo this many in each direction: a few times the width of the data. */
const sideFor = (count: number): number => (count > 2000 ? 64 : count > 400 ? 32 : 16);

/** The rows' x1, y1, x2, y2, in cells. `starts` are the columns of x1 and x2. */
function gridCoordinates({ values, width }: MatchList, rows: Uint32Array, starts: readonly number[]): Float32Array {
  const count = rows.length;
  const coordinates = singles(4 * count);
  starts.forEach((start, image) => {
    let [sumX, sumY, squares] = [0, 0, 0];
    for (let i = 0; i < count; i++) {
      sumX += values[rows[i] * width + start];
      sumY += values[rows[i] * width + start + 1];
    }
    const [meanX, meanY] = [sumX / count, sumY / count];
    for (let i = 0; i < count; i++) {
      squares += (values[rows[i] * width + start] - meanX) ** 2 + (values[rows[i] * width + start + 1] - meanY) ** 2;
    }
    // Points spread evenly over a square of side s have variances that sum to s²/6.
    const scale = Math.sqrt(count / TUNING.weights.rowsPerCell / ((6 * squares) / count));
    for (let i = 0; i < count; i++) {
      coordinates[4 * i + 2 * image] = (values[rows[i] * width + start] - meanX) * scale + 256;
      coordinates[4 * i + 2 * image + 1] = (values[rows[i] * width + start + 1] - meanY) * scale + 256;
    }
  });
  return coordinates;
}

/** Each row's cell in the first image, and the hash of its pair of cells. */
function placeRows(
  coordinates: Float32Array,
  [a, b, c, d]: number[],
  dropped: number,
  cells: Uint32Array,
  pairs: Uint32Array,
): void {
  const side = sideFor(cells.length);
  for (let row = 0, at = 0; row < cells.length; row++, at += 4) {
    const first = ((coordinates[at] + a) & (side - 1)) * side + ((coordinates[at + 1] + b) & (side - 1));
    const second = ((coordinates[at + 2] + c) & (side - 1)) * side + ((coordinates[at + 3] + d) & (side - 1));
    cells[row] = first;
    pairs[row] = Math.imul(first * side * side + second, 0x9e3779b1) >>> dropped;
  }
}

/** Without a branch, which random data would mispredict. */
const positivePart = (value: number): number => 0.5 * (value + Math.abs(value));

/** A row, with those that share its points, is not its own neighbour. */
function addOthers(totals: Float32Array, tally: Float32Array, places: Uint32Array): void {
  for (let row = 0; row < totals.length; row++) totals[row] += positivePart(tally[places[row]] - 1);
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
  const coordinates = gridCoordinates(list, rows, starts);
  const bits = 35 - Math.clz32(count);
  const [inCell, mostInPair, inPair] = [singles(sideFor(count) ** 2), singles(sideFor(count) ** 2), singles(1 << bits)];
  const [cells, pairs] = [indices(count), indices(count)];
  const [all, agreeing, leading] = [count, count, count].map((size) => singles(size));
  for (let grid = 0; grid < SHIFTS.length; grid += 4) {
    for (const tally of [inCell, mostInPair, inPair]) tally.fill(0);
    placeRows(coordinates, SHIFTS.slice(grid), 32 - bits, cells, pairs);
    for (let row = 0; row < count; row++) {
      inCell[cells[row]] += shares[row];
      inPair[pairs[row]] += shares[row];
      mostInPair[cells[row]] += positivePart(inPair[pairs[row]] - mostInPair[cells[row]]);
    }
    addOthers(all, inCell, cells);
    addOthers(agreeing, inPair, pairs);
    addOthers(leading, mostInPair, cells);
  }
  return { all, agreeing, leading };
}
