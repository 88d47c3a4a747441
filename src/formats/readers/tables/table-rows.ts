import { CR, LF, lineEnd, textOf } from '../../encoding.ts';

export const SPACE = 32;
const [QUOTE, HASH, PERCENT, SLASH] = [34, 35, 37, 47];
const MOST_CELLS = 4096;
const LONGEST_CELL = 256;

/** Cuts a table into rows and cells. The separator `SPACE` stands for any run of blanks. */
export class Rows {
  readonly bytes: Uint8Array;
  readonly separator: number;
  /** Where the row starts. */
  start = 0;
  /** Where the search for the next row starts. */
  at: number;
  width = 0;
  /** Whether the row starts with #, % or //. Its cells are what follows that. */
  isComment = false;
  readonly starts = new Float64Array(MOST_CELLS);
  readonly ends = new Float64Array(MOST_CELLS);

  constructor(bytes: Uint8Array, separator: number, at = 0) {
    this.bytes = bytes;
    this.separator = separator;
    this.at = at;
  }

  /** Moves to the next row that is not empty. False at the end of the file. */
  next(): boolean {
    const { bytes, separator } = this;
    let at = this.at;
    while (at < bytes.length && (bytes[at] === LF || bytes[at] === CR || this.#isBlank(bytes[at]))) at++;
    if (at >= bytes.length) return false;
    this.start = at;
    this.width = 0;
    this.isComment = this.#startsComment(at);
    if (this.isComment) while (bytes[at] === bytes[this.start]) at++;
    for (;;) {
      while (at < bytes.length && this.#isBlank(bytes[at])) at++;
      if (separator === SPACE && (this.#endsLine(at) || (this.width > 0 && this.#startsComment(at)))) break;
      at = bytes[at] === QUOTE && !this.isComment ? this.#quotedCell(at) : this.#plainCell(at);
      if (this.#endsLine(at)) break;
      at++;
    }
    this.at = lineEnd(bytes, at);
    return true;
  }

  cell(column: number): string {
    if (column >= this.width) return '';
    return textOf(
      this.bytes,
      this.starts[column],
      Math.min(this.ends[column], this.starts[column] + LONGEST_CELL),
    ).trim();
  }

  cells(): string[] {
    return Array.from({ length: this.width }, (_, column) => this.cell(column));
  }

  #isBlank(byte: number): boolean {
    return byte <= SPACE && byte !== LF && byte !== CR && (byte !== this.separator || byte === SPACE);
  }

  #endsLine(at: number): boolean {
    return at >= this.bytes.length || this.bytes[at] === LF || this.bytes[at] === CR;
  }

  #startsComment(at: number): boolean {
    const { bytes } = this;
    // A spreadsheet's error values start with # too.
    if (bytes[at] === HASH) return !/^#(N\/A|[A-Z/0]+[!?])/.test(textOf(bytes, at, at + 12));
    return bytes[at] === PERCENT || (bytes[at] === SLASH && bytes[at + 1] === SLASH);
  }

  #add(from: number, to: number): void {
    if (this.width === MOST_CELLS) return;
    this.starts[this.width] = from;
    this.ends[this.width++] = to;
  }

  #plainCell(from: number): number {
    const { bytes, separator } = this;
    let at = from;
    for (; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === separator || (byte < SPACE && (separator === SPACE || byte === LF || byte === CR))) break;
    }
    let to = at;
    while (to > from && bytes[to - 1] <= SPACE) to--;
    this.#add(from, to);
    return at;
  }

  /** It may hold separators, line ends and doubled quotes. A quote that does not close a cell is plain text. */
  #quotedCell(from: number): number {
    const { bytes, separator } = this;
    let close = bytes.indexOf(QUOTE, from + 1);
    while (close >= 0 && bytes[close + 1] === QUOTE) close = bytes.indexOf(QUOTE, close + 2);
    let at = close + 1;
    while (separator !== SPACE && this.#isBlank(bytes[at])) at++;
    if (close < 0 || !(this.#endsLine(at) || bytes[at] === separator || this.#isBlank(bytes[at])))
      return this.#plainCell(from);
    this.#add(from + 1, close);
    return at;
  }
}
