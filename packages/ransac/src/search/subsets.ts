/** Minimal samples without replacement, in an order that spreads them over the rows. */

export function choose(n: number, k: number): number {
  let count = 1;
  for (let i = 0; i < k; i++) count = (count * (n - i)) / (i + 1);
  return Math.max(0, Math.round(count));
}

const greatestDivisor = (a: number, b: number): number => (b === 0 ? a : greatestDivisor(b, a % b));
const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;

/** Steps through the subsets' ranks by the golden share of their number, which visits each once. */
export class Subsets {
  readonly count: number;
  /** The draws that visit each subset in each of its turns. */
  readonly draws: number;
  private readonly rowCount: number;
  private readonly stride: number;
  private rank: number;

  constructor(rowCount: number, size: number, seed: number, turns = 1) {
    this.rowCount = rowCount;
    this.count = choose(rowCount, size);
    this.draws = this.count * turns;
    let stride = Math.ceil(GOLDEN_SHARE * this.count);
    while (greatestDivisor(this.count, stride) !== 1) stride++;
    this.stride = stride;
    this.rank = Math.floor(((Math.abs(seed) * Math.SQRT2) % 1) * this.count);
  }

  /** Fills `sample` with the next subset, its rows shifted round by `turn` places. */
  next(sample: Uint32Array, turn: number): void {
    const { length } = sample;
    // The combinatorial number system: rank = Σ C(row, place), with the rows falling.
    let [rest, row, below] = [this.rank, this.rowCount, this.count];
    for (let place = length; place > 0; place--) {
      for (; below > rest; row--) below = Math.round((below * (row - place)) / row);
      sample[(place + turn) % length] = row;
      rest -= below;
      below = row > 0 ? Math.round((below * place) / row) : 0;
      row--;
    }
    this.rank = (this.rank + this.stride) % this.count;
  }
}
