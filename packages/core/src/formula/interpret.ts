import { type Formula, type Instruction, type Routine, toTape } from './routine.ts';

/** The memory that routines work on. The views are replaced when it grows. */
export interface Views {
  readonly f64: Float64Array;
  readonly f32: Float32Array;
  readonly i32: Int32Array;
}

/** Rows go through each instruction this many at a time, which spreads the cost of choosing the operation. */
const BATCH = 32;

function execute({ operation, operands }: Instruction, target: Float64Array, values: Float64Array[], n: number): void {
  const a = values[operands[0]];
  const b = operands.length > 1 ? values[operands[1]] : a;
  if (operation === 'mul') for (let i = 0; i < n; i++) target[i] = a[i] * b[i];
  else if (operation === 'add') for (let i = 0; i < n; i++) target[i] = a[i] + b[i];
  else if (operation === 'sub') for (let i = 0; i < n; i++) target[i] = a[i] - b[i];
  else if (operation === 'div') for (let i = 0; i < n; i++) target[i] = a[i] / b[i];
  else if (operation === 'neg') for (let i = 0; i < n; i++) target[i] = -a[i];
  else if (operation === 'abs') for (let i = 0; i < n; i++) target[i] = Math.abs(a[i]);
  else if (operation === 'sqrt') for (let i = 0; i < n; i++) target[i] = Math.sqrt(a[i]);
  else if (operation === 'min') for (let i = 0; i < n; i++) target[i] = (b[i] < a[i] ? b : a)[i];
  else if (operation === 'max') for (let i = 0; i < n; i++) target[i] = (a[i] < b[i] ? b : a)[i];
  else if (operation === 'less') for (let i = 0; i < n; i++) target[i] = a[i] < b[i] ? 1 : 0;
  else if (operation === 'and') for (let i = 0; i < n; i++) target[i] = a[i] && b[i];
  else if (operation === 'or') for (let i = 0; i < n; i++) target[i] = a[i] || b[i];
  else for (let i = 0, condition = values[operands[2]]; i < n; i++) target[i] = condition[i] ? a[i] : b[i];
}

/** Runs a formula in plain JavaScript, with no `eval`, on the same memory layout as its compiled form. */
export function interpret(formula: Formula, memory: Views): Routine {
  const { instructions, results, sums, rowResults } = toTape(formula);
  const { single = false, columns = 0, pickedColumns = 0, products = [] } = formula;
  const lanes = single ? 4 : 2;
  const positions = instructions.map((_, position) => position);
  const shared = positions.filter((position) => !instructions[position].varies);
  const perRow = positions.filter((position) => instructions[position].varies);
  const readByRows = new Set([...sums, ...rowResults, ...perRow.flatMap((at) => instructions[at].operands)]);
  const broadcast = shared.filter((position) => readByRows.has(position));
  const values = instructions.map(({ varies }, at) => new Float64Array(varies || readByRows.has(at) ? BATCH : 1));
  const cell = (row: number, column: number, width: number): number =>
    (row - (row % lanes)) * width + column * lanes + (row % lanes);

  const runShared = (first: number, second: number, out: number, picked: number): void => {
    const { f64 } = memory;
    for (const position of shared) {
      const instruction = instructions[position];
      const { operation, source, value } = instruction;
      if (operation === 'constant') values[position][0] = value;
      else if (source === 'picked') {
        const row = memory.i32[picked / 4 + 2 * Math.floor(value / pickedColumns)];
        values[position][0] = f64[row / 8 + 2 * (value % pickedColumns)];
      } else if (operation === 'input') values[position][0] = f64[(source === 'first' ? first : second) / 8 + value];
      else execute(instruction, values[position], values, 1);
    }
    for (const position of broadcast) values[position].fill(values[position][0]);
    for (let i = 0; i < results.length; i++) f64[out / 8 + i] = values[results[i]][0];
  };

  return (first, second, out, rows, blocks, rowsOut) => {
    const { f64 } = memory;
    runShared(first, second, out, rows);
    if (pickedColumns > 0 && rowsOut !== out) runShared(first, second, rowsOut, rows + 4);
    const sumsAt = out / 8 + results.length;
    f64.fill(0, sumsAt, sumsAt + sums.length + products.length);

    const table = single ? memory.f32 : f64;
    const readAt = rows / table.BYTES_PER_ELEMENT;
    const writeAt = rowsOut / table.BYTES_PER_ELEMENT;
    for (let start = 0; start < blocks * lanes; start += BATCH) {
      const count = Math.min(BATCH, blocks * lanes - start);
      for (const position of perRow) {
        const instruction = instructions[position];
        const target = values[position];
        if (instruction.operation !== 'input') execute(instruction, target, values, count);
        else for (let i = 0; i < count; i++) target[i] = table[readAt + cell(start + i, instruction.value, columns)];
      }
      for (let i = 0; i < count; i++) {
        for (let j = 0; j < sums.length; j++) f64[sumsAt + j] += values[sums[j]][i];
        for (let j = 0; j < products.length; j++) {
          const pair = products[j];
          f64[sumsAt + sums.length + j] += values[rowResults[pair[0]]][i] * values[rowResults[pair[1]]][i];
        }
        for (let j = 0; j < rowResults.length; j++) {
          table[writeAt + cell(start + i, j, rowResults.length)] = values[rowResults[j]][i];
        }
      }
    }
  };
}
