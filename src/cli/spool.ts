import { randomUUID } from "node:crypto";
import { openSync, readSync, unlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "../core/base/errors.ts";
import { type ByteStore, GrowingSource } from "../core/formats/bytes/growing.ts";
import type { ByteSource } from "../core/formats/bytes/source.ts";
import { HEAD_BYTES } from "../core/formats/header.ts";
import { fileTypeOf } from "../core/formats/recognise.ts";
import { onDisk } from "./disk.ts";

/** A temporary file without a name, so that a long run fits and nothing is left behind. */
class Spool implements ByteStore {
  size = 0;
  private readonly descriptor: number;

  constructor() {
    // It has no folder of its own, since Windows keeps an open file in its folder, which then cannot be removed.
    const path = join(tmpdir(), `weakform-${randomUUID()}`);
    this.descriptor = openSync(path, "ax+", 0o600);
    unlinkSync(path);
  }

  append(pieces: readonly Uint8Array[]): void {
    for (const piece of pieces) {
      writeFileSync(this.descriptor, piece);
      this.size += piece.length;
    }
  }

  async read(offset: number, length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(Math.max(Math.min(length, this.size - offset), 0));
    return bytes.subarray(0, readSync(this.descriptor, bytes, 0, bytes.length, offset));
  }
}

/** What comes through a pipe. A branch is given as soon as it begins, and goes on growing; anything else when whole. */
export async function spooled(pipe: AsyncIterable<Uint8Array>): Promise<ByteSource> {
  const spool = await onDisk(tmpdir(), async () => new Spool());
  const source = new GrowingSource(pipe, spool);
  for (let seen = 0; seen < HEAD_BYTES && (await source.growsPast(seen)); ) {
    const head = await source.read(0, HEAD_BYTES);
    if (fileTypeOf(head) === "branch") return source;
    seen = head.length;
  }
  await source.finished;
  if (source.damage) throw new InputError(source.damage);
  return spool;
}
