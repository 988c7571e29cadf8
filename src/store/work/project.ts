import { Zip, ZipDeflate } from "fflate";
import { InputError } from "../../core/base/errors.ts";
import type { Task } from "../../core/base/task.ts";
import { decodeText } from "../../core/formats/bytes/decode.ts";
import { folderOf } from "../../core/formats/paths.ts";
import { type IncomingFile, PROJECT_INDEX } from "../../session/files/user-file.ts";
import { type FileContent, parseSnapshot, type Work } from "./snapshot.ts";

/** The plain zip format counts bytes in 32 bits, and its members in 16. */
const MAX_BYTES = 2 ** 32 - 2 ** 26;
const MAX_MEMBERS = 2 ** 16 - 2;
const PIECE_BYTES = 2 ** 20;

/** Close to the file's own path, so that the archive is of use when unpacked, but never hidden or outside it. */
function memberName(path: string, taken: Set<string>): string {
  const parts = path.split(/[/\\]/).filter((part) => part !== "");
  const plain = parts.map((part) => part.replace(/^\.|^__MACOSX$|[:*?"<>|\p{Cc}]/gu, "_")).join("/") || "_";
  let name = `files/${plain}`;
  for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `files-${copy}/${plain}`;
  taken.add(name.toLowerCase());
  return name;
}

/** A zip archive of the snapshot and the files. */
export async function projectFile({ snapshot, contents }: Work, task: Task): Promise<Blob> {
  const taken = new Set<string>();
  const members = new Map<string, Blob>();
  const files = snapshot.files.map((file) => {
    const content = contents.get(file.path);
    if (!content) return file;
    const member = memberName(file.path, taken);
    members.set(member, content.blob);
    return { ...file, member };
  });
  const total = [...members.values()].reduce((sum, { size }) => sum + size, 0);
  if (total > MAX_BYTES || members.size > MAX_MEMBERS) {
    throw new InputError("A project file holds up to 3.9 GB in 65 000 files. Close some of the files first.");
  }
  const index = new Blob([JSON.stringify({ ...snapshot, files }, undefined, 2)]);

  const pieces: Blob[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    pieces.push(new Blob([bytes as Uint8Array<ArrayBuffer>]));
  });
  let done = 0;
  for (const [name, blob] of new Map([[PROJECT_INDEX, index], ...members])) {
    const member = new ZipDeflate(name, { level: 3 });
    zip.add(member);
    for (let at = 0; at === 0 || at < blob.size; at += PIECE_BYTES) {
      const piece = new Uint8Array(await blob.slice(at, at + PIECE_BYTES).arrayBuffer());
      member.push(piece, at + PIECE_BYTES >= blob.size);
      done += piece.length;
      await task.checkpoint(done / (total + index.size));
    }
  }
  zip.end();
  return new Blob(pieces, { type: "application/octet-stream" });
}

/** From the members of a project file, or the files of a folder that it was unpacked to. */
export async function workInProject(index: IncomingFile, others: readonly IncomingFile[]): Promise<Work> {
  const snapshot = parseSnapshot(decodeText(new Uint8Array(await index.blob.arrayBuffer())), "This project file");
  const byPath = new Map(others.map((file) => [file.path.normalize(), file]));
  const contents = new Map<string, FileContent>();
  const files = snapshot.files.map((file) => {
    const found = byPath.get((folderOf(index.path) + file.member).normalize());
    if (found) contents.set(file.path, { blob: found.blob });
    // With their addresses, a link to a hosted project need not include its files.
    return { ...file, address: file.address ?? found?.address };
  });
  return { snapshot: { ...snapshot, files }, contents };
}
