import { Inflate } from "fflate";
import { sum } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { gigabytes, quote } from "../../base/wording.ts";
import { checkCount, MAX_FILES } from "../limits.ts";
import { dataViewOf, readScalar, type ScalarType } from "./binary.ts";
import { continueCrc } from "./checksums.ts";
import { DecodedSource, decodeText, MAX_DECODED_BYTES } from "./decode.ts";
import { type ByteSource, checkBufferSize, type Decoder, type NamedSource } from "./source.ts";

const SIGNATURES = { member: 0x04034b50, entry: 0x02014b50, end: 0x06054b50, end64: 0x06064b50, locator: 0x07064b50 };
const [END_BYTES, LOCATOR_BYTES, END64_BYTES, ENTRY_BYTES, MEMBER_BYTES] = [22, 20, 56, 46, 30];
const MAX_COMMENT_BYTES = 65_535;
const [STORED, DEFLATED] = [0, 8];
const DAMAGED = "The zip archive is damaged or truncated.";

interface Entry {
  readonly name: string;
  readonly method: number;
  readonly isEncrypted: boolean;
  readonly crc: number;
  readonly size: number;
  readonly packedSize: number;
  readonly offset: number;
}

function numberAt(bytes: Uint8Array, at: number, type: ScalarType = "UInt32"): number {
  try {
    return readScalar(dataViewOf(bytes), at, type, true);
  } catch {
    throw new InputError(DAMAGED);
  }
}

async function readRecord(file: ByteSource, offset: number, length: number, signature: number): Promise<Uint8Array> {
  if (offset + length > file.size) throw new InputError(DAMAGED);
  const bytes = await file.read(offset, length);
  if (numberAt(bytes, 0) !== signature) throw new InputError(DAMAGED);
  return bytes;
}

async function readDirectory(file: ByteSource): Promise<Uint8Array> {
  const length = Math.min(file.size, LOCATOR_BYTES + END_BYTES + MAX_COMMENT_BYTES);
  const tail = await file.read(file.size - length, length);
  let end = tail.length - END_BYTES;
  while (numberAt(tail, end) !== SIGNATURES.end) end--;
  let [size, offset] = [numberAt(tail, end + 12), numberAt(tail, end + 16)];
  if (end >= LOCATOR_BYTES && numberAt(tail, end - LOCATOR_BYTES) === SIGNATURES.locator) {
    const wide = await readRecord(file, numberAt(tail, end - 12, "UInt64"), END64_BYTES, SIGNATURES.end64);
    [size, offset] = [numberAt(wide, 40, "UInt64"), numberAt(wide, 48, "UInt64")];
  }
  if (size === 0) throw new InputError("The zip archive is empty.");
  checkBufferSize(size);
  return readRecord(file, offset, size, SIGNATURES.entry);
}

/** Numbers too large for their 32 bits are in the Zip64 block of the extra data, in the same order. */
function withZip64Values(numbers: readonly number[], extra: Uint8Array): number[] {
  let at = 0;
  while (at + 4 <= extra.length && numberAt(extra, at, "UInt16") !== 1) at += 4 + numberAt(extra, at + 2, "UInt16");
  let used = 0;
  return numbers.map((number) => (number === 0xffffffff ? numberAt(extra, at + 4 + 8 * used++, "UInt64") : number));
}

function entriesOf(directory: Uint8Array): Entry[] {
  const entries: Entry[] = [];
  for (let at = 0; at < directory.length; ) {
    const record = directory.subarray(at);
    if (numberAt(record, 0) !== SIGNATURES.entry) throw new InputError(DAMAGED);
    const [flags, method, nameLength, extraLength, commentLength] = [8, 10, 28, 30, 32].map((place) =>
      numberAt(record, place, "UInt16"),
    );
    const nameEnd = ENTRY_BYTES + nameLength;
    const narrow = [24, 20, 42].map((place) => numberAt(record, place));
    const [size, packedSize, offset] = withZip64Values(narrow, record.subarray(nameEnd, nameEnd + extraLength));
    const name = decodeText(record.subarray(ENTRY_BYTES, nameEnd)).replaceAll("\\", "/");
    const crc = numberAt(record, 16, "Int32");
    entries.push({ name, method, isEncrypted: (flags & 1) === 1, crc, size, packedSize, offset });
    checkCount(entries.length, "file", MAX_FILES);
    at += nameEnd + extraLength + commentLength;
  }
  return entries;
}

function memberDecoder({ method, crc, size }: Entry): Decoder {
  let output: Uint8Array[] = [];
  const found = { crc: 0, size: 0 };
  const take = (bytes: Uint8Array): void => {
    found.crc = continueCrc(found.crc, bytes);
    found.size += bytes.length;
    output.push(bytes);
  };
  const inflate = new Inflate(take);
  return async (chunk: Uint8Array, isLast: boolean) => {
    output = [];
    try {
      if (method === STORED) take(chunk);
      else inflate.push(chunk, isLast);
    } catch {
      return { output, damage: DAMAGED };
    }
    const isValid = isLast ? found.crc === crc && found.size === size : found.size <= size;
    return { output, damage: isValid ? undefined : "The zip archive is damaged: a checksum fails." };
  };
}

/** The member's bytes as they are packed. Its own header says where they begin. */
function packedBytes(file: ByteSource, { name, method, isEncrypted, offset, packedSize }: Entry): ByteSource {
  if (isEncrypted) throw new InputError(`${quote(name)} in the zip archive is encrypted. Unpack it first.`);
  if (method !== STORED && method !== DEFLATED) {
    throw new InputError(`${quote(name)} in the zip archive is not compressed by Deflate. Unpack it first.`);
  }
  let header: Uint8Array | undefined;
  const read = async (from: number, length: number): Promise<Uint8Array> => {
    header ??= await readRecord(file, offset, MEMBER_BYTES, SIGNATURES.member);
    const start = offset + MEMBER_BYTES + numberAt(header, 26, "UInt16") + numberAt(header, 28, "UInt16");
    return file.read(start + from, Math.max(Math.min(length, packedSize - from), 0));
  };
  return { size: packedSize, read };
}

/** The files in a zip archive, as if it were a folder at `path`. Each is unpacked as it is read. Hidden ones are left out. */
export async function zipMembers(file: ByteSource, path: string): Promise<NamedSource[]> {
  const isHidden = /(^|\/)(\.[^./]|__MACOSX\/)|\/$/;
  const entries = entriesOf(await readDirectory(file)).filter(({ name }) => !isHidden.test(name));
  const total = sum(entries.map(({ size }) => size));
  if (total > MAX_DECODED_BYTES) {
    throw new InputError(
      `The zip archive unpacks to ${gigabytes(total)}; the limit is ${gigabytes(MAX_DECODED_BYTES)}.`,
    );
  }
  return entries.map((entry) => {
    const packed = packedBytes(file, entry);
    return { path: `${path}/${entry.name}`, open: () => new DecodedSource(packed, memberDecoder(entry)) };
  });
}
