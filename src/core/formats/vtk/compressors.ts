import { unzlibSync } from "fflate";
import { requireWebAssembly } from "../../../kernels/support.ts";
import { dataViewOf } from "../bytes/binary.ts";
import { adler32 } from "../bytes/checksums.ts";

/** Fills `target` from one block, and says whether that held exactly so many bytes, undamaged. It may throw instead. */
type Decompress = (block: Uint8Array, target: Uint8Array) => Promise<boolean>;

async function zlib(block: Uint8Array, target: Uint8Array): Promise<boolean> {
  const { length } = unzlibSync(block, { out: target });
  return length === target.length && adler32(target) === dataViewOf(block).getInt32(block.length - 4);
}

async function lz4(block: Uint8Array, target: Uint8Array): Promise<boolean> {
  const { decompressBlock } = await import("lz4js");
  return decompressBlock(block, target, 0, block.length, 0) === target.length;
}

async function xz(block: Uint8Array, target: Uint8Array): Promise<boolean> {
  requireWebAssembly("Reading LZMA data");
  const { XzReadableStream } = (await import("xz-decompress")).default;
  const reader = new XzReadableStream(new Blob([block as Uint8Array<ArrayBuffer>]).stream()).getReader();
  let filled = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    if (filled + next.value.length <= target.length) target.set(next.value, filled);
    filled += next.value.length;
  }
  return filled === target.length;
}

/** By VTK's names, each with the most by which it can shrink data. */
export const COMPRESSORS = new Map<string, { decompress: Decompress; bestRatio: number }>([
  ["vtkZLibDataCompressor", { decompress: zlib, bestRatio: 1040 }],
  ["vtkLZ4DataCompressor", { decompress: lz4, bestRatio: 256 }],
  ["vtkLZMADataCompressor", { decompress: xz, bestRatio: 10_000 }],
]);
