import { type ByteSource, readAll } from "../bytes/source.ts";
import { type Document, meshNameOf, type OpenContext } from "../document.ts";
import type { FileType } from "../format-table.ts";
import type { Reader } from "../reader.ts";
import { openBranch } from "./branch.ts";
import { readFieldFile } from "./field-file.ts";
import { readGeo, readLargeGeo } from "./geo.ts";

async function read(source: ByteSource, type: FileType, context: OpenContext): Promise<Document> {
  const { path, task } = context;
  if (type === "branch") return openBranch(source, context);
  if (type === "field") return readFieldFile(await readAll(source, task), context);
  const name = meshNameOf(path);
  const mesh = (await readLargeGeo(source, name, task)) ?? (await readGeo(await readAll(source, task), name, task));
  return { kind: "mesh", mesh };
}

export const reader: Reader = { read };
