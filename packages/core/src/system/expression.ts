import { type Cursor, quote, type Token } from './cursor.ts';
import { BUILTINS } from './functions.ts';
import { LIMITS } from './limits.ts';
import * as matrices from './matrix.ts';
import { buildMatrix, entryAt, isScalar, type Matrix, mapEntries, scalar, shapeOf } from './matrix.ts';
import type { PolynomialAlgebra } from './polynomial.ts';

export interface Scope {
  readonly algebra: PolynomialAlgebra;
  readonly unknowns: readonly string[];
  readonly values: Map<string, Matrix>;
}

const SMALLEST_NORMAL = 2 ** -1022;

/** Reads an expression by recursive descent, and multiplies it out on the way. */
export class ExpressionReader {
  private readonly cursor: Cursor;
  private readonly scope: Scope;
  private readonly algebra: PolynomialAlgebra;
  private depth = 0;

  constructor(cursor: Cursor, scope: Scope) {
    this.cursor = cursor;
    this.scope = scope;
    this.algebra = scope.algebra;
  }

  sum(): Matrix {
    const { cursor, algebra } = this;
    const start = cursor.peek();
    const first = this.product();
    const addends = [first];
    for (let sign = cursor.accept('+', '-'); sign; sign = cursor.accept('+', '-')) {
      const addend = this.product();
      if (addend.rows !== first.rows || addend.columns !== first.columns) {
        cursor.fail(sign, `cannot add ${shapeOf(first)} and ${shapeOf(addend)}`);
      }
      addends.push(this.withSign(sign, addend));
    }
    const next = cursor.peek();
    if (next.kind === 'name' || next.kind === 'number' || next.text === '(') {
      cursor.fail(next, `an operator is missing before ${quote(next.text)}: write a product as 2*x`);
    }
    if (addends.length === 1) return first;
    return cursor.at(start, () => ({
      ...first,
      entries: first.entries.map((_, index) => algebra.sum(addends.map((addend) => addend.entries[index]))),
    }));
  }

  private product(): Matrix {
    let product = this.factor();
    for (let operator = this.cursor.accept('*', '/'); operator; operator = this.cursor.accept('*', '/')) {
      const operate = operator.text === '*' ? matrices.multiply : matrices.divide;
      const [left, right] = [product, this.factor()];
      product = this.cursor.at(operator, () => operate(this.algebra, left, right));
    }
    return product;
  }

  /** Every recursion passes through here. A power binds tighter than a sign, and groups to the right. */
  private factor(): Matrix {
    const { cursor } = this;
    if (this.depth++ > LIMITS.nesting) {
      cursor.fail(cursor.peek(), `the expression is nested more than ${LIMITS.nesting} deep`, 'limit-exceeded');
    }
    const sign = cursor.accept('+', '-');
    const factor = sign ? this.withSign(sign, this.factor()) : this.power();
    this.depth--;
    return factor;
  }

  private withSign(sign: Token, value: Matrix): Matrix {
    if (sign.text === '+') return value;
    return this.cursor.at(sign, () => mapEntries(value, (entry) => this.algebra.negate(entry)));
  }

  private power(): Matrix {
    const base = this.postfix();
    const operator = this.cursor.accept('^', '**');
    if (!operator) return base;
    const exponent = this.factor();
    return this.cursor.at(operator, () => matrices.power(this.algebra, base, exponent));
  }

  private postfix(): Matrix {
    let value = this.primary();
    for (let operator = this.cursor.accept("'", '['); operator; operator = this.cursor.accept("'", '[')) {
      const operand = value;
      if (operator.text === '[') value = this.select(operator, operand);
      else value = this.cursor.at(operator, () => matrices.transpose(this.algebra, operand));
    }
    return value;
  }

  private select(bracket: Token, matrix: Matrix): Matrix {
    const { cursor } = this;
    const range = (size: number): { from: number; count: number } =>
      cursor.accept(':') ? { from: 0, count: size } : { from: cursor.expectInteger(1, size) - 1, count: 1 };
    const hasOneIndex = cursor.peek(1).text !== ',';
    if (hasOneIndex && matrix.rows > 1 && matrix.columns > 1) {
      cursor.fail(bracket, `${shapeOf(matrix)} takes two indices, [row, column]`);
    }
    const source = hasOneIndex ? { ...matrix, rows: matrix.entries.length, columns: 1 } : matrix;
    const rows = range(source.rows);
    const columns = cursor.accept(',') ? range(source.columns) : { from: 0, count: 1 };
    cursor.expect(']');
    return cursor.at(bracket, () =>
      buildMatrix(this.algebra, rows.count, columns.count, (row, column) =>
        entryAt(source, rows.from + row, columns.from + column),
      ),
    );
  }

  private primary(): Matrix {
    const { cursor } = this;
    const token = cursor.peek();
    if (token.kind === 'number') return this.number(cursor.next());
    if (token.kind === 'name') return this.named(cursor.next());
    if (cursor.accept('[')) return this.brackets(token);
    if (!cursor.accept('(')) cursor.unexpected('a number, a name or a bracket');
    const inner = this.sum();
    cursor.expect(')');
    return inner;
  }

  private number(token: Token): Matrix {
    const { cursor, algebra } = this;
    if (token.text.length > LIMITS.literalLength) {
      cursor.fail(token, `a number may have at most ${LIMITS.literalLength} characters`, 'limit-exceeded');
    }
    if (/^[0.]+(e|$)/i.test(token.text)) return scalar(algebra.constant(0));
    const size = Number(token.text);
    if (size === Number.POSITIVE_INFINITY || size < SMALLEST_NORMAL) {
      cursor.fail(token, `${token.text} is outside the range of double precision`, 'limit-exceeded');
    }
    return cursor.at(token, () => scalar(algebra.constant(algebra.scalars.literal(token.text))));
  }

  private named(name: Token): Matrix {
    const { cursor } = this;
    const value = this.scope.values.get(name.text);
    if (value) return value;
    if (!cursor.accept('(')) {
      return cursor.fail(name, `${quote(name.text)} is not an unknown, a parameter or an earlier definition`);
    }
    if (name.text === 'diff') return this.derivative(name);
    if (!Object.hasOwn(BUILTINS, name.text)) {
      cursor.fail(name, `there is no function ${quote(name.text)}, only ${Object.keys(BUILTINS).join(', ')} and diff`);
    }
    const { arity, apply } = BUILTINS[name.text];
    const args = this.list();
    cursor.expect(')');
    if (arity !== undefined && args.length !== arity) {
      cursor.fail(name, `${name.text} takes ${arity} argument${arity === 1 ? '' : 's'}, found ${args.length}`);
    }
    return cursor.at(name, () => apply(this.algebra, args));
  }

  private derivative(name: Token): Matrix {
    const { cursor } = this;
    const value = this.sum();
    cursor.expect(',');
    const unknown = this.scope.unknowns.indexOf(cursor.peek().text);
    if (unknown < 0) cursor.unexpected('an unknown');
    cursor.next();
    cursor.expect(')');
    return cursor.at(name, () => mapEntries(value, (entry) => this.algebra.differentiate(entry, unknown)));
  }

  private list(): Matrix[] {
    const items = [this.sum()];
    while (this.cursor.accept(',')) items.push(this.sum());
    return items;
  }

  private brackets(bracket: Token): Matrix {
    const { cursor } = this;
    const lists = [this.list()];
    while (cursor.accept(';')) lists.push(this.list());
    cursor.expect(']');
    const items = lists.flat();
    if (!items.every(isScalar)) cursor.fail(bracket, 'the entries between brackets must be scalars');
    if (lists.some((list) => list.length !== lists[0].length)) cursor.fail(bracket, 'the rows differ in length');
    const columns = lists.length === 1 ? 1 : lists[0].length;
    return cursor.at(bracket, () =>
      buildMatrix(
        this.algebra,
        items.length / columns,
        columns,
        (row, column) => items[row * columns + column].entries[0],
      ),
    );
  }
}
