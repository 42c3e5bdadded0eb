/** Finds the lines of a text or of its bytes, one at a time and whatever their ends. */
export class LineFinder {
  /** Of the line last found, from 1. */
  lineNumber = 0;
  /** Where the line last found starts and ends in the text. */
  start = 0;
  end = 0;
  private position = 0;
  private nextFeed = -1;
  private nextReturn = -1;
  private readonly text: string | Uint8Array;

  constructor(text: string | Uint8Array) {
    this.text = text;
  }

  /** Moves to the next line. False at the end of the text. */
  advance(): boolean {
    const { text, position } = this;
    if (position >= text.length) return false;
    if (this.nextFeed < position) this.nextFeed = this.find('\n');
    if (this.nextReturn < position) this.nextReturn = this.find('\r');
    this.start = position;
    this.end = Math.min(this.nextFeed, this.nextReturn);
    this.position = this.end + (this.nextReturn + 1 === this.nextFeed ? 2 : 1);
    this.lineNumber++;
    return true;
  }

  private find(character: string): number {
    const { text, position } = this;
    const index =
      typeof text === 'string' ? text.indexOf(character, position) : text.indexOf(character.charCodeAt(0), position);
    return index < 0 ? text.length : index;
  }
}

/** Reads a text a line at a time, without splitting it all at once. */
export class LineReader extends LineFinder {
  private readonly source: string;

  constructor(text: string) {
    super(text);
    this.source = text;
  }

  /** The next line, or `undefined` at the end of the text. */
  read(): string | undefined {
    return this.advance() ? this.source.slice(this.start, this.end) : undefined;
  }
}
