import { solveSystem } from '@geom/core/solve/solve-system.ts';
import type { Arguments } from './arguments/command.ts';
import { exitCodes } from './exit-codes.ts';
import { print } from './system/terminal.ts';
import { withSystemFile } from './system-file.ts';
import { counted, formatTable, significant } from './text.ts';

const digits = 12;

/** Leaves out a part that is only the rounding error of the other. */
function formatComplex(re: number, im: number): string {
  if (Math.abs(im) <= 10 ** -digits * Math.abs(re)) return significant(re, digits);
  if (Math.abs(re) <= 10 ** -digits * Math.abs(im)) return `${significant(im, digits)}i`;
  return `${significant(re, digits)} ${im < 0 ? '-' : '+'} ${significant(Math.abs(im), digits)}i`;
}

export async function runCommand({ operands: [path], switches }: Arguments): Promise<number> {
  const result = withSystemFile(path, solveSystem);
  if (switches.has('json')) {
    print(JSON.stringify(result));
    return exitCodes.success;
  }
  const rows = result.solutions.map(({ re, im, residual }) => [
    ...Array.from(re, (part, at) => formatComplex(part, im[at])),
    significant(residual, 1),
  ]);
  const real = rows.filter((cells) => !cells.some((cell) => cell.endsWith('i')));
  const table = formatTable(
    [[...result.unknowns, 'residual'], ...real, ...rows.filter((cells) => !real.includes(cells))],
    'r',
  );
  print([`${counted(rows.length, 'solution')}, ${real.length} real`, '', ...table].join('\n'));
  return exitCodes.success;
}
