import { GeomError } from '../errors.ts';
import { LIMITS } from './limits.ts';
import { buildMatrix, entryAt, integerOf, isScalar, type Matrix, scalar, shapeOf } from './matrix.ts';
import type { Polynomial, PolynomialAlgebra } from './polynomial.ts';

interface Builtin {
  /** The number of arguments, unless any will do. */
  readonly arity?: number;
  apply(algebra: PolynomialAlgebra, args: readonly Matrix[]): Matrix;
}

function reject(expected: string, found: Matrix): never {
  throw new GeomError('syntax', `expected ${expected}, found ${shapeOf(found)}`);
}

function sideOf(matrix: Matrix): number {
  return matrix.rows === matrix.columns ? matrix.rows : reject('a square matrix', matrix);
}

function vectorOf(matrix: Matrix, length = matrix.entries.length): readonly Polynomial[] {
  const isVector = Math.min(matrix.rows, matrix.columns) === 1 && matrix.entries.length === length;
  return isVector ? matrix.entries : reject(`a vector of ${length}`, matrix);
}

function scalarOf(matrix: Matrix): Polynomial {
  return isScalar(matrix) ? matrix.entries[0] : reject('a scalar', matrix);
}

function sizeOf(algebra: PolynomialAlgebra, matrix: Matrix): number {
  const size = integerOf(algebra, matrix);
  if (!(size >= 1)) throw new GeomError('syntax', 'a size must be a positive whole number');
  return size;
}

function dot(algebra: PolynomialAlgebra, a: readonly Polynomial[], b: readonly Polynomial[]): Polynomial {
  return algebra.sum(a.map((entry, index) => algebra.multiply(entry, b[index])));
}

/** Laplace expansion along the top row, with each minor computed once. */
function determinant(algebra: PolynomialAlgebra, matrix: Matrix): Polynomial {
  const side = sideOf(matrix);
  if (side > LIMITS.determinantSize) {
    throw new GeomError('limit-exceeded', `det takes matrices of at most ${LIMITS.determinantSize} rows`);
  }
  const minors = new Map<string, Polynomial>([['', algebra.integer(1)]]);
  const minorOf = (columns: readonly number[]): Polynomial => {
    const minor =
      minors.get(columns.join()) ??
      algebra.sum(
        columns.map((column, at) => {
          const term = algebra.multiply(
            entryAt(matrix, side - columns.length, column),
            minorOf(columns.toSpliced(at, 1)),
          );
          return at % 2 === 0 ? term : algebra.negate(term);
        }),
      );
    minors.set(columns.join(), minor);
    return minor;
  };
  return minorOf(Array.from({ length: side }, (_, column) => column));
}

function cross(algebra: PolynomialAlgebra, a: readonly Polynomial[], b: readonly Polynomial[]): Matrix {
  return buildMatrix(algebra, 3, 1, (row) => {
    const [next, last] = [(row + 1) % 3, (row + 2) % 3];
    return algebra.subtract(algebra.multiply(a[next], b[last]), algebra.multiply(a[last], b[next]));
  });
}

function diagonal(algebra: PolynomialAlgebra, side: number, entry: (index: number) => Polynomial): Matrix {
  return buildMatrix(algebra, side, side, (row, column) => (row === column ? entry(row) : algebra.integer(0)));
}

/** (1 − sᵀs)·I + 2·[s]× + 2·s·sᵀ: a rotation times 1 + sᵀs. */
function cayley(algebra: PolynomialAlgebra, s: readonly Polynomial[]): Matrix {
  const twice = (entry: Polynomial): Polynomial => algebra.multiply(algebra.integer(2), entry);
  const onDiagonal = algebra.subtract(algebra.integer(1), dot(algebra, s, s));
  return buildMatrix(algebra, 3, 3, (row, column) => {
    const outer = twice(algebra.multiply(s[row], s[column]));
    if (row === column) return algebra.sum([onDiagonal, outer]);
    const skew = twice(s[3 - row - column]);
    return column === (row + 1) % 3 ? algebra.subtract(outer, skew) : algebra.sum([outer, skew]);
  });
}

function reshape(matrix: Matrix, rows: number, columns: number): Matrix {
  if (rows * columns !== matrix.entries.length) reject(`${rows * columns} entries`, matrix);
  return { rows, columns, entries: matrix.entries };
}

/** The functions whose arguments are all values. `diff` takes an unknown's name, so the parser reads it itself. */
export const BUILTINS: Readonly<Record<string, Builtin>> = {
  det: { arity: 1, apply: (algebra, [matrix]) => scalar(determinant(algebra, matrix)) },
  trace: {
    arity: 1,
    apply: (algebra, [matrix]) =>
      scalar(algebra.sum(Array.from({ length: sideOf(matrix) }, (_, index) => entryAt(matrix, index, index)))),
  },
  dot: { arity: 2, apply: (algebra, [a, b]) => scalar(dot(algebra, vectorOf(a), vectorOf(b, a.entries.length))) },
  cross: { arity: 2, apply: (algebra, [a, b]) => cross(algebra, vectorOf(a, 3), vectorOf(b, 3)) },
  diag: {
    apply: (algebra, args) => {
      const entries = args.length === 1 ? vectorOf(args[0]) : args.map(scalarOf);
      return diagonal(algebra, entries.length, (index) => entries[index]);
    },
  },
  identity: {
    arity: 1,
    apply: (algebra, [side]) => diagonal(algebra, sizeOf(algebra, side), () => algebra.integer(1)),
  },
  vec: { arity: 1, apply: (_, [matrix]) => reshape(matrix, matrix.entries.length, 1) },
  reshape: {
    arity: 3,
    apply: (algebra, [matrix, rows, columns]) => reshape(matrix, sizeOf(algebra, rows), sizeOf(algebra, columns)),
  },
  cayley: { arity: 3, apply: (algebra, args) => cayley(algebra, args.map(scalarOf)) },
};
