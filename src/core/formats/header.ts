import { Scanner } from "./bytes/scanner.ts";
import { MEGABYTE } from "./bytes/source.ts";
import type { HeaderSignature } from "./format.ts";
import { FILE_TYPES, type FileType } from "./format-table.ts";

/** The first token of a type of file, which may have comments and log lines above it. */
export interface FileHeader {
  readonly type: FileType;
  readonly position: number;
  /** Whether it goes on as the format requires. If not, it is a damaged header, or a word in other text. */
  readonly isComplete: boolean;
}

/** How far into a file its header may begin. */
export const HEAD_BYTES = MEGABYTE;
/** How far after its first token a header is checked. */
const HEADER_BYTES = 4096;
const HEADER_WORDS = 5;

const KEYWORD_HEADERS = Object.values(FILE_TYPES).flatMap(({ name, signature }) =>
  signature.kind === "header" ? [{ type: name, ...signature }] : [],
);
const XML_ROOTS = Object.values(FILE_TYPES).flatMap(({ name, signature }) =>
  signature.kind === "xml" ? [{ type: name, tag: `<${signature.root}` }] : [],
);

const BLOCK_COMMENT_START = /\$Comments(?!\S)|\/\*(?=[\s*])/;
const BLOCK_COMMENT_ENDS: Readonly<Record<string, string>> = { $Comments: "$EndComments", "/*": "*/" };
const XML_PROLOG_START = /<\?xml|<!--|<!DOCTYPE/;
/** A processing instruction, a comment or a document type. One that is never closed takes all the rest. */
const XML_PROLOG_PART = /\s*(?:<\?.*?(?:\?>|$)|<!--.*?(?:-->|$)|<!DOCTYPE[^[>]*(?:\[.*?(?:\]\s*>|$)|>|$))\s*/isy;

const TOKENS = [
  ...KEYWORD_HEADERS.map(({ keyword }) => keyword.source),
  ...XML_ROOTS.map(({ tag }) => `${tag}\\s`),
  BLOCK_COMMENT_START.source,
  XML_PROLOG_START.source,
];
/** A line that begins like a header, or like a comment of several lines, with or without a byte order mark. */
const LINE_START = new RegExp(`^(?:ï»¿)?[ \\t]*(${TOKENS.join("|")})`, "gim");

function firstWords(bytes: Uint8Array, linesBelow: number = 0): string {
  const lines = new Scanner(bytes);
  for (let line = 0; line < linesBelow; line++) lines.nextLine();
  const scanner = new Scanner(bytes.subarray(lines.position));
  const words: string[] = [];
  while (words.length < HEADER_WORDS && scanner.peek() >= 0) words.push(scanner.word("a word"));
  return words.join(" ");
}

function isKeyword(token: string, { keyword }: HeaderSignature): boolean {
  return keyword.exec(token)?.[0] === token;
}

function headerAt(head: Uint8Array, position: number, token: string): FileHeader | undefined {
  const signature = KEYWORD_HEADERS.find((each) => isKeyword(token, each));
  if (!signature) return undefined;
  const bytes = head.subarray(position, position + HEADER_BYTES);
  const words = firstWords(bytes);
  const isComplete = signature.isComplete({ words, wordsBelow: (lines) => firstWords(bytes, lines) });
  if (!isComplete && signature.isCommonWord) {
    const isAlone = /^\S+\s*(#.*)?$/.test(new Scanner(bytes).restOfLine());
    if (!isAlone && !/^\S+ \d( |$)/.test(words)) return undefined;
  }
  return { type: signature.type, position, isComplete };
}

function afterXmlProlog(text: string, start: number): number {
  let end = start;
  XML_PROLOG_PART.lastIndex = start;
  while (XML_PROLOG_PART.test(text)) end = XML_PROLOG_PART.lastIndex;
  return end;
}

/** Whatever begins a line like a header, outside comments. In XML that can only be the root element. */
function* headersIn(head: Uint8Array): Generator<FileHeader> {
  // Latin-1 has one character for each byte, so positions in the text are positions in the file.
  const text = new TextDecoder("latin1").decode(head);
  const lineStart = new RegExp(LINE_START);
  for (let match = lineStart.exec(text); match; match = lineStart.exec(text)) {
    const token = match[1];
    const position = lineStart.lastIndex - token.length;
    if (token.startsWith("<")) {
      const root = afterXmlProlog(text, position);
      const known = XML_ROOTS.find(({ tag }) => text.startsWith(tag, root));
      if (known) yield { type: known.type, position: root, isComplete: true };
      if (text[root] === "<") return;
      lineStart.lastIndex = Math.max(root, lineStart.lastIndex);
    } else if (Object.hasOwn(BLOCK_COMMENT_ENDS, token)) {
      const end = text.indexOf(BLOCK_COMMENT_ENDS[token], lineStart.lastIndex);
      if (end < 0) return;
      lineStart.lastIndex = end;
    } else {
      const header = headerAt(head, position, token);
      if (header) yield header;
    }
  }
  // A log line that lacks its line end leaves the XML in the middle of a line.
  for (const { type, tag } of XML_ROOTS) {
    const late = new RegExp(`^(?![ \\t]*#)(.{0,200}?)${tag}\\s`, "m").exec(text);
    if (late) yield { type, position: late.index + late[1].length, isComplete: false };
  }
}

function typePrecededBy({ type }: FileHeader): string | undefined {
  return KEYWORD_HEADERS.find((each) => each.type === type)?.mayPrecede;
}

/** The first complete header, or else the first incomplete one, whose reader will say what is wrong with it. */
export function findHeader(bytes: Uint8Array): FileHeader | undefined {
  let provisional: FileHeader | undefined;
  let incomplete: FileHeader | undefined;
  for (const header of headersIn(bytes.subarray(0, HEAD_BYTES))) {
    if (!header.isComplete) incomplete ??= header;
    else if (typePrecededBy(header)) provisional ??= header;
    else if (!provisional || header.type === typePrecededBy(provisional)) return header;
  }
  return provisional ?? incomplete;
}

/** Moves a scanner that is at the start of a file to the header by which the file was recognised. */
export function skipToHeader(scanner: Scanner): void {
  const position = findHeader(scanner.bytes)?.position ?? scanner.position;
  const above = new TextDecoder("latin1").decode(scanner.bytes.subarray(0, position));
  scanner.line += above.match(/\r\n?|\n/g)?.length ?? 0;
  scanner.position = position;
}
