import { quote } from "../../base/wording.ts";
import { dataViewOf, indexOfText, readScalar, SCALAR_SIZES, type ScalarType } from "../bytes/binary.ts";
import type { Scanner } from "../bytes/scanner.ts";

/** The numbers of a Gmsh file, which are text or binary as its `$MeshFormat` says. */
export class GmshInput {
  /** 2 stands for 2.0 to 2.2. */
  readonly version: 2 | 4 | 4.1;
  readonly isBinary: boolean;
  private readonly view: DataView;
  private readonly isLittleEndian: boolean = true;
  private readonly sizeType: ScalarType;

  /** Reads what follows the line `$MeshFormat`. */
  constructor(readonly scanner: Scanner) {
    const version = scanner.number("the version number");
    const isOld = version >= 2 && version < 3;
    if (!isOld && version !== 4 && version !== 4.1) {
      scanner.fail(`Gmsh format version ${version} is not supported. Save the mesh as version 2.2 or 4.1.`);
    }
    this.version = isOld ? 2 : version === 4 ? 4 : 4.1;
    this.isBinary = scanner.natural("0 for text or 1 for binary") !== 0;
    const dataSize = scanner.natural("the size of a number");
    this.sizeType = dataSize === 4 ? "UInt32" : "UInt64";
    this.view = dataViewOf(scanner.bytes);
    if (!this.isBinary) return;
    scanner.nextLine();
    const one = this.int("the binary number 1");
    this.isLittleEndian = one === 1;
    if (one !== 1 && one !== 2 ** 24) scanner.fail("The binary data are damaged. Was the file copied as text?");
    if (dataSize !== 8 && (dataSize !== 4 || isOld)) scanner.fail(`Numbers of ${dataSize} bytes are not supported.`);
  }

  int(what: string): number {
    return this.isBinary ? this.binary("Int32", what) : this.scanner.integer(what);
  }

  /** A count, or from version 4.1 on also a tag. */
  size(what: string): number {
    return this.isBinary ? this.binary(this.sizeType, what) : this.scanner.natural(what);
  }

  /** The tag of a node or element. */
  tag(what: string): number {
    return this.version === 4.1 ? this.size(what) : this.int(what);
  }

  count(noun: string): number {
    return this.scanner.checkCount(this.size(`the number of ${noun}s`), noun);
  }

  double(what: string): number {
    return this.isBinary ? this.binary("Float64", what) : this.scanner.number(what);
  }

  /** A count that is text even in a binary file. */
  textCount(noun: string): number {
    const count = this.scanner.checkCount(this.scanner.natural(`the number of ${noun}s`), noun);
    this.beginData();
    return count;
  }

  /** Binary data begin on the next line. */
  beginData(): void {
    if (this.isBinary) this.scanner.nextLine();
  }

  /** The rest of the line, without its quotes. */
  name(): string {
    this.scanner.peek();
    return this.scanner.restOfLine().replace(/^"(.*)"$/s, "$1");
  }

  /** Moves to the line that ends a section. */
  skipSection(section: string): void {
    const { scanner } = this;
    const ending = `$End${section.slice(1)}`;
    const end = indexOfText(scanner.bytes, ending, scanner.position);
    if (end < 0) scanner.failAtEnd(`The file ends before ${quote(ending)}. Is it truncated?`);
    if (this.isBinary) scanner.position = end;
    while (scanner.peek() >= 0 && scanner.position < end) scanner.position++;
  }

  private binary(type: ScalarType, what: string): number {
    return readScalar(this.view, this.scanner.passBytes(SCALAR_SIZES[type], what), type, this.isLittleEndian);
  }
}

/** From the tags of nodes or elements to their indices. Tags are mostly dense, but may be any numbers. */
export class TagIndex {
  private dense = new Int32Array(1024);
  private readonly sparse = new Map<number, number>();

  /** Tags up to `densest` are kept in an array. */
  constructor(private readonly densest: number) {}

  set(tag: number, place: number): void {
    if (tag < 0 || tag > this.densest) {
      this.sparse.set(tag, place);
      return;
    }
    if (tag >= this.dense.length) {
      const larger = new Int32Array(2 * tag);
      larger.set(this.dense);
      this.dense = larger;
    }
    this.dense[tag] = place + 1;
  }

  /** -1 for an unknown tag. */
  get(tag: number): number {
    if (tag < 0 || tag > this.densest) return this.sparse.get(tag) ?? -1;
    return tag < this.dense.length ? this.dense[tag] - 1 : -1;
  }
}
