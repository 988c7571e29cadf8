import { InputError } from "../base/errors.ts";
import { Scanner } from "./bytes/scanner.ts";
import { MEGABYTE } from "./bytes/source.ts";
import { keywordAt } from "./rheolef/keywords.ts";

export type Format =
  | "geo"
  | "field"
  | "branch"
  | "gmsh"
  | "vtk"
  | "vtk-xml"
  | "vtk-series"
  | "medit"
  | "tetgen-nodes"
  | "tetgen-cells"
  | "zip";

/** How far into a file its header may begin, after comments and log lines. */
export const HEAD_BYTES = MEGABYTE;
/** Within this, another program's header goes before a line that looks like Rheolef's, such as a title. */
const FIRST_BYTES = 4096;

const SIGNATURES: readonly [RegExp, Format][] = [
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are the magic bytes.
  [/^PK(\x03\x04|\x05\x06)/, "zip"],
  [/^[ \t]*\$MeshFormat\s/m, "gmsh"],
  [/^[ \t]*#[ \t]*vtk[ \t]+DataFile/im, "vtk"],
  [/^(?![ \t]*#).{0,200}<VTKFile\s/m, "vtk-xml"],
  [/^\s*\{[\s\S]*"file-series-version"/, "vtk-series"],
  [/^[ \t]*MeshVersionFormatted\s/im, "medit"],
];

/** Files that people mistake for ours, by a pattern in their first bytes. */
const NEAR_MISSES: readonly [RegExp, string][] = [
  [/^\s*$/, "The file is empty."],
  [/^version https:\/\/git-lfs/, 'This is a Git LFS pointer, not the data. Fetch the real file with "git lfs pull".'],
  [
    /^[ \t]*(Point|Line|Circle|Rectangle|Box|Disk|Sphere|Cylinder|SetFactory)\s*\(|^[ \t]*(Merge|Include)\s+"/m,
    'This is a Gmsh geometry script, not a Rheolef mesh, although both are called .geo. Mesh it with "gmsh -2" or "gmsh -3", and open the .msh file.',
  ],
  [/^\s*<(!doctype html|html)/i, "This is a web page, not the data. Download the raw file."],
  [/^\$NOD\b/m, "This is a Gmsh mesh of version 1, which is not supported. Save it as version 2.2 or 4.1."],
  [/^View\s+"/m, "This is a Gmsh .pos view, which has no mesh. Save the view as a .msh file."],
  [
    /^[ \t]*(Edge|Vertex|Region)DomainNames\b/m,
    "This holds the names of a bamg mesh's domains. Open it with its .bamg file.",
  ],
  [/^MFEM (NC |NURBS )?mesh/, "This is a mesh of MFEM, not of Medit, although both are called .mesh. Save it as VTK."],
  [/^.HDF\r\n|<Xdmf\b/, "This is an HDF5 or XDMF file, which is not supported. Save it as .vtu."],
  [/^\((0|1|2) /, "This is a mesh of Fluent, not of Gmsh, although both are called .msh. Save it as VTK."],
  [/^(BZh\d|.7zXZ|7z..'|Rar!)/, "This is compressed in a way that is not supported. Unpack it, or use gzip or zip."],
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are the magic bytes.
  [/^\x01\0\0\0[\x01-\x04]\0\0\0/, "This is a binary Medit file, which is not supported. Save it as text, as .mesh."],
  // biome-ignore lint/suspicious/noControlCharactersInRegex: this begins a terminal's colour code.
  [/\x1b\[[\d;]*m/, "No header was found, and the text has a terminal's colour codes in it. Save it without them."],
  [/^[^\0]{0,200}\w\u00a0\w/, "No header was found, and the text has no-break spaces. Replace them by plain ones."],
];

function firstKeywords(head: Uint8Array, strict: boolean): Format | undefined {
  const scanner = new Scanner(head);
  let format: Format | undefined;
  for (; scanner.peek() >= 0; scanner.skipLine()) {
    const keyword = keywordAt(scanner, strict);
    if (keyword === "mesh" && !format) return "geo";
    if (keyword === "branch") return "branch";
    // Marked fields may come before a branch, so a field does not settle it.
    if (keyword === "field" || keyword === "mfield") format = "field";
  }
  return format;
}

function bySignature(bytes: Uint8Array): Format | undefined {
  const text = new TextDecoder().decode(bytes);
  return SIGNATURES.find(([pattern]) => pattern.test(text))?.[1];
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

/** The format of a file from its first bytes, if it has one that we read. Its name plays no part. */
export function formatOf(head: Uint8Array): Format | undefined {
  return (
    bySignature(head.subarray(0, FIRST_BYTES)) ??
    firstKeywords(head, true) ??
    bySignature(head) ??
    firstKeywords(head, false) ??
    byColumns(head)
  );
}

/** Like `formatOf`, but says what else the file seems to be. */
export function recognise(head: Uint8Array): Format {
  const format = formatOf(head);
  if (format) return format;
  const text = new TextDecoder().decode(head);
  const nearMiss = NEAR_MISSES.find(([pattern]) => pattern.test(text));
  throw new InputError(
    nearMiss?.[1] ??
      'This is not a file that Weakform reads: no line begins with "mesh", "field" or "branch", and it has no header of Gmsh, VTK, bamg, Medit or TetGen.',
  );
}
