import { GeomError, type GeomErrorCode } from '../errors.ts';

export interface Token {
  readonly kind: 'number' | 'name' | 'symbol' | 'end';
  readonly text: string;
  readonly column: number;
}

const TOKEN = /((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|([\p{L}_][\p{L}\d_]*)|(\*\*|[-+*/^'()[\],;:=])|(\S)/gu;

/** The tokens of one line of a system file, and the place that an error on it names. */
export class Cursor {
  private readonly tokens: Token[] = [];
  private readonly line: number;
  private position = 0;

  constructor(text: string, line: number) {
    this.line = line;
    const code = text.split('#', 1)[0].trimEnd();
    for (const match of code.matchAll(TOKEN)) {
      const kind = match[1] ? 'number' : match[2] ? 'name' : 'symbol';
      const token: Token = { kind, text: match[0], column: match.index + 1 };
      if (match[4]) this.fail(token, `unexpected character ${JSON.stringify(token.text)}`);
      this.tokens.push(token);
    }
    this.tokens.push({ kind: 'end', text: '', column: code.length + 1 });
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.position + ahead, this.tokens.length - 1)];
  }

  next(): Token {
    const token = this.peek();
    this.position++;
    return token;
  }

  /** Takes the next token if it is one of `symbols`. */
  accept(...symbols: string[]): Token | undefined {
    return symbols.includes(this.peek().text) ? this.next() : undefined;
  }

  expect(symbol: string): void {
    if (!this.accept(symbol)) this.unexpected(`"${symbol}"`);
  }

  expectName(): Token {
    return this.peek().kind === 'name' ? this.next() : this.unexpected('a name');
  }

  expectInteger(min: number, max: number): number {
    const { text } = this.peek();
    const isValid = /^\d+$/.test(text) && Number(text) >= min && Number(text) <= max;
    return isValid ? Number(this.next().text) : this.unexpected(`a whole number from ${min} to ${max}`);
  }

  expectEnd(): void {
    if (this.peek().kind !== 'end') this.unexpected('the end of the line');
  }

  unexpected(expected: string): never {
    const token = this.peek();
    const found = token.kind === 'end' ? 'the end of the line' : quote(token.text);
    return this.fail(token, `expected ${expected}, found ${found}`);
  }

  fail(token: Token, message: string, code: GeomErrorCode = 'syntax'): never {
    throw new GeomError(code, `line ${this.line}, column ${token.column}: ${message}`);
  }

  /** Runs arithmetic that knows nothing of the text, and gives its errors the place of `token`. */
  at<T>(token: Token, action: () => T): T {
    try {
      return action();
    } catch (error) {
      if (error instanceof GeomError) this.fail(token, error.message, error.code);
      throw error;
    }
  }
}

export function quote(text: string): string {
  return `"${text.length > 40 ? `${text.slice(0, 40)}…` : text}"`;
}
