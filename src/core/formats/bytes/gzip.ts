import { Gunzip } from "fflate";
import { continueCrc } from "./checksums.ts";
import type { ByteSource, Decoder } from "./source.ts";

const TRAILER_BYTES = 8;

/** Inflates one gzip member after another. fflate skips the checksums, so they are verified here. */
export function gzipDecoder(source: ByteSource): Decoder {
  const ended: { end: number; crc: number }[] = [];
  let output: Uint8Array[] = [];
  let crc = 0;
  const gunzip = new Gunzip((bytes) => {
    crc = continueCrc(crc, bytes);
    output.push(bytes);
  });
  const endMember = (end: number): void => {
    ended.push({ end, crc });
    crc = 0;
  };
  gunzip.onmember = endMember;

  return async (chunk: Uint8Array, isLast: boolean) => {
    output = [];
    try {
      gunzip.push(chunk, isLast);
    } catch {
      return { output, damage: "The gzip data are damaged or truncated." };
    }
    if (isLast) endMember(source.size);
    for (const member of ended.splice(0)) {
      const trailer = await source.read(Math.max(member.end - TRAILER_BYTES, 0), 4);
      const stored = trailer.reduce((word, byte, place) => word | (byte << (8 * place)), 0);
      if (stored !== member.crc) return { output, damage: "The gzip data are damaged or truncated: a checksum fails." };
    }
    return { output };
  };
}
