import type { Task } from "../../base/task.ts";
import { quote } from "../../base/wording.ts";
import { decodeBits, decodeScalars, SCALAR_SIZES, type ScalarType } from "../bytes/binary.ts";
import { scanInBatches } from "../bytes/numbers.ts";
import { Scanner } from "../bytes/scanner.ts";
import { skipToHeader } from "../header.ts";

const TYPES = new Map<string, ScalarType>([
  ["char", "Int8"],
  ["signed_char", "Int8"],
  ["unsigned_char", "UInt8"],
  ["short", "Int16"],
  ["unsigned_short", "UInt16"],
  ["int", "Int32"],
  ["vtkidtype", "Int32"],
  ["unsigned_int", "UInt32"],
  ["long", "Int64"],
  ["unsigned_long", "UInt64"],
  ["float", "Float32"],
  ["double", "Float64"],
  ...(Object.keys(SCALAR_SIZES) as ScalarType[]).map((type): [string, ScalarType] => [
    `vtktype${type.toLowerCase()}`,
    type,
  ]),
]);

export const STRING_TYPES = /^(utf8_)?string$/i;

/** The words and arrays of a legacy VTK file, whose keywords may be in any letter case. */
export class LegacyInput {
  readonly scanner: Scanner;
  readonly isBinary: boolean;
  readonly title: string;

  /** Reads the three lines of the header. */
  constructor(
    bytes: Uint8Array,
    private readonly task: Task,
  ) {
    const scanner = new Scanner(bytes);
    this.scanner = scanner;
    skipToHeader(scanner);
    scanner.nextLine();
    // The title may be any text, or blank. Some programs leave its line out.
    const { position, line } = scanner;
    this.title = scanner.restOfLine();
    Object.assign(scanner, { position, line });
    if (!/^(ascii|binary)$/i.test(scanner.peekWord()) || scanner.line > line)
      Object.assign(scanner, { position, line }).nextLine();
    this.isBinary = this.accept("BINARY");
    if (!this.isBinary) this.expect("ASCII");
    this.accept(this.isBinary ? "BINARY" : "ASCII");
  }

  accept(keyword: string): boolean {
    const word = this.scanner.peekWord();
    return word.toUpperCase() === keyword && this.scanner.accept(word);
  }

  expect(keyword: string): void {
    if (!this.accept(keyword)) this.scanner.failExpecting(quote(keyword));
  }

  /** Whether a keyword comes next. It consumes no blanks, which may be binary data. */
  nextLineIs(keyword: string): boolean {
    const { scanner } = this;
    const { position, line } = scanner;
    const isThere = scanner.peekWord().toUpperCase() === keyword;
    Object.assign(scanner, { position, line });
    return isThere;
  }

  /** Blanks and other odd bytes in a name are written as `%20`. */
  name(): string {
    const word = this.scanner.word("a name");
    try {
      return decodeURIComponent(word);
    } catch {
      return word.replaceAll("%20", " ");
    }
  }

  count(noun: string): number {
    return this.scanner.natural(`the number of ${noun}s`);
  }

  type(): string {
    return this.scanner.word("the type of the numbers");
  }

  triple(what: string): number[] {
    return [0, 1, 2].map(() => this.scanner.number(`a number (${what})`));
  }

  /** Binary numbers are big-endian, and begin on the next line. */
  async numbers(rows: number, typeName: string, components: number = 1): Promise<Float64Array> {
    const count = rows * components;
    const { scanner } = this;
    const isBits = typeName.toLowerCase() === "bit";
    const type = isBits ? "UInt8" : TYPES.get(typeName.toLowerCase());
    if (!type) return scanner.fail(`The type ${quote(typeName)} is not supported.`);
    let values: Float64Array;
    if (this.isBinary) {
      scanner.nextLine();
      const length = isBits ? Math.ceil(count / 8) : count * SCALAR_SIZES[type];
      const bytes = scanner.bytes.subarray(scanner.passBytes(length, "more binary data"), scanner.position);
      values = isBits ? decodeBits(bytes, count) : decodeScalars(bytes, type, false);
      await this.task.checkpoint(scanner.position / scanner.bytes.length);
    } else {
      values = new Float64Array(scanner.checkCount(count, "value", 2));
      await scanInBatches(scanner, count, this.task, (from, to) => {
        for (let at = from; at < to; at++) values[at] = scanner.number("a number");
      });
    }
    this.skipMetadata(components);
    return values;
  }

  /** In binary, the top two bits of a string's length say how many bytes that length takes. */
  skipStrings(count: number): void {
    const { scanner } = this;
    scanner.nextLine();
    for (let left = scanner.checkCount(count, "string"); left > 0; left--) {
      if (!this.isBinary) {
        scanner.nextLine();
        continue;
      }
      const start = scanner.passBytes(8 >> (scanner.bytes[scanner.position] >> 6), "a string");
      const header = scanner.bytes.subarray(start, scanner.position);
      scanner.passBytes(
        header.reduce((length, byte, at) => 256 * length + (at === 0 ? byte & 63 : byte), 0),
        "a string",
      );
    }
    this.skipMetadata(1);
  }

  /** It holds cached ranges and a line for each component's name, and ends at a blank line. */
  private skipMetadata(components: number): void {
    const { scanner } = this;
    if (!this.accept("METADATA")) return;
    scanner.nextLine();
    for (let text = scanner.restOfLine(); text !== ""; text = scanner.restOfLine()) {
      const names = text.toUpperCase() === "COMPONENT_NAMES" ? components : 0;
      for (let line = 0; line <= names; line++) scanner.nextLine();
    }
  }
}
