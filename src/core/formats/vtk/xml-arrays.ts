import { Unsupported } from "../../../kernels/support.ts";
import { GrowingArray, sum } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { counted, formatCount, quote } from "../../base/wording.ts";
import { type ByteTaker, base64Taker, rawTaker } from "../bytes/base64.ts";
import { decodeBits, decodeScalars, SCALAR_SIZES, type ScalarType } from "../bytes/binary.ts";
import { Scanner, SPACE } from "../bytes/scanner.ts";
import { MAX_BUFFER_BYTES, MEGABYTE } from "../bytes/source.ts";
import { COMPRESSORS } from "./compressors.ts";
import type { XmlElement, XmlFile } from "./xml-tree.ts";

/** Reads the numbers of `<DataArray>` elements, in any of their encodings. */
export class ArrayReader {
  private readonly isLittleEndian: boolean;
  private readonly headerType: ScalarType;
  private unpacked = 0;

  constructor(private readonly file: XmlFile) {
    const { attributes } = file.root;
    this.isLittleEndian = attributes.get("byte_order") !== "BigEndian";
    this.headerType = attributes.get("header_type")?.endsWith("64") ? "UInt64" : "UInt32";
  }

  /** `count` is the number of values that it must have, where that is known. */
  async read(array: XmlElement, count?: number): Promise<Float64Array> {
    if (count === 0) return new Float64Array();
    const format = array.attributes.get("format")?.toLowerCase() ?? "ascii";
    const values = format === "ascii" ? this.readText(array) : await this.readBinary(array, format, count);
    if (count === undefined || values.length === count) return values;
    return this.fail(array, `has ${counted(values.length, "number")} instead of ${formatCount(count)}.`);
  }

  private fail(array: XmlElement, predicate: string): never {
    const name = array.attributes.get("Name");
    return this.file.fail(array, `${name ? `The array ${quote(name)}` : "This array"} ${predicate}`);
  }

  private readText({ texts }: XmlElement): Float64Array {
    const values = new GrowingArray<Float64Array>(Float64Array);
    for (const text of texts) {
      const scanner = new Scanner(text);
      try {
        while (scanner.peek() >= 0) values.push(scanner.number("a number"));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.file.fail({ offset: text.byteOffset - this.file.bytes.byteOffset + scanner.position }, error.message);
      }
    }
    return values.finish();
  }

  private takerOf(array: XmlElement, format: string): ByteTaker {
    const { appended } = this.file;
    if (format === "binary")
      return base64Taker(array.texts.find((text) => text.some((byte) => byte > SPACE)) ?? new Uint8Array());
    if (format !== "appended") this.fail(array, `has the unknown format ${quote(format)}.`);
    if (!appended) return this.fail(array, "is in appended data, which are missing.");
    const bytes = appended.bytes.subarray(this.file.count(array, "offset", "byte"));
    return appended.element.attributes.get("encoding") === "raw" ? rawTaker(bytes) : base64Taker(bytes);
  }

  private async readBinary(array: XmlElement, format: string, count: number | undefined): Promise<Float64Array> {
    const type = array.attributes.get("type") ?? "";
    if (type !== "Bit" && !Object.hasOwn(SCALAR_SIZES, type)) this.fail(array, `has the unknown type ${quote(type)}.`);
    const taker = this.takerOf(array, format);
    const take = (length: number): Uint8Array =>
      taker(length) ?? this.fail(array, "ends before its declared size. Is the file truncated or damaged?");
    const sizes = (howMany: number): number[] =>
      Array.from(decodeScalars(take(howMany * SCALAR_SIZES[this.headerType]), this.headerType, this.isLittleEndian));
    const compressor = this.file.root.attributes.get("compressor");
    const bytes = compressor ? await this.unpack(array, compressor, take, sizes) : take(sizes(1)[0]);
    if (type === "Bit") return decodeBits(bytes, Math.min(count ?? Infinity, 8 * bytes.length));
    return decodeScalars(bytes, type as ScalarType, this.isLittleEndian);
  }

  /** The header is the number of blocks, the size of each but the last, that of the last, and their packed sizes. */
  private async unpack(
    array: XmlElement,
    name: string,
    take: (length: number) => Uint8Array,
    sizes: (howMany: number) => number[],
  ): Promise<Uint8Array> {
    const { decompress, bestRatio } =
      COMPRESSORS.get(name) ?? this.fail(array, `has the unknown compressor ${quote(name)}.`);
    const [blocks, blockSize, lastSize] = sizes(3);
    if (blocks === 0) return new Uint8Array();
    const packedSizes = sizes(blocks);
    const packed = rawTaker(take(sum(packedSizes)));
    const size = (blocks - 1) * blockSize + (lastSize || blockSize);
    const damaged = (): never => this.fail(array, "cannot be decompressed: its data are damaged.");
    if (size > bestRatio * sum(packedSizes)) damaged();
    this.unpacked += size;
    if (this.unpacked > MAX_BUFFER_BYTES)
      this.fail(array, `takes the file past the limit of ${MAX_BUFFER_BYTES / MEGABYTE} MB unpacked.`);
    const bytes = new Uint8Array(size);
    for (const [index, packedSize] of packedSizes.entries()) {
      const target = bytes.subarray(index * blockSize, index === blocks - 1 ? size : (index + 1) * blockSize);
      const isValid = await decompress(packed(packedSize) as Uint8Array, target).catch((error) => {
        if (error instanceof Unsupported) throw error;
        return false;
      });
      if (!isValid) damaged();
    }
    return bytes;
  }
}
