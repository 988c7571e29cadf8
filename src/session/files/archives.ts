import { InputError } from "../../core/base/errors.ts";
import { blobSource, MEGABYTE, type NamedSource } from "../../core/formats/bytes/source.ts";
import { zipMembers } from "../../core/formats/bytes/zip.ts";
import { inFile } from "../../core/formats/document.ts";
import { fileTypeOf } from "../../core/formats/recognise.ts";
import type { IncomingFile } from "./user-file.ts";

const PIECE_BYTES = 16 * MEGABYTE;

async function blobOf({ open }: NamedSource): Promise<Blob> {
  const source = open();
  const pieces: Blob[] = [];
  for (let offset = 0, length = PIECE_BYTES; length === PIECE_BYTES; offset += length) {
    const bytes = await source.read(offset, PIECE_BYTES);
    pieces.push(new Blob([bytes as Uint8Array<ArrayBuffer>]));
    length = bytes.length;
  }
  if (source.damage) throw new InputError(source.damage);
  return new Blob(pieces);
}

/** The files in a zip archive, as if it were a folder. Any other file is given back as it is. */
export function expandArchive(file: IncomingFile): Promise<IncomingFile[]> {
  return inFile(file.path, async (): Promise<IncomingFile[]> => {
    const source = blobSource(file.blob);
    if (fileTypeOf(await source.read(0, 4)) !== "zip") return [file];
    const files: IncomingFile[] = [];
    for (const member of await zipMembers(source, file.path)) {
      const blob = await inFile(member.path, () => blobOf(member));
      const address = file.address && `${file.address}#${encodeURIComponent(member.path.slice(file.path.length + 1))}`;
      files.push({ path: member.path, blob, address, isExplicit: false });
    }
    return files;
  });
}
