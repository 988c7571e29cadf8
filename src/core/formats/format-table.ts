// The first screen imports this table, so it imports no code. The key of a row is the folder that has its `reader.ts`
// and, if it has outputs, its `writer.ts`.
import type { FileTypeInfo, Format, HeaderSignature, HeaderText, LeadingText, OutputInfo } from "./format.ts";

function rheolefHeader(keyword: RegExp, firstWords: RegExp): HeaderSignature {
  return { kind: "header", keyword, isCommonWord: true, isComplete: ({ words }) => firstWords.test(words) };
}

function hasVersion({ words }: HeaderText): boolean {
  return /^\S+ \d/.test(words);
}

/** VTK's first line is a comment in other formats, so the encoding must follow it, with or without a title between. */
function hasVtkEncoding({ wordsBelow }: HeaderText): boolean {
  return [1, 2].some((lines) => /^(ascii|binary)( |$)/i.test(wordsBelow(lines)));
}

/** The numbers in the first line of a TetGen file, if the second line has as many columns as they declare. */
function tetgenHeader({ rows: [header, first] }: LeadingText): number[] {
  if (!header.every((word) => /^\d+$/.test(word)) || !/^[01]$/.test(first[0] ?? "")) return [];
  const numbers = header.map(Number);
  const [, size, attributes = 0, markers = 0] = numbers;
  return first.length === 1 + size + attributes + markers ? numbers : [];
}

function isTetgenNodes(text: LeadingText): boolean {
  const header = tetgenHeader(text);
  return header.length === 4 && [2, 3].includes(header[1]);
}

function isTetgenCells(text: LeadingText): boolean {
  const header = tetgenHeader(text);
  return header.length < 4 && [3, 4, 6, 10].includes(header[1]);
}

/** The one table from which recognition, suffixes, companion files, messages, menus and the manual are made. */
const TABLE = {
  rheolef: {
    programs: ["Rheolef"],
    suffixes: { ".geo": "mesh", ".field": "fields", ".mfield": "fields", ".branch": "series" },
    probedSuffixes: [".geo", ".field", ".branch", ".geo.gz", ".field.gz", ".branch.gz"],
    types: {
      geo: {
        signature: rheolefHeader(/mesh(?!\S)/, /^mesh (4 header|[1-3] [1-3] \d+ \d+)( |$)/),
        title: "`.geo`",
        help: "Versions 1 to 4, and the simplified format without edges and faces. All six cell types, mixed or not; curved cells; curves and surfaces; `rz` and `zr`; domains of both versions.",
      },
      field: {
        signature: {
          ...rheolefHeader(/m?field(?!\S)/, /^field (1 \d+ \S+ [A-Za-z]|[23] header)|^mfield \d \d field /),
          mayPrecede: "branch",
        },
        namesMeshes: true,
        title: "`.field`, `.mfield`",
        help: "Versions 1 to 3. Scalars, vectors and tensors; several marked fields; products, whose factors get the marks `0`, `1`, …; fields on a domain, such as `square[top]`.",
      },
      branch: {
        // The pattern is loose, so that a branch with a damaged header is not taken for the fields in it.
        signature: rheolefHeader(/branch(?!\S)/, /^branch \d (\d|\S+ [-+]?\d)/),
        namesMeshes: true,
        title: "`.branch`",
        help: "Several fields in a frame, and a mesh that changes. The declared number of frames is ignored.",
      },
    },
    outputs: {
      rheolef: {
        suffixes: { mesh: ".geo", fields: ".field", series: ".branch" },
        help: "Meshes in version 4 and fields in version 1. A field from a file keeps its basis. A problem's fields in other elements are written as the same function in a Lagrange space; for Raviart-Thomas on cells that are not affine, that is an interpolant two degrees higher.",
        menu: {
          label: "Rheolef data",
          note: "The values and their mesh, at full precision, as .field or .branch and .geo files.",
        },
      },
    },
  },

  gmsh: {
    programs: ["Gmsh"],
    suffixes: { ".msh": "mesh" },
    probedSuffixes: [".msh"],
    types: {
      gmsh: {
        signature: { kind: "header", keyword: /\$MeshFormat(?!\S)/, isComplete: hasVersion },
        title: "`.msh`",
        help: "Versions 2.2, 4.0 and 4.1, text and binary, partitioned or not; complete and serendipity elements up to order 10 (9 for prisms and hexahedra); node, element and element-node data, with interpolation schemes. Several steps make a branch.",
      },
    },
    outputs: {
      msh: {
        suffixes: { mesh: ".msh", fields: ".msh", series: ".msh" },
        help: "Version 2.2 as text, with domains as physical groups and frames as steps. The mesh cannot change from frame to frame.",
        menu: {
          label: "Gmsh",
          note: "The mesh, its domains and the values of every frame, at full precision, as one .msh file.",
        },
      },
    },
  },

  vtk: {
    programs: ["VTK"],
    suffixes: {
      ".pvd": "series",
      ".series": "series",
      ".vtu": "dataset",
      ".vtk": "dataset",
      ".vtp": "dataset",
      ".vti": "dataset",
      ".vtr": "dataset",
      ".vts": "dataset",
      ".pvtu": "dataset",
      ".pvtp": "dataset",
      ".pvti": "dataset",
      ".pvtr": "dataset",
      ".pvts": "dataset",
      ".vtm": "dataset",
    },
    probedSuffixes: [".vtu"],
    hasNumberedSeries: true,
    types: {
      vtk: {
        signature: { kind: "header", keyword: /#[ \t]*vtk[ \t]+DataFile/i, isComplete: hasVtkEncoding },
        title: "Legacy `.vtk`",
        help: "Up to version 5.1, text and binary, with every type of data set.",
      },
      "vtk-xml": {
        signature: { kind: "xml", root: "VTKFile" },
        namesFiles: /<(Collection|P[A-Z]\w+|vtkMultiBlockDataSet)[\s>]/,
        title: "XML",
        help: "`.vtu`, `.vtp`, `.vti`, `.vtr`, `.vts`, their parallel forms such as `.pvtu`, `.vtm`, and `.pvd` for a series; text, base64 and raw; zlib, LZ4 and LZMA; linear, quadratic, Lagrange and Bézier cells, polygons and polyhedra.",
      },
      "vtk-series": {
        signature: { kind: "layout", matches: ({ text }) => /^\s*\{.*"file-series-version"/s.test(text) },
        namesFiles: /"file-series-version"/,
        title: "`.series`",
        help: "ParaView's list of files and times.",
      },
    },
    outputs: {
      vtu: {
        suffixes: { mesh: ".vtu", fields: ".vtu", series: ".pvd" },
        help: "Linear, quadratic or Lagrange cells. If a branch's parameter does not increase, the `.pvd` has the frames' numbers as times.",
        menu: {
          label: "VTK",
          note: "For ParaView, at full precision: a .vtu file, or for a branch a .pvd with one for each frame.",
        },
      },
      vtk: {
        suffixes: { mesh: ".vtk", fields: ".vtk" },
        help: "The same cells in the legacy format, as text. A branch becomes numbered files.",
      },
    },
  },

  medit: {
    programs: ["bamg", "Medit"],
    suffixes: { ".bamg": "mesh", ".mesh": "mesh" },
    companionSuffixes: [".dmn"],
    types: {
      medit: {
        signature: { kind: "header", keyword: /MeshVersionFormatted(?!\S)/i, isComplete: hasVersion },
        siblings: [".dmn"],
        title: "`.bamg`, `.mesh`",
        help: "Text, up to order 2. The names of a bamg mesh's domains come from its `.dmn`.",
      },
    },
  },

  tetgen: {
    programs: ["TetGen"],
    suffixes: { ".ele": "mesh", ".node": "mesh" },
    companionSuffixes: [".face", ".edge"],
    types: {
      "tetgen-nodes": {
        signature: { kind: "layout", matches: isTetgenNodes },
        siblings: [".ele", ".face", ".edge"],
        title: "`.node`",
        help: "The points of TetGen or Triangle, with their attributes. It needs its `.ele`.",
      },
      "tetgen-cells": {
        signature: { kind: "layout", matches: isTetgenCells },
        siblings: [".node", ".face", ".edge"],
        title: "`.ele`",
        help: "Linear and quadratic cells, with the markers in `.face` or `.edge`. It needs its `.node`.",
      },
    },
  },

  // A container, which `archive.ts` opens with the readers of the other rows.
  zip: {
    programs: [],
    suffixes: { ".zip": "mesh" },
    types: {
      zip: {
        // biome-ignore lint/suspicious/noControlCharactersInRegex: these are the magic bytes.
        signature: { kind: "magic", pattern: /^PK(\x03\x04|\x05\x06)/ },
        title: "`.zip`",
        help: "An archive of any files on this page.",
      },
    },
  },
} as const satisfies Record<string, Format>;

type Table = typeof TABLE;

export type FormatName = keyof Table;
export type FileType = { [Name in FormatName]: keyof Table[Name]["types"] }[FormatName];
/** The outputs of one format, or of all. */
export type OutputName<Name extends FormatName = FormatName> = {
  [Each in Name]: Table[Each] extends { readonly outputs: infer Outputs } ? keyof Outputs : never;
}[Name];

export const FORMATS: Readonly<Record<FormatName, Format>> = TABLE;

/** One part of all the rows, as one record in the order of the table. Each entry knows its format. */
function collected<Key extends string, Entry>(
  partOf: (format: Format) => Readonly<Record<string, Entry>> | undefined,
): Readonly<Record<Key, Entry & { readonly name: Key; readonly format: FormatName }>> {
  const entries = Object.entries(FORMATS).flatMap(([format, row]) =>
    Object.entries(partOf(row) ?? {}).map(([name, entry]) => [name, { ...entry, name, format }]),
  );
  return Object.fromEntries(entries);
}

export const FILE_TYPES = collected<FileType, FileTypeInfo>(({ types }) => types);
export const OUTPUTS = collected<OutputName, OutputInfo>(({ outputs }) => outputs);

export const PROGRAMS: readonly string[] = Object.values(FORMATS).flatMap(({ programs }) => programs);
