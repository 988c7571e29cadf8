import { InputError } from "../../base/errors.ts";
import type { Task } from "../../base/task.ts";

/** Bytes that can be read in pieces, so that a file need not fit in memory. */
export interface ByteSource {
  /** Exact for a plain file; an estimate for one that is decoded as it is read. */
  readonly size: number;
  /** Why the bytes stop early, once they have been read that far. */
  readonly damage?: string;
  /** Gives fewer bytes than asked only at the end. */
  read(offset: number, length: number): Promise<Uint8Array>;
  /** The same without allocating, where that is possible. It gives the part of `buffer` that it has filled. */
  readInto?(offset: number, buffer: Uint8Array): Uint8Array;
  /** For bytes that are still arriving: waits until there are more than `size`, or until there never will be. */
  growsPast?(size: number): Promise<boolean>;
}

/** Turns one chunk after another into plain bytes. The last chunk is empty. */
export type Decoder = (chunk: Uint8Array, isLast: boolean) => Promise<{ output: Uint8Array[]; damage?: string }>;

/** A file that has been found, on disk, among the dropped ones or in an archive. */
export interface NamedSource {
  readonly path: string;
  open(): ByteSource;
}

export const MEGABYTE = 2 ** 20;
/** The most that is held in memory at once: a mesh, a file of fields or one frame of a branch. */
export const MAX_BUFFER_BYTES = 2000 * MEGABYTE;
const CHUNK = 16 * MEGABYTE;

export function blobSource(blob: Blob): ByteSource {
  return {
    size: blob.size,
    async read(offset: number, length: number): Promise<Uint8Array> {
      try {
        return new Uint8Array(await blob.slice(offset, offset + length).arrayBuffer());
      } catch {
        throw new InputError("The file cannot be read: it has changed or moved since it was opened. Open it again.");
      }
    },
  };
}

export function checkBufferSize(size: number): void {
  if (size > MAX_BUFFER_BYTES) {
    throw new InputError(`The data are too large: the limit is ${MAX_BUFFER_BYTES / MEGABYTE} MB of text at a time.`);
  }
}

export async function readAll(source: ByteSource, task: Task): Promise<Uint8Array> {
  checkBufferSize(source.size);
  let bytes = await source.read(0, source.size);
  let filled = bytes.length;
  await task.checkpoint(0);
  for (let chunk = await source.read(filled, CHUNK); chunk.length > 0; chunk = await source.read(filled, CHUNK)) {
    if (filled + chunk.length > bytes.length) {
      checkBufferSize(filled + chunk.length);
      const larger = new Uint8Array(Math.min(2 * (filled + chunk.length), MAX_BUFFER_BYTES));
      larger.set(bytes.subarray(0, filled));
      bytes = larger;
    }
    bytes.set(chunk, filled);
    filled += chunk.length;
    await task.checkpoint(0);
  }
  if (source.damage) throw new InputError(source.damage);
  return bytes.subarray(0, filled);
}
