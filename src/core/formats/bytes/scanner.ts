import { InputError } from "../../base/errors.ts";
import { counted, quote } from "../../base/wording.ts";
import { limitMessage } from "../limits.ts";
import { decodeText } from "./decode.ts";
import { longDecimal, POWERS_OF_TEN } from "./long-decimal.ts";

/** The bytes ran out. A reader that holds only a window of the file may widen it and try again. */
export class EndOfInput extends InputError {}

export const LINE_FEED = 10;
export const CARRIAGE_RETURN = 13;
export const HASH = 35;
export const MINUS = 45;
export const SPACE = 32;
const PLUS = 43;
const POINT = 46;
export const ZERO = 48;
const MAX_WORD_BYTES = 4096;

export function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

/** The spellings that the fast path leaves: long mantissas, Fortran's exponents, NaN and infinities. */
export function parseNumber(word: string): number | undefined {
  if (/^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i.test(word)) return Number(word.replace(/d/i, "e"));
  // Fortran drops the letter to make room for an exponent of three digits.
  if (/^[+-]?\d*\.\d+[+-]\d{3}$/.test(word)) return Number(word.replace(/(?=[+-]\d{3}$)/, "e"));
  if (/^[+-]?nan(\(\w*\))?$/i.test(word)) return Number.NaN;
  if (/^[+-]?inf(inity)?$/i.test(word)) return word[0] === "-" ? -Infinity : Infinity;
  return undefined;
}

/** Reads words and numbers straight from bytes, and counts lines for its error messages. */
export class Scanner {
  position = 0;
  /** In Rheolef's files `#name` is a mark, and only `#` before a blank or `#!` starts a comment. */
  hasMarks = false;
  /** Once binary data have been passed, lines mean nothing, and messages name the byte. */
  hasPassedBinary = false;

  constructor(
    public bytes: Uint8Array,
    public line: number = 1,
  ) {
    if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) this.position = 3;
  }

  get remaining(): number {
    return this.bytes.length - this.position;
  }

  get progress(): number {
    return this.position / this.bytes.length;
  }

  /** For a scanner that holds a part of its file: brings in enough for a batch, or with `toEnd` all the rest. */
  async slide(_toEnd?: boolean): Promise<void> {}

  /** Skips blanks and comments, and gives the next byte, or -1 at the end. */
  peek(): number {
    const { bytes } = this;
    while (this.position < bytes.length) {
      const byte = bytes[this.position];
      if (byte > SPACE) {
        if (byte !== HASH || !this.atComment()) return byte;
        this.skipLine();
        continue;
      }
      this.position++;
      if (byte === LINE_FEED || (byte === CARRIAGE_RETURN && bytes[this.position] !== LINE_FEED)) this.line++;
    }
    return -1;
  }

  atLineEnd(): boolean {
    const { bytes } = this;
    for (; this.position < bytes.length; this.position++) {
      const byte = bytes[this.position];
      if (byte === LINE_FEED || byte === CARRIAGE_RETURN || byte === HASH) return true;
      if (byte > SPACE) return false;
    }
    return true;
  }

  atLastWord(): boolean {
    return this.wordEnd() === this.bytes.length;
  }

  /** Moves to the end of the line. */
  skipLine(): void {
    const { bytes } = this;
    let at = this.position;
    while (at < bytes.length && bytes[at] !== LINE_FEED && bytes[at] !== CARRIAGE_RETURN) at++;
    this.position = at;
  }

  restOfLine(): string {
    const start = this.position;
    this.skipLine();
    return decodeText(this.bytes.subarray(start, Math.min(this.position, start + MAX_WORD_BYTES))).trim();
  }

  /** The next word without consuming it; empty at the end. */
  peekWord(): string {
    this.peek();
    return decodeText(this.bytes.subarray(this.position, this.wordEnd()));
  }

  word(what: string): string {
    const word = this.peekWord();
    if (word === "") this.failExpecting(what);
    this.position = this.wordEnd();
    return word;
  }

  /** Consumes the next word if it is this one. */
  accept(keyword: string): boolean {
    if (this.peekWord() !== keyword) return false;
    this.position = this.wordEnd();
    return true;
  }

  expect(keyword: string): void {
    if (!this.accept(keyword)) this.failExpecting(quote(keyword));
  }

  /** A whole number without a sign. */
  natural(what: string): number {
    const { bytes } = this;
    if (!isDigit(this.peek())) this.failExpecting(what);
    let at = this.position;
    let value = 0;
    while (at < bytes.length && isDigit(bytes[at])) value = 10 * value + (bytes[at++] - ZERO);
    if (at < bytes.length && bytes[at] > SPACE && bytes[at] !== HASH) this.failExpecting(what);
    this.position = at;
    return value;
  }

  integer(what: string): number {
    const sign = this.peek();
    if ((sign !== MINUS && sign !== PLUS) || !isDigit(this.bytes[this.position + 1])) return this.natural(what);
    this.position++;
    return sign === MINUS ? 0 - this.natural(what) : this.natural(what);
  }

  /** Refuses a count beyond the limit, or one of things that the rest of the file is too short to hold. */
  checkCount(count: number, noun: string, bytesEach: number = 1): number {
    if (count * bytesEach > this.remaining + 1) {
      this.failAtEnd(`The file declares ${counted(count, noun)}, but ends before them. Is it truncated?`);
    }
    const tooLarge = limitMessage(count, noun, noun === "value" ? Infinity : undefined);
    return tooLarge ? this.fail(tooLarge) : count;
  }

  /** Moves to the start of the next line. */
  nextLine(): void {
    this.skipLine();
    if (this.bytes[this.position] === CARRIAGE_RETURN && this.bytes[this.position + 1] === LINE_FEED) this.position++;
    if (this.remaining === 0) return;
    this.position++;
    this.line++;
  }

  /** Consumes binary data, and gives where they begin. */
  passBytes(length: number, what: string): number {
    this.hasPassedBinary = true;
    if (length > this.remaining) this.failAtEnd(`The file ends where ${what} is expected. Is it truncated?`);
    this.position += length;
    return this.position - length;
  }

  /** Correctly rounded: a mantissa below 2⁵³ and a power of ten up to 10²² are both exact [Clinger1990]. */
  number(what: string): number {
    const { bytes } = this;
    const end = bytes.length;
    const first = this.peek();
    let at = first === MINUS || first === PLUS ? this.position + 1 : this.position;
    const start = at;
    let mantissa = 0;
    let exponent = 0;
    while (at < end && isDigit(bytes[at])) mantissa = 10 * mantissa + (bytes[at++] - ZERO);
    if (at === start) return this.unusualNumber(what);
    if (at < end && bytes[at] === POINT) {
      const fraction = ++at;
      while (at < end && isDigit(bytes[at])) mantissa = 10 * mantissa + (bytes[at++] - ZERO);
      exponent = fraction - at;
    }
    const digitsEnd = at;
    if (at + 2 < end && (bytes[at] | 32) === 101 && (bytes[at + 1] === MINUS || bytes[at + 1] === PLUS)) {
      const sign = bytes[at + 1] === MINUS ? -1 : 1;
      if (!isDigit(bytes[at + 2])) return this.unusualNumber(what);
      let written = 0;
      for (at += 2; at < end && isDigit(bytes[at]); at++) written = 10 * written + (bytes[at] - ZERO);
      exponent += sign * written;
    }
    let magnitude = Number.NaN;
    if (mantissa > Number.MAX_SAFE_INTEGER) magnitude = longDecimal(bytes, start, digitsEnd, -exponent);
    else if (Math.abs(exponent) < POWERS_OF_TEN.length) {
      magnitude = exponent < 0 ? mantissa / POWERS_OF_TEN[-exponent] : mantissa * POWERS_OF_TEN[exponent];
    }
    if (Number.isNaN(magnitude) || (at < end && bytes[at] > SPACE)) return this.unusualNumber(what);
    this.position = at;
    return first === MINUS ? -magnitude : magnitude;
  }

  fail(message: string, line: number = this.line): never {
    if (this.hasPassedBinary) throw new InputError(`At byte ${this.position}: ${message}`);
    throw new InputError(message, { line });
  }

  failExpecting(what: string): never {
    const found = this.peekWord();
    if (found === "") this.failAtEnd(`The file ends where ${what} is expected. Is it truncated?`);
    const hint = /^[+-]?\d+,\d+([ed][+-]?\d+)?$/i.test(found) ? " Write decimals with a point, not a comma." : "";
    const blank = found.includes("\u00a0") ? " It holds a no-break space: replace that by a plain one." : "";
    return this.fail(`Expected ${what}, but found ${quote(found)}.${hint}${blank}`);
  }

  failAtEnd(message: string): never {
    if (this.hasPassedBinary) throw new EndOfInput(`At byte ${this.position}: ${message}`);
    const endsLine = this.remaining === 0 && this.bytes.at(-1) === LINE_FEED;
    throw new EndOfInput(message, { line: endsLine ? this.line - 1 : this.line });
  }

  private unusualNumber(what: string): number {
    const end = this.wordEnd();
    let word = "";
    for (let at = this.position; at < end; at++) word += String.fromCharCode(this.bytes[at]);
    const value = parseNumber(word) ?? this.failExpecting(what);
    this.position = end;
    return value;
  }

  private wordEnd(): number {
    const limit = Math.min(this.bytes.length, this.position + MAX_WORD_BYTES);
    let at = this.position;
    while (at < limit && this.bytes[at] > SPACE) at++;
    return at;
  }

  private atComment(): boolean {
    const next = this.bytes[this.position + 1] ?? SPACE;
    return !this.hasMarks || next <= SPACE || next === HASH || next === "!".charCodeAt(0);
  }
}
