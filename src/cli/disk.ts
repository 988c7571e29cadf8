import { readdirSync, statSync } from "node:fs";
import { open as openHandle } from "node:fs/promises";
import { basename, delimiter, dirname, isAbsolute, join, resolve } from "node:path";
import { InputError } from "../core/base/errors.ts";
import { Task } from "../core/base/task.ts";
import type { ByteSource } from "../core/formats/bytes/source.ts";
import { type Document, MissingMesh, meshFileName } from "../core/formats/document.ts";
import { open } from "../core/formats/open.ts";
import type { Mesh } from "../core/mesh/mesh.ts";
import type { Arguments, Flag } from "./command.ts";

export const INCLUDE_FLAG: Flag = { name: "-I", value: "DIR", help: "also look for files in DIR (after RHEOPATH)" };

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: "There is no such file.",
  EACCES: "Permission is denied.",
  EISDIR: "This is a folder, not a file.",
  ENOTDIR: "A part of this path is a file, not a folder.",
  EEXIST: "A file of this name is in the way.",
  ENOSPC: "The disk is full.",
};

/** Runs a file operation, and turns the system's refusal into a sentence. */
export async function onDisk<Result>(file: string, operation: () => Promise<Result>): Promise<Result> {
  try {
    return await operation();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    throw new InputError(SYSTEM_CAUSES[code] ?? message, { file });
  }
}

export function kindOf(path: string): "file" | "folder" | undefined {
  try {
    return statSync(path).isDirectory() ? "folder" : "file";
  } catch {
    return undefined;
  }
}

export function fileSource(path: string): ByteSource {
  const { size } = statSync(path);
  const read = async (offset: number, length: number): Promise<Uint8Array> => {
    const bytes = new Uint8Array(Math.max(Math.min(length, size - offset), 0));
    const handle = await openHandle(path);
    try {
      const { bytesRead } = await handle.read(bytes, 0, bytes.length, offset);
      return bytes.subarray(0, bytesRead);
    } finally {
      await handle.close();
    }
  };
  return { size, read: (offset: number, length: number) => onDisk(path, () => read(offset, length)) };
}

/** The file at `path` with one of the suffixes, or with `.gz` after it; suffixes match in any letter case. */
function withSuffix(path: string, suffixes: readonly string[]): string | undefined {
  const endings = suffixes.flatMap((suffix) => [suffix, `${suffix}.gz`]);
  const exact = endings.map((ending) => path + ending).find((candidate) => kindOf(candidate) === "file");
  if (exact || kindOf(dirname(path)) !== "folder") return exact;
  const stem = basename(path);
  const matches = (name: string): boolean =>
    name.startsWith(stem) && endings.includes(name.slice(stem.length).toLowerCase());
  const name = readdirSync(dirname(path)).find(matches);
  return name && withSuffix(join(dirname(path), name), [""]);
}

/** The user's files: finds them as Rheolef does, and opens each once. */
export class Disk {
  private readonly folders: string[];
  private readonly documents = new Map<string, Promise<Document>>();

  constructor(parsed: Arguments) {
    this.folders = [...(process.env.RHEOPATH || ".").split(delimiter), ...parsed.all(INCLUDE_FLAG.name)];
  }

  /** Looks beside `referrer`, or in the working folder, then along the search path. */
  find(name: string, suffixes: readonly string[], referrer: string = "."): string | undefined {
    const searched = name.startsWith(".") ? ["."] : this.folders;
    const paths = isAbsolute(name) ? [name] : [dirname(referrer), ...searched].map((folder) => join(folder, name));
    for (const path of paths) {
      const found = withSuffix(path, suffixes);
      if (found) return found;
    }
    return undefined;
  }

  /** A file named on the command line, where the suffix may be left out. */
  findOperand(name: string, suffixes: readonly string[]): string {
    const path = this.find(name, ["", ...suffixes]);
    if (path) return path;
    throw new InputError(SYSTEM_CAUSES[kindOf(name) === "folder" ? "EISDIR" : "ENOENT"], { file: name });
  }

  /** A field may name its mesh by a path on the machine that computed it, so the bare name is tried too. */
  findMeshFile(name: string, referrer: string): string | undefined {
    const stem = meshFileName(name).slice(0, -".geo".length);
    return this.find(stem, [".geo"], referrer) ?? this.find(basename(stem), [".geo"], referrer);
  }

  open(path: string): Promise<Document> {
    const findMesh = (name: string): Promise<Mesh> => this.openMesh(name, path);
    const document = this.documents.get(resolve(path)) ?? open(fileSource(path), { path, task: new Task(), findMesh });
    this.documents.set(resolve(path), document);
    return document;
  }

  private async openMesh(name: string, referrer: string): Promise<Mesh> {
    const path = this.findMeshFile(name, referrer);
    if (!path) throw new MissingMesh(name, "Put it beside this file, or name its folder with -I or RHEOPATH.");
    const document = await this.open(path);
    if (document.kind !== "mesh")
      throw new InputError(`This file holds a ${document.kind}, not a mesh.`, { file: path });
    return document.mesh;
  }
}
