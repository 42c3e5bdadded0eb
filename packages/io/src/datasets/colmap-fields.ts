import { LineReader } from '../lines.ts';
import { inputError, quote } from '../refusals.ts';

/** Reads the little-endian fields of a COLMAP `.bin` file in turn. */
export class BinaryFields {
  private offset = 0;
  private readonly bytes: Uint8Array;
  private readonly view: DataView;
  private readonly name: string;

  constructor(bytes: Uint8Array, name: string) {
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.name = name;
  }

  /** Passes over `size` bytes, and returns where they start. */
  skip(size: number): number {
    this.require(size);
    this.offset += size;
    return this.offset - size;
  }

  uint32(): number {
    return this.view.getUint32(this.skip(4), true);
  }

  /** Signed, so that COLMAP's "no point", 2⁶⁴ − 1, reads as −1. */
  int64(): number {
    const at = this.skip(8);
    return this.view.getInt32(at + 4, true) * 2 ** 32 + this.view.getUint32(at, true);
  }

  float64(): number {
    return this.view.getFloat64(this.skip(8), true);
  }

  /** The length of a list, checked against the bytes that are left before anything is allocated for it. */
  count(minEntrySize: number): number {
    const count = this.int64();
    this.require(count * minEntrySize);
    return count;
  }

  string(): string {
    const length = this.bytes.indexOf(0, this.offset) - this.offset;
    this.require(length);
    return new TextDecoder().decode(this.bytes.subarray(this.skip(length + 1), this.offset - 1));
  }

  private require(size: number): void {
    if (size >= 0 && this.offset + size <= this.bytes.length) return;
    throw inputError(this.name, `the file is cut off or damaged at byte ${this.offset}. Export the model again.`);
  }
}

/** Reads the lines of a COLMAP `.txt` file in turn, as words. */
export class TextFields {
  private readonly lines: LineReader;
  private readonly name: string;

  constructor(text: string, name: string) {
    this.lines = new LineReader(text);
    this.name = name;
  }

  /** The words of the very next line, which may be empty. */
  nextLine(): string[] {
    const line = this.lines.read()?.trim();
    return line ? line.split(/\s+/) : [];
  }

  /** The words of the next line that is neither blank nor a comment. It must have those of `form`, at least. */
  nextEntry(form: string): string[] | undefined {
    for (let line = this.lines.read(); line !== undefined; line = this.lines.read()) {
      const words = line.trim().split(/\s+/);
      if (words[0] === '' || words[0].startsWith('#')) continue;
      if (words.length < form.split(' ').length) throw this.error(`the line must hold ${form}`);
      return words;
    }
    return undefined;
  }

  number(word: string): number {
    const value = Number(word);
    if (!Number.isFinite(value)) throw this.error(`${quote(word)} stands where a number belongs`);
    return value;
  }

  error(cause: string): Error {
    return inputError(this.name, `${cause}. Export the model again from COLMAP.`, this.lines.lineNumber);
  }
}
