import { layoutOf, monomialFinder } from '../resultant-layout.ts';
import type { Template } from '../template.ts';
import type { Machine } from './machine.ts';

/** The open interval in which the hidden unknown is sought. */
export type Range = readonly [least: number, greatest: number];

/** The first `count` powers of one pair of the points of `assembly/fft.ts`. None of those is real, or another's conjugate. */
function circlePowers(pointPairs: number, pair: number, count: number): number[] {
  const turn = 8 * pointPairs;
  return Array.from({ length: count }, (_, power) => {
    const [a, b] = [1, 5].map((odd) => (2 * Math.PI * (((8 * pair + odd) * power) % turn)) / turn);
    return [Math.cos(a), Math.cos(b), Math.sin(a), Math.sin(b)];
  }).flat();
}

/** The prime factors, with two twos taken together, which costs the same and saves a pass. */
function radicesOf(length: number): number[] {
  if (length === 1) return [];
  let radix = length % 4 === 0 ? 4 : 2;
  while (length % radix !== 0) radix++;
  return [radix, ...radicesOf(length / radix)];
}

function inverseBinomials(degree: number): number[] {
  const values = [1];
  for (let j = 1; j <= degree; j++) values.push((values[j - 1] * j) / (degree - j + 1));
  return values;
}

/** Writes the `Plan` of `assembly/plan.ts`, and returns its address. */
export function writePlan(machine: Machine, template: Template, range: Range): number {
  const { basis, hidden, unknowns, lowestDegree, deletedColumn } = template;
  const size = basis.length;
  const degree = template.degree - lowestDegree;
  const columnOf = monomialFinder(basis);
  const layout = layoutOf(template);
  const entries = layout.cells.flatMap(({ row, column, entry }) =>
    layout.entries[entry].terms.map((term) => ({ row, column, ...term })),
  );

  // The deleted column goes last, so it counts as depending on x even where it does not.
  const terms: number[] = basis.map((_, column) => (column === deletedColumn ? 2 : 1));
  for (const { column, power } of entries) terms[column] = Math.max(terms[column], power + 1);
  const rank = (column: number): number => (column === deletedColumn ? 2 : Number(terms[column] > 1));
  const order = basis.map((_, column) => column).sort((a, b) => rank(a) - rank(b));
  const constantColumns = terms.filter((count) => count === 1).length;
  const offsets: number[] = [];
  let width = 0;
  for (const column of order) {
    offsets[column] = width;
    width += terms[column];
  }
  width += width % 2;

  const ratios = unknowns.flatMap((_, unknown) => {
    const pairs = basis.flatMap((monomial, column) => {
      const multiple = columnOf(monomial.with(unknown, monomial[unknown] + 1));
      return multiple < 0 ? [] : [order.indexOf(column), order.indexOf(multiple)];
    });
    return [pairs.length / 2, ...pairs];
  });
  const highestPower = Math.max(...terms) - 1;
  // At least one point more than the degree needs: the spare coefficient measures the rounding noise.
  const pointPairs = Math.ceil((Math.max(template.degree, highestPower) + 2) / 4);
  const pairs = Array.from({ length: pointPairs }, (_, pair) => pair);
  const scatter = entries.flatMap(({ row, column, power, coefficient }) => [
    8 * (row * width + offsets[column] + power),
    8 * coefficient,
  ]);

  return machine.storeIntegers([
    ...[size, constantColumns, 8 * width, degree, lowestDegree, highestPower, pointPairs],
    ...[unknowns.length, hidden, entries.length],
    machine.storeIntegers(scatter),
    machine.storeIntegers(order.slice(constantColumns).map((column) => terms[column])),
    machine.storeIntegers(ratios),
    machine.storeDoubles(pairs.flatMap((pair) => circlePowers(pointPairs, pair, highestPower + 1))),
    machine.storeDoubles(circlePowers(pointPairs, 0, 2 * pointPairs)),
    machine.storeDoubles(
      pairs.flatMap((k) => [Math.cos, Math.sin].map((part) => part((2 * Math.PI * k) / pointPairs))),
    ),
    machine.storeIntegers(radicesOf(pointPairs)),
    machine.storeDoubles(inverseBinomials(degree)),
    machine.storeDoubles(range),
    machine.allocate(size * width), // tensor
    machine.allocate(4 * Math.max(size * (size + 1), degree + 1)), // work
    machine.allocate(Math.max(2 * size, 4 * (highestPower + 1), 12)), // vector
    machine.allocate(8 * pointPairs), // samples
    machine.allocate(4 * pointPairs), // spectrum
    machine.allocate(degree + 1), // coefficients
    machine.allocate(degree + 1), // noise
    machine.allocate((degree + 2) * (degree + 5)), // intervals
    machine.allocate(4 * degree), // brackets
    machine.allocate(degree + 2), // hiddenRoots
  ]);
}
