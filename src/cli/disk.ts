import { closeSync, fstatSync, openSync, readdirSync, readSync, statSync } from "node:fs";
import { basename, delimiter, dirname, extname, isAbsolute, join, resolve } from "node:path";
import { InputError } from "../core/base/errors.ts";
import { Task } from "../core/base/task.ts";
import { quote } from "../core/base/wording.ts";
import type { ByteSource, NamedSource } from "../core/formats/bytes/source.ts";
import {
  type Document,
  isCopyOf,
  MissingMesh,
  meshFileName,
  meshOf,
  type OpenContext,
} from "../core/formats/document.ts";
import { open } from "../core/formats/open.ts";
import { DATA_SUFFIXES, mayRenumber } from "../core/formats/paths.ts";
import type { Mesh } from "../core/mesh/mesh.ts";
import { type Flag, type ParsedArguments, warn } from "./command.ts";

export const INCLUDE_FLAG: Flag = { name: "-I", value: "DIR", help: "also look for files in DIR (after RHEOPATH)" };

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: "There is no such file.",
  EACCES: "Permission is denied.",
  EPERM: "Permission is denied, or another program has the file open.",
  EBUSY: "Another program has the file open.",
  EISDIR: "This is a folder, not a file.",
  ENOTDIR: "A part of this path is a file, not a folder.",
  EEXIST: "A file of this name is in the way.",
  ENOSPC: "The disk is full.",
  EROFS: "The disk is read-only.",
};

/** Turns an error of the file system into an `InputError` with a plain message. */
function toInputError(error: unknown, file: string): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  return code === undefined ? error : new InputError(SYSTEM_CAUSES[code] ?? message, { file });
}

/** Runs a file operation, and explains its failure. */
export async function onDisk<Result>(file: string, operation: () => Promise<Result>): Promise<Result> {
  try {
    return await operation();
  } catch (error) {
    throw toInputError(error, file);
  }
}

export function kindOf(path: string): "file" | "folder" | "pipe" | undefined {
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) return "folder";
    return stats.isFIFO() || stats.isSocket() ? "pipe" : "file";
  } catch {
    return undefined;
  }
}

export function fileSource(path: string): ByteSource {
  const withFile = <Result>(use: (descriptor: number) => Result): Result => {
    let descriptor: number | undefined;
    try {
      descriptor = openSync(path, "r");
      return use(descriptor);
    } catch (error) {
      throw toInputError(error, path);
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  };
  const { size } = withFile((descriptor) => fstatSync(descriptor));
  const clipped = (offset: number, length: number): number => Math.max(Math.min(length, size - offset), 0);
  const readInto = (offset: number, buffer: Uint8Array): Uint8Array =>
    buffer.subarray(
      0,
      withFile((descriptor) => readSync(descriptor, buffer, 0, clipped(offset, buffer.length), offset)),
    );
  return { size, readInto, read: async (offset, length) => readInto(offset, new Uint8Array(clipped(offset, length))) };
}

export function namedFile(path: string): NamedSource {
  return { path, open: () => fileSource(path) };
}

export function namesInFolder(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** The file at `path` with one of the suffixes, or with `.gz` after it; suffixes match in any letter case. */
function withSuffix(path: string, suffixes: readonly string[]): string | undefined {
  const endings = suffixes.flatMap((suffix) => [suffix, `${suffix}.gz`]);
  const exact = endings.map((ending) => path + ending).find((candidate) => kindOf(candidate) === "file");
  if (exact) return exact;
  const stem = basename(path);
  const matches = (name: string): boolean =>
    name.startsWith(stem) && endings.includes(name.slice(stem.length).toLowerCase());
  const name = namesInFolder(dirname(path)).find(matches);
  return name && kindOf(join(dirname(path), name)) === "file" ? join(dirname(path), name) : undefined;
}

/** The user's files: finds them as Rheolef does, and opens each once. */
export class Disk {
  /** How the fields that have been read name each mesh, by the mesh's own name. */
  readonly namesOfMeshes = new Map<string, string>();
  private readonly folders: string[];
  private readonly documents = new Map<string, Promise<Document>>();

  constructor(
    included: readonly string[] = [],
    private readonly warn: (message: string) => void = () => {},
  ) {
    this.folders = [...(process.env.RHEOPATH || ".").split(delimiter), ...included];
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
    return (
      this.find(stem, [".geo"], referrer) ?? this.find(basename(stem), [".geo"], referrer) ?? findCopy(name, referrer)
    );
  }

  /** A piece, a frame or a sibling of a file. Its name may be a path on the machine that wrote it. */
  findCompanion(name: string, referrer: string): string | undefined {
    const path = name.replaceAll("\\", "/");
    const beside = (relative: string): string => join(dirname(referrer), relative);
    for (const candidate of [isAbsolute(path) ? path : beside(path), beside(basename(path))]) {
      const suffix = extname(candidate);
      const found = withSuffix(candidate.slice(0, candidate.length - suffix.length), [suffix, suffix.toLowerCase()]);
      if (found) return found;
    }
    return undefined;
  }

  contextOf(path: string): OpenContext {
    const findFile = (name: string, referrer: string): NamedSource | undefined => {
      const found = this.findCompanion(name, referrer);
      return found === undefined ? undefined : namedFile(found);
    };
    return { path, task: new Task(), findFile, findMesh: (name) => this.openMesh(name, path) };
  }

  open(path: string, isForSolving: boolean = false): Promise<Document> {
    const context = { ...this.contextOf(path), mayRenumber: isForSolving && mayRenumber(path) };
    const document = this.documents.get(resolve(path)) ?? open(fileSource(path), context);
    this.documents.set(resolve(path), document);
    return document;
  }

  /** The file that a problem loads, with all its frames. */
  async load(name: string, problem: string): Promise<Document> {
    const path = this.find(name, ["", ...DATA_SUFFIXES], problem);
    if (!path) throw new InputError(`The file ${quote(name)} is neither beside the problem nor on the search path.`);
    const isNew = !this.documents.has(resolve(path));
    const document = await this.open(path, true);
    if (document.kind === "branch") await document.readRest(new Task());
    if (isNew) for (const warning of document.warnings ?? []) this.warn(`${path}: ${warning}`);
    return document;
  }

  /** After a file has changed. */
  forget(path: string): void {
    this.documents.delete(resolve(path));
  }

  private async openMesh(name: string, referrer: string): Promise<Mesh> {
    const path = this.findMeshFile(name, referrer);
    if (!path) throw new MissingMesh(name, "Put it beside this file, or name its folder with -I or RHEOPATH.");
    const mesh = meshOf(await this.open(path), path);
    if (isCopyOf(path, name) && !this.namesOfMeshes.has(mesh.name)) {
      this.warn(`${meshFileName(name)} is missing, so ${basename(path)} is taken for it.`);
    }
    this.namesOfMeshes.set(mesh.name, name);
    return mesh;
  }
}

/** The only copy of a mesh beside a file, such as `square (1).geo`. */
function findCopy(meshName: string, referrer: string): string | undefined {
  const copies = namesInFolder(dirname(referrer)).filter((name) => isCopyOf(name, meshName));
  return copies.length === 1 ? join(dirname(referrer), copies[0]) : undefined;
}

export function diskOf(parsed: ParsedArguments): Disk {
  return new Disk(parsed.all(INCLUDE_FLAG.name), warn);
}
