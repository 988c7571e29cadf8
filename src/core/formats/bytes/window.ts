import { InputError } from "../../base/errors.ts";
import { CARRIAGE_RETURN, EndOfInput, LINE_FEED, Scanner } from "./scanner.ts";
import { type ByteSource, checkBufferSize, MEGABYTE } from "./source.ts";

export interface Cursor {
  readonly offset: number;
  readonly line: number;
}

const MARGIN_BYTES = MEGABYTE / 4;
const BYTES_PER_MILLISECOND = 50_000;

/** Reads one section of a long text after another, holding only a window of it in memory. */
export class WindowedReader {
  /** Whether the last section ended at the file's last byte, with no line end to show that it is whole. */
  stoppedAtLastByte = false;
  private window: Uint8Array = new Uint8Array();
  private reachesEnd = false;
  /** How far a source that is still growing had come, if the window reaches that far. */
  private arrivedSize: number | undefined;
  private hasStoppedGrowing = false;
  private loadedSize = 0;

  constructor(
    private readonly source: ByteSource,
    public cursor: Cursor,
    private expectedSize: number = 0,
  ) {}

  /** Runs `parse` on the next section, and again on a wider window whenever it runs out of bytes. */
  async read<Section>(parse: (scanner: Scanner) => Promise<Section>): Promise<Section> {
    const likelySize = Math.ceil(1.1 * this.expectedSize);
    if (!this.reachesEnd && this.window.length <= likelySize) await this.load(likelySize + MARGIN_BYTES);
    while (true) {
      const scanner = new Scanner(this.window, this.cursor.line);
      try {
        const section = await parse(scanner);
        this.advance(scanner);
        return section;
      } catch (error) {
        // Whatever fails in a file's last, unfinished word is the result of cutting the file.
        const isCut = error instanceof EndOfInput || (error instanceof InputError && scanner.atLastWord());
        if (!isCut) throw error;
        if (this.reachesEnd) throw error instanceof EndOfInput ? error : new EndOfInput(error.message, error.place);
        await (this.arrivedSize === undefined
          ? this.load(4 * (this.loadedSize + MARGIN_BYTES))
          : this.loadArrivedBytes(this.arrivedSize));
      }
    }
  }

  private advance(scanner: Scanner): void {
    this.expectedSize = scanner.position;
    this.cursor = { offset: this.cursor.offset + scanner.position, line: scanner.line };
    this.window = this.window.subarray(scanner.position);
    this.loadedSize -= scanner.position;
    this.stoppedAtLastByte = this.reachesEnd && this.window.length === 0;
  }

  /** A section is parsed again whenever bytes arrive, so the wait for them grows with its length. */
  private async loadArrivedBytes(arrivedSize: number): Promise<void> {
    this.hasStoppedGrowing = !(await this.source.growsPast?.(arrivedSize));
    await new Promise((resume) => setTimeout(resume, this.loadedSize / BYTES_PER_MILLISECOND));
    await this.load(4 * (this.loadedSize + MARGIN_BYTES));
  }

  /** The window ends with a whole line, so that it cuts no number in two. */
  private async load(size: number): Promise<void> {
    checkBufferSize(Math.min(size / 4, this.source.size));
    const bytes = await this.source.read(this.cursor.offset, size);
    const isShort = bytes.length < size;
    const mayGrow = this.source.growsPast !== undefined && !this.hasStoppedGrowing;
    this.loadedSize = bytes.length;
    this.reachesEnd = isShort && !mayGrow;
    this.arrivedSize = isShort && mayGrow ? this.cursor.offset + bytes.length : undefined;
    const isWhole = this.reachesEnd && !this.source.damage;
    const lastLineEnd = bytes.findLastIndex((byte) => byte === LINE_FEED || byte === CARRIAGE_RETURN);
    this.window = isWhole ? bytes : bytes.subarray(0, lastLineEnd + 1);
  }
}
