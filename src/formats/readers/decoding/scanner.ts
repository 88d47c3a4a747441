import type { InputError } from '../../../kernels/support/errors.ts';
import { type Progress, silent } from '../../../kernels/support/progress.ts';
import { CR, LF, lineAt, lineEnd, textOf } from '../../encoding.ts';
import { damaged, PROGRESS_MASK, quoted } from '../reader.ts';
import { COMMA, isNotFinite, parseDecimal, POINT } from './decimal.ts';

const [SPACE, HASH, SLASH, BACKSLASH] = [32, 35, 47, 92];
const LONGEST_WORD = 256;

/** Reads lines of words with blanks between them. A word that starts with # begins a comment. */
export class Scanner {
  readonly bytes: Uint8Array;
  /** Where the last word ended. */
  at = 0;
  #wordStart = 0;
  #lines = 0;
  readonly #progress: Progress;

  constructor(bytes: Uint8Array, progress: Progress = silent) {
    this.bytes = bytes;
    this.#progress = progress;
  }

  /** Moves to the next line that has a word; the first call finds the first. False at the end of the file. */
  nextLine(): boolean {
    const { bytes } = this;
    if ((this.#lines++ & PROGRESS_MASK) === 0) this.#progress(this.at / bytes.length);
    let at = this.#lines > 1 || this.at > 0 ? lineEnd(bytes, this.at) : 0;
    while (at < bytes.length && (bytes[at] <= SPACE || bytes[at] === HASH)) {
      at = bytes[at] === HASH ? lineEnd(bytes, at) : at + 1;
    }
    this.at = at;
    return at < bytes.length;
  }

  /** Whether the line has another word. A backslash at its end joins the next line to it. */
  hasWord(): boolean {
    const { bytes } = this;
    for (; this.at < bytes.length; this.at++) {
      const byte = bytes[this.at];
      if (byte === BACKSLASH && lineEnd(bytes, this.at) === this.at + 1) {
        this.at += bytes[this.at + 1] === CR && bytes[this.at + 2] === LF ? 2 : 1;
      } else if (byte > SPACE) return byte !== HASH;
      else if (byte === LF || byte === CR) break;
    }
    return false;
  }

  /** Moves to the next word, on this line or a later one. False at the end of the file. */
  hasMore(): boolean {
    return this.hasWord() || this.nextLine();
  }

  /** Passes over a word. False when the line has no more. */
  skipWord(): boolean {
    const found = this.hasWord();
    const { bytes } = this;
    let at = (this.#wordStart = this.at);
    if (found) while (at < bytes.length && bytes[at] > SPACE) at++;
    this.at = at;
    return found;
  }

  /** Whether the last word was this lower-case keyword, in any case. */
  was(keyword: string): boolean {
    if (this.at - this.#wordStart !== keyword.length) return false;
    for (let i = 0; i < keyword.length; i++) {
      if ((this.bytes[this.#wordStart + i] | 32) !== keyword.charCodeAt(i)) return false;
    }
    return true;
  }

  /** The rest of a header's line. */
  words(): string[] {
    const words: string[] = [];
    while (words.length < 10_000 && this.skipWord()) words.push(this.#lastWord());
    return words;
  }

  /** The next word as a number; NaN when it says that it is not finite. Some exporters write decimal commas. */
  number(): number {
    this.skipWord();
    const value = parseDecimal(this.bytes, this.#wordStart, this.at, POINT);
    if (!Number.isNaN(value)) return value;
    const withComma = parseDecimal(this.bytes, this.#wordStart, this.at, COMMA);
    if (Number.isNaN(withComma) && !isNotFinite(this.#lastWord())) throw this.unexpected('a number');
    return withComma;
  }

  /** The whole number that the next word holds, up to any slash. */
  integer(): number {
    this.skipWord();
    let end = this.#wordStart;
    while (end < this.at && this.bytes[end] !== SLASH) end++;
    const value = parseDecimal(this.bytes, this.#wordStart, end, POINT);
    if (!Number.isInteger(value)) throw this.unexpected('a whole number');
    return value;
  }

  /** Moves to the line of an item that a header has promised. */
  requireLine(item: number, count: number, what: string): void {
    if (!this.nextLine()) throw damaged(`The header promises ${count} ${what}, but the file ends after ${item}`);
  }

  /** The fault of finding the last word where something else belongs. */
  unexpected(expected: string): InputError {
    const found = this.at > this.#wordStart ? `has ${quoted(this.#lastWord())}` : 'ends';
    return damaged(`Line ${lineAt(this.bytes, this.#wordStart)} ${found} where ${expected} belongs`);
  }

  /** Where binary data starts after a header's last line. Its first byte may well look like a line end. */
  bodyStart(): number {
    const { bytes } = this;
    const [first, last] = [lineEnd(bytes, 0), lineEnd(bytes, this.at)];
    const bareReturns = bytes[first] === CR && bytes[first + 1] !== LF;
    return last + (bytes[last] === CR && bytes[last + 1] === LF && !bareReturns ? 2 : 1);
  }

  #lastWord(): string {
    return textOf(this.bytes, this.#wordStart, Math.min(this.at, this.#wordStart + LONGEST_WORD));
  }
}
