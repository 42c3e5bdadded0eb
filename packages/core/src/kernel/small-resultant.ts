/** A resultant matrix so small that its minors are cheaper to expand, as traced polynomials, than to interpolate. */
import { squaredNorm, type Vector } from '../formula/linear-algebra.ts';
import { add, div, dot, mul, neg, type Scalar } from '../formula/scalar.ts';
import { layoutOf, monomialFinder } from '../resultant-layout.ts';
import type { Template } from '../template.ts';

/** Coefficients that rise in degree. The zero polynomial has none. */
type Polynomial = Vector;

/** Whether det M(x) is a cubic or a quartic, which has a closed form, of a matrix small enough to expand. */
export function hasClosedForm({ basis, degree, lowestDegree }: Template): boolean {
  return basis.length <= 4 && (degree === 3 || degree === 4) && lowestDegree === 0;
}

function matrixOf(template: Template, coefficients: Vector): Polynomial[][] {
  const { size, cells, entries } = layoutOf(template);
  const matrix = Array.from({ length: size }, () => Array.from({ length: size }, (): Scalar[] => []));
  for (const { row, column, entry } of cells) {
    const polynomial = matrix[row][column];
    for (const { power, coefficient } of entries[entry].terms) {
      while (polynomial.length < power) polynomial.push(0);
      polynomial[power] = coefficients[coefficient];
    }
  }
  return matrix;
}

/** The signed minors of n − 1 rows of length n. They span the rows' null space. */
function signedMinors(rows: readonly Polynomial[][]): Polynomial[] {
  return Array.from({ length: rows.length + 1 }, (_, column) => {
    const minor = determinantOf(rows.map((row) => row.toSpliced(column, 1)));
    return column % 2 === 0 ? minor : minor.map(neg);
  });
}

/** Laplace's expansion along the first row. */
function determinantOf([first, ...rest]: readonly Polynomial[][]): Polynomial {
  if (!first) return [1];
  const sum: Scalar[] = [];
  for (const [column, minor] of signedMinors(rest).entries()) {
    for (const [i, a] of first[column].entries()) {
      for (const [j, b] of minor.entries()) sum[i + j] = add(sum[i + j] ?? 0, mul(a, b));
    }
  }
  return sum;
}

/** The coefficients of det M(x). */
export function expandedDeterminant(template: Template, coefficients: Vector): Vector {
  return determinantOf(matrixOf(template, coefficients)).slice(0, template.degree + 1);
}

/** All unknowns at a root x, by Cramer's rule. Unknown u is the least-squares ratio over the pairs (m, u·m) of the basis. */
export function solutionAt(template: Template, coefficients: Vector, x: Scalar): Vector {
  const { basis, hidden, unknowns, deletedRow } = template;
  const valueAtRoot = (entry: Polynomial): Polynomial => [entry.reduceRight((sum, c) => add(mul(sum, x), c), 0)];
  const rows = matrixOf(template, coefficients).map((row) => row.map(valueAtRoot));
  const monomials = signedMinors(rows.toSpliced(deletedRow, 1)).flat();
  const columnOf = monomialFinder(basis);
  return unknowns.map((_, unknown) => {
    if (unknown === hidden) return x;
    const multiples = basis.map((monomial) => columnOf(monomial.with(unknown, monomial[unknown] + 1)));
    const lower = monomials.filter((_, column) => multiples[column] >= 0);
    const upper = multiples.filter((column) => column >= 0).map((column) => monomials[column]);
    return div(dot(lower, upper), squaredNorm(lower));
  });
}
