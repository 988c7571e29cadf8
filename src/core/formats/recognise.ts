import { InputError } from "../base/errors.ts";
import { listed } from "../base/wording.ts";
import { Scanner } from "./bytes/scanner.ts";
import type { LeadingText } from "./format.ts";
import { FILE_TYPES, type FileType, FORMATS, PROGRAMS } from "./format-table.ts";
import { findHeader, HEAD_BYTES } from "./header.ts";
import { NEAR_MISSES, UNSUPPORTED_SIGNATURES } from "./unsupported.ts";

/** Enough for the signature of a tar archive, which lies furthest in. */
const MAGIC_BYTES = 512;

function magicOf(head: Uint8Array): string {
  return new TextDecoder("latin1").decode(head.subarray(0, MAGIC_BYTES));
}

function unsupportedMessage(head: Uint8Array): string | undefined {
  const magic = magicOf(head);
  return UNSUPPORTED_SIGNATURES.find(([pattern]) => pattern.test(magic))?.[1];
}

function typeByMagic(head: Uint8Array): FileType | undefined {
  const magic = magicOf(head);
  return Object.values(FILE_TYPES).find(({ signature }) => signature.kind === "magic" && signature.pattern.test(magic))
    ?.name;
}

function typeByLayout(head: Uint8Array): FileType | undefined {
  const scanner = new Scanner(head);
  const nextRow = (): string[] =>
    scanner.peek() < 0 ? [] : scanner.restOfLine().replace(/#.*/, "").trim().split(/\s+/);
  const leading: LeadingText = { text: new TextDecoder().decode(head), rows: [nextRow(), nextRow()] };
  return Object.values(FILE_TYPES).find(({ signature }) => signature.kind === "layout" && signature.matches(leading))
    ?.name;
}

/** The type of a file that begins as that type requires. Its name plays no part. */
export function strictFileTypeOf(head: Uint8Array): FileType | undefined {
  const byMagic = typeByMagic(head);
  if (byMagic || unsupportedMessage(head)) return byMagic;
  const header = findHeader(head);
  return header?.isComplete ? header.type : typeByLayout(head);
}

/** Like `strictFileTypeOf`, but a damaged header counts too. */
export function fileTypeOf(head: Uint8Array): FileType | undefined {
  return strictFileTypeOf(head) ?? (unsupportedMessage(head) ? undefined : findHeader(head)?.type);
}

/** Like `fileTypeOf`, but throws an error that says what else the file seems to be. */
export function recognise(head: Uint8Array): FileType {
  const type = fileTypeOf(head);
  if (type) return type;
  const text = new TextDecoder().decode(head);
  const nearMiss = NEAR_MISSES.find(([pattern]) => pattern.test(text));
  const where = head.length < HEAD_BYTES ? "" : "in its first megabyte, ";
  const others = PROGRAMS.filter((program) => !FORMATS.rheolef.programs.includes(program));
  throw new InputError(
    unsupportedMessage(head) ??
      nearMiss?.[1] ??
      `This is not a file that Weakform reads: ${where}no line begins with "mesh", "field" or "branch", and it has no header of ${listed(others, "or")}.`,
  );
}
