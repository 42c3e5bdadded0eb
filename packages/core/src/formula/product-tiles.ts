/** Sums of products of a table's columns are split among loops so small that each runs in the processor's registers. */
import type { ColumnPair } from './routine.ts';

/** A tile needs one for each of its sums and for each column that it reads. x86 has 16, and the engine keeps some. */
const REGISTERS = 14;

/** For each tile, the places of its products in `products`. It takes next whichever needs the fewest new columns. */
export function tilesOf(products: readonly ColumnPair[]): number[][] {
  const left = new Set(products.keys());
  const tiles: number[][] = [];
  while (left.size > 0) {
    const [tile, columns]: [number[], Set<number>] = [[], new Set()];
    const costOf = (place: number): number => new Set(products[place].filter((column) => !columns.has(column))).size;
    while (left.size > 0) {
      const next = [...left].reduce((best, place) => (costOf(place) < costOf(best) ? place : best));
      if (tile.length + 1 + columns.size + costOf(next) > REGISTERS) break;
      left.delete(next);
      tile.push(next);
      for (const column of products[next]) columns.add(column);
    }
    tiles.push(tile);
  }
  return tiles;
}
