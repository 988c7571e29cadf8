import { Scanner } from "./bytes/scanner.ts";
import { MEGABYTE } from "./bytes/source.ts";

export type HeaderFormat = "geo" | "field" | "branch" | "gmsh" | "vtk" | "vtk-xml" | "medit";

/** The first token of a format, in a file that may have comments and log lines above it. */
export interface Header {
  readonly format: HeaderFormat;
  readonly position: number;
  /** Whether it goes on as the format requires. If not, it is a damaged header, or a word in other text. */
  readonly isComplete: boolean;
}

/** How far into a file its header may begin. */
export const HEAD_BYTES = MEGABYTE;
/** How far after its first token a header is checked. */
const HEADER_BYTES = 4096;
const HEADER_WORDS = 5;

/** A line that begins like a header, or like a comment of several lines. */
const LINE_START =
  /^(?:ï»¿)?[ \t]*(#[ \t]*vtk[ \t]+DataFile|(?:mesh|m?field|branch|MeshVersionFormatted|\$MeshFormat|\$Comments)(?!\S)|\/\*(?=[\s*])|<VTKFile\s|<\?xml|<!--|<!DOCTYPE)/gim;
const COMMENT_ENDS: Readonly<Record<string, string>> = { $Comments: "$EndComments", "/*": "*/" };
/** A processing instruction, a comment or a document type. One that is never closed takes all the rest. */
const XML_PROLOG_PART = /\s*(?:<\?.*?(?:\?>|$)|<!--.*?(?:-->|$)|<!DOCTYPE[^[>]*(?:\[.*?(?:\]\s*>|$)|>|$))\s*/isy;

/** The first words of each of Rheolef's sections, in every version. */
const RHEOLEF_HEADERS: readonly [RegExp, HeaderFormat][] = [
  [/^mesh (4 header|[1-3] [1-3] \d+ \d+)( |$)/, "geo"],
  [/^field (1 \d+ \S+ [A-Za-z]|[23] header)/, "field"],
  [/^mfield \d \d field /, "field"],
  // Less is asked of a branch, so that a damaged one does not pass for the fields in it.
  [/^branch \d (\d|\S+ [-+]?\d)/, "branch"],
];

function firstWords(scanner: Scanner): string {
  const words: string[] = [];
  while (words.length < HEADER_WORDS && scanner.peek() >= 0) words.push(scanner.word("a word"));
  return words.join(" ");
}

/** In the other formats this line is a comment, so the encoding must follow it, with or without a title between. */
function hasVtkEncoding(scanner: Scanner): boolean {
  return [1, 2].some(() => {
    scanner.nextLine();
    return /^(ascii|binary)( |$)/i.test(firstWords(new Scanner(scanner.bytes.subarray(scanner.position))));
  });
}

function headerAt(head: Uint8Array, position: number, token: string): Header | undefined {
  const scanner = new Scanner(head.subarray(position, position + HEADER_BYTES));
  if (token.startsWith("#")) return { format: "vtk", position, isComplete: hasVtkEncoding(scanner) };
  const isAlone = /^\S+\s*(#.*)?$/.test(new Scanner(scanner.bytes).restOfLine());
  const words = firstWords(scanner);
  const hasVersion = /^\S+ \d/.test(words);
  if (token === "$MeshFormat") return { format: "gmsh", position, isComplete: hasVersion };
  if (/^MeshVersionFormatted$/i.test(token)) return { format: "medit", position, isComplete: hasVersion };
  const complete = RHEOLEF_HEADERS.find(([pattern]) => pattern.test(words));
  if (complete) return { format: complete[1], position, isComplete: true };
  if (!isAlone && !/^\S+ \d( |$)/.test(words)) return undefined;
  if (token === "mesh") return { format: "geo", position, isComplete: false };
  if (token === "branch") return { format: "branch", position, isComplete: false };
  return token === "field" || token === "mfield" ? { format: "field", position, isComplete: false } : undefined;
}

function afterXmlProlog(text: string, start: number): number {
  let end = start;
  XML_PROLOG_PART.lastIndex = start;
  while (XML_PROLOG_PART.test(text)) end = XML_PROLOG_PART.lastIndex;
  return end;
}

/** Whatever begins a line like a header, outside comments. In XML that can only be the root element. */
function* headersIn(head: Uint8Array): Generator<Header> {
  // One character for each byte keeps the positions.
  const text = new TextDecoder("latin1").decode(head);
  const lineStart = new RegExp(LINE_START);
  for (let match = lineStart.exec(text); match; match = lineStart.exec(text)) {
    const token = match[1];
    const position = lineStart.lastIndex - token.length;
    if (token.startsWith("<")) {
      const root = afterXmlProlog(text, position);
      if (text.startsWith("<VTKFile", root)) yield { format: "vtk-xml", position: root, isComplete: true };
      if (text[root] === "<") return;
      lineStart.lastIndex = Math.max(root, lineStart.lastIndex);
    } else if (Object.hasOwn(COMMENT_ENDS, token)) {
      const end = text.indexOf(COMMENT_ENDS[token], lineStart.lastIndex);
      if (end < 0) return;
      lineStart.lastIndex = end;
    } else {
      const header = headerAt(head, position, token);
      if (header) yield header;
    }
  }
  // A log line that lacks its line end leaves the XML in the middle of a line.
  const late = /^(?![ \t]*#)(.{0,200}?)<VTKFile\s/m.exec(text);
  if (late) yield { format: "vtk-xml", position: late.index + late[1].length, isComplete: false };
}

/** The first complete header, or else the first incomplete one, whose reader will say what is wrong with it. */
export function findHeader(bytes: Uint8Array): Header | undefined {
  let field: Header | undefined;
  let incomplete: Header | undefined;
  for (const header of headersIn(bytes.subarray(0, HEAD_BYTES))) {
    if (!header.isComplete) incomplete ??= header;
    // Marked fields may come before a branch, so a field does not settle it.
    else if (header.format === "field") field ??= header;
    else if (!field || header.format === "branch") return header;
  }
  return field ?? incomplete;
}

/** Moves a scanner that is at the start of a file to the header by which the file was recognised. */
export function skipToHeader(scanner: Scanner): void {
  const position = findHeader(scanner.bytes)?.position ?? scanner.position;
  const above = new TextDecoder("latin1").decode(scanner.bytes.subarray(0, position));
  scanner.line += above.match(/\r\n?|\n/g)?.length ?? 0;
  scanner.position = position;
}
