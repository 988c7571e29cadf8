import type { ByteSource } from "./source.ts";

/** Where the bytes of a growing source are kept. */
export interface ByteStore {
  readonly size: number;
  append(pieces: readonly Uint8Array[]): void;
  read(offset: number, length: number): Promise<Uint8Array>;
}

/** Bytes that are still arriving, as from a running program. `read` gives those that have come so far. */
export class GrowingSource implements ByteSource {
  damage: string | undefined;
  /** Resolves when the last byte has come. */
  readonly finished: Promise<void>;
  private hasEnded = false;
  private readonly waiting: (() => void)[] = [];

  constructor(
    chunks: AsyncIterable<Uint8Array>,
    private readonly store: ByteStore,
  ) {
    this.finished = this.fill(chunks);
  }

  get size(): number {
    return this.store.size;
  }

  read(offset: number, length: number): Promise<Uint8Array> {
    return this.store.read(offset, length);
  }

  async growsPast(size: number): Promise<boolean> {
    while (this.size <= size && !this.hasEnded) await new Promise<void>((resume) => this.waiting.push(resume));
    return this.size > size;
  }

  private async fill(chunks: AsyncIterable<Uint8Array>): Promise<void> {
    try {
      for await (const chunk of chunks) {
        this.store.append([chunk]);
        this.wake();
      }
    } catch (error) {
      this.damage = `The input broke off (${(error as Error).message}).`;
    }
    this.hasEnded = true;
    this.wake();
  }

  private wake(): void {
    for (const resume of this.waiting.splice(0)) resume();
  }
}
