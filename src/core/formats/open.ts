import { InputError } from "../base/errors.ts";
import { plainBytes } from "./bytes/decode.ts";
import { type ByteSource, type NamedSource, readAll } from "./bytes/source.ts";
import { type Document, inFile, meshNameOf, type OpenContext } from "./document.ts";
import { HEAD_BYTES } from "./header.ts";
import { type Format, recognise } from "./recognise.ts";
import { openBranch } from "./rheolef/branch.ts";
import { readFieldFile } from "./rheolef/field-file.ts";
import { readGeo, readLargeGeo } from "./rheolef/geo.ts";

/** The readers of other programs' files load on demand, so that Rheolef's open quickly. */
async function readWhole(bytes: Uint8Array, format: Format, context: OpenContext): Promise<Document> {
  switch (format) {
    case "geo":
      return { kind: "mesh", mesh: await readGeo(bytes, meshNameOf(context.path), context.task) };
    case "field":
      return readFieldFile(bytes, context);
    case "gmsh":
      return (await import("./gmsh/read.ts")).readGmsh(bytes, context);
    case "medit":
      return (await import("./meshers/medit.ts")).readMedit(bytes, context);
    case "tetgen-nodes":
    case "tetgen-cells":
      return (await import("./meshers/tetgen.ts")).readTetgen(
        bytes,
        format === "tetgen-nodes" ? ".node" : ".ele",
        context,
      );
    default:
      return (await import("./vtk/read.ts")).readVtk(bytes, format, context);
  }
}

/** Reads a file of any supported format. A source that is still growing must be a Rheolef branch. */
export function open(file: ByteSource, context: OpenContext): Promise<Document> {
  return inFile(context.path, async (): Promise<Document> => {
    if (file.growsPast) return openBranch(file, context);
    const source = await plainBytes(file);
    const head = await source.read(0, HEAD_BYTES);
    if (head.length === 0 && source.damage) throw new InputError(source.damage);
    const format = recognise(head);
    if (format === "branch") return openBranch(source, context);
    const mesh = format === "geo" ? await readLargeGeo(source, meshNameOf(context.path), context.task) : undefined;
    if (mesh) return { kind: "mesh", mesh };
    if (format === "zip") return (await import("./archive.ts")).openArchive(file, context);
    return readWhole(await readAll(source, context.task), format, context);
  });
}

/** Reads VTK files as the frames of one branch. */
export function openNumbered(files: readonly NamedSource[], context: OpenContext): Promise<Document> {
  return inFile(context.path, async () => (await import("./vtk/read.ts")).readVtkSeries(files, context));
}
