import { LINE_FEED, Scanner } from "./scanner.ts";
import { type ByteSource, MEGABYTE } from "./source.ts";

export const WINDOW_BYTES = 2 * MEGABYTE;

/**
 * A scanner that moves one small buffer along a file, because touching fresh memory for all of it takes as long as
 * parsing it. A batch that outruns the buffer fails as if the file ended, so a failure must be tried again whole.
 */
export class SlidingScanner extends Scanner {
  private readonly buffer = new Uint8Array(WINDOW_BYTES);
  /** Of `bytes` in the file. */
  private offset = 0;

  constructor(private readonly source: Required<Pick<ByteSource, "readInto">> & ByteSource) {
    super(new Uint8Array());
  }

  override get remaining(): number {
    return this.source.size - this.offset - this.position;
  }

  override get progress(): number {
    return 1 - this.remaining / this.source.size;
  }

  override async slide(toEnd: boolean = false): Promise<void> {
    const atHand = this.bytes.length - this.position;
    if (atHand === this.remaining || (atHand > WINDOW_BYTES / 2 && !toEnd)) return;
    this.offset += this.position;
    this.position = 0;
    const bytes = toEnd
      ? await this.source.read(this.offset, this.remaining)
      : this.source.readInto(this.offset, this.buffer);
    // It ends with a whole line, so that it cuts no number in two.
    this.bytes = bytes.length === this.remaining ? bytes : bytes.subarray(0, bytes.lastIndexOf(LINE_FEED) + 1);
  }
}
