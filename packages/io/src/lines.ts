/** Walks a text a line at a time, whatever its line ends, without splitting it all at once. */
export class LineReader {
  /** Of the line last read, from 1. */
  lineNumber = 0;
  /** Where the line last read starts and ends in the text. */
  start = 0;
  end = 0;
  private position = 0;
  private nextFeed = -1;
  private nextReturn = -1;
  private readonly text: string;

  constructor(text: string) {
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

  /** The next line, or `undefined` at the end of the text. */
  read(): string | undefined {
    return this.advance() ? this.text.slice(this.start, this.end) : undefined;
  }

  private find(character: string): number {
    const index = this.text.indexOf(character, this.position);
    return index < 0 ? this.text.length : index;
  }
}
