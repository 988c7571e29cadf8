import { InputError } from "../base/errors.ts";
import { Scanner } from "./bytes/scanner.ts";
import { findHeader, HEAD_BYTES, type HeaderFormat } from "./header.ts";

export type Format = HeaderFormat | "vtk-series" | "tetgen-nodes" | "tetgen-cells" | "zip";

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the magic bytes.
const ZIP_SIGNATURE = /^PK(\x03\x04|\x05\x06)/;
/** Enough for the signature of a tar archive, which lies furthest in. */
const SIGNATURE_BYTES = 512;

/** Formats that we do not read, by their first token. They may hold or quote a file that we do read. */
const OTHER_FORMATS: readonly [RegExp, string][] = [
  [/^(ï»¿)?\s*<(!doctype html|html)/i, "This is a web page, not the data. Download the raw file."],
  [/^MFEM (NC |NURBS )?mesh/, "This is a mesh of MFEM, not of Medit, although both are called .mesh. Save it as VTK."],
  [/^.HDF\r\n/, "This is an HDF5 or XDMF file, which is not supported. Save it as .vtu."],
  [/^(BZh\d|.7zXZ|7z..'|Rar!)/, "This is compressed in a way that is not supported. Unpack it, or use gzip or zip."],
  [/^.{256}\0ustar/s, "This is a tar archive, which is not supported. Unpack it, or use zip."],
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are the magic bytes.
  [/^\x01\0\0\0[\x01-\x04]\0\0\0/, "This is a binary Medit file, which is not supported. Save it as text, as .mesh."],
];

/** Files that people mistake for ours, by a pattern anywhere in a file that has no header. */
const NEAR_MISSES: readonly [RegExp, string][] = [
  [/^\s*$/, "The file is empty."],
  [/^version https:\/\/git-lfs/, 'This is a Git LFS pointer, not the data. Fetch the real file with "git lfs pull".'],
  [
    /^[ \t]*(Point|Line|Circle|Rectangle|Box|Disk|Sphere|Cylinder|SetFactory)\s*\(|^[ \t]*(Merge|Include)\s+"/m,
    'This is a Gmsh geometry script, not a Rheolef mesh, although both are called .geo. Mesh it with "gmsh -2" or "gmsh -3", and open the .msh file.',
  ],
  [/^\$NOD\b/m, "This is a Gmsh mesh of version 1, which is not supported. Save it as version 2.2 or 4.1."],
  [/^View\s+"/m, "This is a Gmsh .pos view, which has no mesh. Save the view as a .msh file."],
  [
    /^[ \t]*(Edge|Vertex|Region)DomainNames\b/m,
    "This holds the names of a bamg mesh's domains. Open it with its .bamg file.",
  ],
  [/<Xdmf\b/, "This is an HDF5 or XDMF file, which is not supported. Save it as .vtu."],
  [/^\((0|1|2) /, "This is a mesh of Fluent, not of Gmsh, although both are called .msh. Save it as VTK."],
  // biome-ignore lint/suspicious/noControlCharactersInRegex: this begins a terminal's colour code.
  [/\x1b\[[\d;]*m/, "No header was found, and the text has a terminal's colour codes in it. Save it without them."],
  [/^[^\0]{0,200}\w\u00a0\w/, "No header was found, and the text has no-break spaces. Replace them by plain ones."],
];

function signatureOf(head: Uint8Array): string {
  return new TextDecoder("latin1").decode(head.subarray(0, SIGNATURE_BYTES));
}

function otherFormat(head: Uint8Array): string | undefined {
  const signature = signatureOf(head);
  return OTHER_FORMATS.find(([pattern]) => pattern.test(signature))?.[1];
}

function isSeries(head: Uint8Array): boolean {
  return /^\s*\{.*"file-series-version"/s.test(new TextDecoder().decode(head));
}

/** TetGen's files have no keyword: their first line says how many numbers the second has. */
function byColumns(head: Uint8Array): Format | undefined {
  const scanner = new Scanner(head);
  const nextWords = (): string[] =>
    scanner.peek() < 0 ? [] : scanner.restOfLine().replace(/#.*/, "").trim().split(/\s+/);
  const [header, first] = [nextWords(), nextWords()];
  if (!header.every((word) => /^\d+$/.test(word)) || !/^[01]$/.test(first[0] ?? "")) return undefined;
  const [, size, attributes = 0, markers = 0] = header.map(Number);
  if (header.length > 4 || first.length !== 1 + size + attributes + markers) return undefined;
  if (header.length === 4) return size === 2 || size === 3 ? "tetgen-nodes" : undefined;
  return [3, 4, 6, 10].includes(size) ? "tetgen-cells" : undefined;
}

/** The format of a file that begins as that format requires. Its name plays no part. */
export function certainFormatOf(head: Uint8Array): Format | undefined {
  if (ZIP_SIGNATURE.test(signatureOf(head))) return "zip";
  if (otherFormat(head)) return undefined;
  const header = findHeader(head);
  if (header?.isComplete) return header.format;
  return isSeries(head) ? "vtk-series" : byColumns(head);
}

/** Like `certainFormatOf`, but a damaged header counts too. */
export function formatOf(head: Uint8Array): Format | undefined {
  return certainFormatOf(head) ?? (otherFormat(head) ? undefined : findHeader(head)?.format);
}

/** Like `formatOf`, but says what else the file seems to be. */
export function recognise(head: Uint8Array): Format {
  const format = formatOf(head);
  if (format) return format;
  const text = new TextDecoder().decode(head);
  const nearMiss = NEAR_MISSES.find(([pattern]) => pattern.test(text));
  const where = head.length < HEAD_BYTES ? "" : "in its first megabyte, ";
  throw new InputError(
    otherFormat(head) ??
      nearMiss?.[1] ??
      `This is not a file that Weakform reads: ${where}no line begins with "mesh", "field" or "branch", and it has no header of Gmsh, VTK, bamg, Medit or TetGen.`,
  );
}
