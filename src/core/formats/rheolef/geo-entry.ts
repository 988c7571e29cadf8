import { quote } from "../../base/wording.ts";
import { CELL_TYPES, CELLS, type CellType, sideType } from "../../element/cell.ts";
import { lattice } from "../../element/lattice.ts";
import { dataViewOf } from "../bytes/binary.ts";
import { isDigit, LINE_FEED, type Scanner, SPACE, ZERO } from "../bytes/scanner.ts";

/** The letter of each type, in the order of `CELL_TYPES`. */
export const TYPE_LETTERS = "petqTPH";

const TYPE_BY_BYTE = Array.from({ length: 256 }, (_, byte): CellType | undefined => {
  return CELL_TYPES[TYPE_LETTERS.indexOf(String.fromCharCode(byte))];
});
const LETTER_P = "p".charCodeAt(0);
const TAB = 9;
const MAX_PLAIN_DIGITS = 9;
const MAX_PLAIN_LINE_BYTES = 88;
const A_CELL = "a cell (a type letter and vertex numbers)";

/** How far `readPlainLines` has come. */
interface Progress {
  at: number;
  filled: number;
}

/**
 * Reads lines that are a letter and `size` distinct numbers below `nodeCount`, each after one blank, until
 * `vertices` is full or a line is anything else. Four digits at a time are read as one word.
 */
function readPlainLines(
  bytes: Uint8Array,
  { letter, size, nodeCount }: { letter: number; size: number; nodeCount: number },
  vertices: Int32Array,
  progress: Progress,
): void {
  const view = dataViewOf(bytes);
  const lastStart = bytes.length - MAX_PLAIN_LINE_BYTES;
  const opening = LINE_FEED | (letter << 8);
  let { at, filled } = progress;
  while (filled < vertices.length && at < lastStart && view.getUint16(at, true) === opening) {
    at += 2;
    for (const first = filled; filled < first + size; filled++) {
      if (bytes[at] !== SPACE && bytes[at] !== TAB) return;
      const from = ++at;
      const word = view.getInt32(at, true) ^ 0x30303030;
      let vertex = 0;
      if (((word | (word + 0x06060606)) & 0xf0f0f0f0) === 0) {
        const pairs = (Math.imul(word, 10) + (word >>> 8)) & 0x00ff00ff;
        vertex = Math.imul(pairs & 255, 100) + (pairs >>> 16);
        at += 4;
      }
      for (let digit = bytes[at] - ZERO; digit >>> 0 <= 9; digit = bytes[++at] - ZERO) {
        if (at === from + MAX_PLAIN_DIGITS) return;
        vertex = (Math.imul(vertex, 10) + digit) | 0;
      }
      if (at === from || vertex >= nodeCount) return;
      for (let earlier = first; earlier < filled; earlier++) if (vertices[earlier] === vertex) return;
      vertices[filled] = vertex;
    }
    if (bytes[at] !== LINE_FEED) return;
    progress.at = at;
    progress.filled = filled;
  }
}

/** Reads entries such as `t 0 3 4`, `t p2 0 3 4 9 10 11` and `0 3`, one after another. */
export class EntryReader {
  /** The last entry's nodes in local order, vertices first. */
  readonly nodes: Int32Array;
  /** How many of them it listed. */
  count = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly order: number,
    private readonly nodeCount: number,
  ) {
    this.nodes = new Int32Array((order + 1) ** 3);
  }

  /** `dimension` is the one that the list must have, if it is known. */
  read(dimension: number | undefined): CellType {
    const type = isDigit(this.scanner.peek()) ? this.readBare() : this.readLettered();
    const cell = CELLS[type];
    if (dimension !== undefined && cell.dimension !== dimension) {
      this.scanner.fail(
        `Expected an element of dimension ${dimension}, but found a ${type}. Does a count differ from its list?`,
      );
    }
    const { nodes } = this;
    for (let second = 1; second < cell.vertices.length; second++) {
      for (let first = 0; first < second; first++) {
        if (nodes[first] === nodes[second]) this.scanner.fail(`This ${type} has vertex ${nodes[first]} twice.`);
      }
    }
    return type;
  }

  /**
   * Reads on for as long as each line is a valid entry of this type with its vertices alone, and gives how
   * many there were. It stops before anything else, which `read` then takes or refuses.
   */
  readSameType(type: CellType, limit: number, vertices: Int32Array, position: number): number {
    const { scanner, nodeCount } = this;
    const size = CELLS[type].vertices.length;
    const letter = TYPE_LETTERS.charCodeAt(CELL_TYPES.indexOf(type));
    const progress = { at: scanner.position, filled: 0 };
    if (scanner.bytes[progress.at] !== LINE_FEED) return 0;
    readPlainLines(
      scanner.bytes,
      { letter, size, nodeCount },
      vertices.subarray(position, position + limit * size),
      progress,
    );
    const count = progress.filled / size;
    scanner.position = progress.at;
    scanner.line += count;
    return count;
  }

  private readNode(): number {
    const node = this.scanner.natural("a vertex number");
    if (node >= this.nodeCount) {
      this.scanner.fail(`Vertex ${node} is out of range: the mesh has nodes 0 to ${this.nodeCount - 1}.`);
    }
    return node;
  }

  private readBare(): CellType {
    this.count = 0;
    do {
      if (this.count === 4) this.scanner.fail("An element with more than four vertices needs its type letter.");
      this.nodes[this.count++] = this.readNode();
    } while (!this.scanner.atLineEnd());
    return sideType(this.count);
  }

  private readLettered(): CellType {
    const { scanner } = this;
    const type = TYPE_BY_BYTE[scanner.peek()];
    if (!type || scanner.bytes[scanner.position + 1] > 32) return scanner.failExpecting(A_CELL);
    scanner.position++;
    this.count = scanner.peek() === LETTER_P ? this.readOrder(type) : CELLS[type].vertices.length;
    for (let local = 0; local < this.count; local++) this.nodes[local] = this.readNode();
    return type;
  }

  /** Reads a word such as `p3`, and gives the number of nodes that follow it. */
  private readOrder(type: CellType): number {
    this.scanner.position++;
    const order = this.scanner.natural("the element's order");
    if (order !== 1 && order !== this.order) {
      this.scanner.fail(`This element is ${quote(`p${order}`)}, but the mesh has order ${this.order}.`);
    }
    return lattice(type, order).length;
  }
}
