// Files that are not read, each with a message that names it and says what to do.

/** By their first 512 bytes, as Latin-1. These are tried before any header, because they may hold or quote one. */
export const UNSUPPORTED_SIGNATURES: readonly [RegExp, string][] = [
  [/^(ï»¿)?\s*<(!doctype html|html)/i, "This is a web page, not the data. Download the raw file."],
  [/^MFEM (NC |NURBS )?mesh/, "This is a mesh of MFEM, not of Medit, although both are called .mesh. Save it as VTK."],
  [/^.HDF\r\n/, "This is an HDF5 or XDMF file, which is not supported. Save it as .vtu."],
  [/^(BZh\d|.7zXZ|7z..'|Rar!)/, "This is compressed in a way that is not supported. Unpack it, or use gzip or zip."],
  [/^.{256}\0ustar/s, "This is a tar archive, which is not supported. Unpack it, or use zip."],
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are the magic bytes.
  [/^\x01\0\0\0[\x01-\x04]\0\0\0/, "This is a binary Medit file, which is not supported. Save it as text, as .mesh."],
];

/** By a pattern in the first megabyte of a file that has no header. */
export const NEAR_MISSES: readonly [RegExp, string][] = [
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
