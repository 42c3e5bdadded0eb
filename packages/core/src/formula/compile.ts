import { FunctionWriter } from './function-writer.ts';
import { tilesOf } from './product-tiles.ts';
import { type ColumnPair, type Formula, type Program, type Tape, toTape } from './routine.ts';
import { ARGUMENT, arithmetic, encodeModule, op, type WasmFunction } from './wasm-encoding.ts';

const { out: OUT, rows: ROWS, blocks: BLOCKS, rowsOut: ROWS_OUT, cursor: CURSOR } = ARGUMENT;

/** Adds up the lanes of the local `total`, and writes that to entry `index` of `out`. */
function writeTotal(writer: FunctionWriter, total: number, index: number, single: boolean): void {
  const value = op.get(total);
  writer.write(op.get(OUT), value, value, value, op.swapHalves(), arithmetic('add', single));
  if (single) writer.write(op.set(total), value, op.laneAsDouble(1, true), value);
  writer.write(op.laneAsDouble(0, single), single ? op.addDoubles() : [], op.storeDouble(8 * index));
}

/** For each instruction, its places among `outputs`. */
function placesIn(outputs: readonly number[]): (position: number) => readonly number[] {
  const places = new Map<number, number[]>();
  for (const [i, position] of outputs.entries()) places.set(position, [...(places.get(position) ?? []), i]);
  return (position) => places.get(position) ?? [];
}

function writeRowLoop(writer: FunctionWriter, tape: Tape, { single = false, columns = 0, products }: Formula): void {
  const { instructions, results, sums, rowResults } = tape;
  const read = instructions.flatMap(({ varies, operands }) => (varies ? operands : [])).concat(sums, rowResults);
  for (const position of new Set(read)) if (!instructions[position].varies) writer.pin(position, single);

  const [inSums, inRowResults] = [placesIn(sums), placesIn(products ? rowResults : [])];
  const totals = sums.map(() => writer.freshLocal());
  writer.write(op.get(ROWS_OUT), op.set(CURSOR), op.beginLoop(BLOCKS));
  instructions.forEach(({ varies }, position) => {
    if (varies) writer.compute(position, single);
    // Adding each summand as soon as it exists keeps few values alive.
    for (const i of inSums(position)) {
      writer.push(position, single);
      writer.write(op.get(totals[i]), arithmetic('add', single), op.set(totals[i]));
    }
    for (const i of inRowResults(position)) {
      writer.write(op.get(CURSOR));
      writer.push(position, single);
      writer.write(op.storeVector(16 * i));
    }
  });
  if (!products) {
    // Every value is on the stack before the first store, since the table written may be the one read.
    for (const position of rowResults) {
      writer.write(op.get(CURSOR));
      writer.push(position, single);
    }
    for (let i = rowResults.length - 1; i >= 0; i--) writer.write(op.storeVector(16 * i));
  }
  writer.write(op.advance(ROWS, 16 * columns), op.advance(CURSOR, 16 * rowResults.length), op.endLoop());
  for (const [i, total] of totals.entries()) writeTotal(writer, total, results.length + i, single);
}

/** One loop over the written table for each tile of the products. */
function writeProducts(writer: FunctionWriter, tape: Tape, products: readonly ColumnPair[], single: boolean): void {
  for (const tile of tilesOf(products)) {
    const totals = tile.map(() => writer.freshLocal());
    const columns = new Map(tile.flatMap((place) => products[place]).map((column) => [column, 0]));
    writer.write(op.get(ROWS_OUT), op.set(CURSOR), op.beginLoop(BLOCKS));
    for (const column of columns.keys()) {
      const local = writer.freshLocal();
      columns.set(column, local);
      writer.write(op.get(CURSOR), op.loadVector(16 * column), op.set(local));
    }
    for (const [i, place] of tile.entries()) {
      writer.write(...products[place].map((column) => op.get(columns.get(column) as number)));
      writer.write(arithmetic('mul', single), op.get(totals[i]), arithmetic('add', single), op.set(totals[i]));
    }
    writer.write(op.advance(CURSOR, 16 * tape.rowResults.length), op.endLoop());
    for (const [i, place] of tile.entries())
      writeTotal(writer, totals[i], tape.results.length + tape.sums.length + place, single);
  }
}

function compileFormula(name: string, formula: Formula): WasmFunction {
  const { columns, pickedColumns, products, single = false } = formula;
  const tape = toTape(formula);
  const writer = new FunctionWriter(tape, pickedColumns);
  const inResults = placesIn(tape.results);
  const both = pickedColumns ? writer.freshLocal() : 0;
  tape.instructions.forEach(({ varies }, position) => {
    if (!varies) writer.compute(position, false);
    for (const i of inResults(position)) {
      writer.write(op.get(OUT));
      writer.push(position, false);
      writer.write(pickedColumns ? op.tee(both) : [], op.storeLane(8 * i, 0));
      if (pickedColumns) writer.write(op.get(ROWS_OUT), op.get(both), op.storeLane(8 * i, 1));
    }
  });
  if (columns) writeRowLoop(writer, tape, formula);
  if (products) writeProducts(writer, tape, products, single);
  return { name, localCount: writer.localCount, code: writer.code };
}

/** A WebAssembly SIMD module that exports one `Routine` for each formula. `out` must not overlap the arguments, and the first 16 bytes of memory are overwritten. */
export function compileProgram(program: Program): Uint8Array<ArrayBuffer> {
  return encodeModule(Object.entries(program).map(([name, trace]) => compileFormula(name, trace())));
}
