import { InputError } from "../base/errors.ts";
import { Scanner } from "./bytes/scanner.ts";
import { keywordAt } from "./rheolef/keywords.ts";

export type Format = "geo" | "field" | "branch";

/** Files that people mistake for ours, by a pattern in their first bytes. */
const NEAR_MISSES: readonly [RegExp, string][] = [
  [/^\s*$/, "The file is empty."],
  [/^version https:\/\/git-lfs/, 'This is a Git LFS pointer, not the data. Fetch the real file with "git lfs pull".'],
  [/^[ \t]*\$MeshFormat/m, 'This is a Gmsh mesh, which Weakform does not read. Convert it with "msh2geo".'],
  [/^# vtk DataFile|<VTKFile/, "This is a VTK file, which Weakform does not read."],
  [
    /^[ \t]*(Point|Line|Circle|Rectangle|Box|Disk|Sphere|Cylinder|SetFactory)\s*\(|^[ \t]*(Merge|Include)\s+"/m,
    'This is a Gmsh geometry script, not a Rheolef mesh, although both are called .geo. Mesh it with Gmsh, then convert the result with "msh2geo".',
  ],
  [/^\s*<(!doctype html|html)/i, "This is a web page, not the data. Download the raw file."],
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

/** The format of a file from its first bytes; its name plays no part. */
export function recognise(head: Uint8Array): Format {
  const format = firstKeywords(head, true) ?? firstKeywords(head, false);
  if (format) return format;
  const text = new TextDecoder().decode(head);
  const nearMiss = NEAR_MISSES.find(([pattern]) => pattern.test(text));
  throw new InputError(
    nearMiss?.[1] ?? 'This is not a file that Weakform reads: no line begins with "mesh", "field" or "branch".',
  );
}
