import type { Task } from "../../base/task.ts";
import { BlobStore } from "./blob-store.ts";
import { type ByteSource, type Decoder, MEGABYTE, readAll } from "./source.ts";

/** Small enough that even a thousandfold expansion fits in memory. */
const INPUT_CHUNK = MEGABYTE / 8;
export const MAX_DECODED_BYTES = 16 * 1024 * MEGABYTE;

/** Decodes as far as it is read. The result is kept in blobs, which a browser may move to disk. */
export class DecodedSource implements ByteSource {
  private ownDamage: string | undefined;
  private readonly pages = new BlobStore();
  private consumed = 0;
  private ended = false;
  private queue: Promise<void> = Promise.resolve();

  constructor(
    private readonly encoded: ByteSource,
    private readonly decode: Decoder,
  ) {}

  get size(): number {
    return this.ended ? this.pages.size : Math.ceil((this.encoded.size * this.pages.size) / (this.consumed || 1));
  }

  get damage(): string | undefined {
    return this.encoded.damage ?? this.ownDamage;
  }

  async read(offset: number, length: number): Promise<Uint8Array> {
    const end = offset + length;
    if (this.pages.size < end) {
      this.queue = this.queue.then(() => this.decodeUpTo(end));
      await this.queue;
    }
    return this.pages.read(offset, length);
  }

  private async decodeUpTo(end: number): Promise<void> {
    while (!this.ended && this.pages.size < end) {
      const chunk = await this.encoded.read(this.consumed, INPUT_CHUNK);
      const { output, damage } = await this.decode(chunk, chunk.length === 0);
      this.pages.append(output);
      this.consumed += chunk.length;
      this.ownDamage =
        this.pages.size > MAX_DECODED_BYTES ? "The file unpacks to more than the limit of 16 GB." : damage;
      this.ended = chunk.length === 0 || this.ownDamage !== undefined;
    }
  }
}

function utf16Decoder(encoding: string): Decoder {
  const decoder = new TextDecoder(encoding);
  const encoder = new TextEncoder();
  return async (chunk: Uint8Array, isLast: boolean) => ({
    output: [encoder.encode(decoder.decode(chunk, { stream: !isLast }))],
  });
}

/** By the byte order mark, or else by the zero halves of the first two ASCII characters. */
function utf16Encoding([a, b, c, d]: Uint8Array): string | undefined {
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return "utf-16be";
  return undefined;
}

/** The file's bytes without gzip or UTF-16, both recognised by content. */
export async function plainBytes(file: ByteSource): Promise<ByteSource> {
  const [first, second] = await file.read(0, 2);
  const isGzip = first === 0x1f && second === 0x8b;
  const unpacked = isGzip ? new DecodedSource(file, (await import("./gzip.ts")).gzipDecoder(file)) : file;
  const encoding = utf16Encoding(await unpacked.read(0, 4));
  return encoding ? new DecodedSource(unpacked, utf16Decoder(encoding)) : unpacked;
}

/** UTF-8, or Latin-1 when the bytes are not valid UTF-8. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("latin1").decode(bytes);
  }
}

/** All of a file, without gzip or UTF-16. */
export async function readPlain(file: ByteSource, task: Task): Promise<Uint8Array> {
  return readAll(await plainBytes(file), task);
}
