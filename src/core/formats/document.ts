import { InputError } from "../base/errors.ts";
import type { Task } from "../base/task.ts";
import type { Branch, Field } from "../field/field.ts";
import type { Mesh } from "../mesh/mesh.ts";

export interface MeshDocument {
  readonly kind: "mesh";
  readonly mesh: Mesh;
}

interface FieldHolder {
  /** In file order. A field without a mark has the empty one. */
  readonly marks: readonly string[];
  /** The meshes that the file names but does not hold, among the part read so far. */
  readonly meshNames: ReadonlySet<string>;
  /** What the user should know although the file opens. */
  readonly warnings: readonly string[];
}

export interface FieldDocument extends FieldHolder {
  readonly kind: "field";
  field(mark: string): Promise<Field>;
}

/** It opens with its first frame. */
export interface BranchDocument extends FieldHolder, Branch {
  readonly kind: "branch";
  /** Finds the other frames. If it fails, those before the fault remain. */
  readRest(task: Task): Promise<void>;
}

/** What a file holds, whatever its format. */
export type Document = MeshDocument | FieldDocument | BranchDocument;

/** A file of fields counts as a branch whose frames are all the same. */
export function fieldOf(document: FieldDocument | BranchDocument, frame: number, mark: string): Promise<Field> {
  return document.kind === "field" ? document.field(mark) : document.field(frame, mark);
}

export interface OpenContext {
  /** The file's name or path, for messages. */
  readonly path: string;
  readonly task: Task;
  /** Finds a mesh that the file names, or throws `MissingMesh`. It is called only when a field is asked for. */
  findMesh(name: string): Promise<Mesh>;
}

export class MissingMesh extends InputError {
  constructor(
    readonly meshName: string,
    advice: string,
  ) {
    super(`The mesh ${meshFileName(meshName)} is missing. ${advice}`);
  }
}

export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}

/** The name by which fields refer to the mesh in this file. */
export function meshNameOf(path: string): string {
  return baseName(path).replace(/(\.geo)?(\.gz)?$/i, "");
}

export function meshFileName(meshName: string): string {
  return `${meshName.replace(/\.geo(\.gz)?$/i, "")}.geo`;
}

/** Runs `read`, and names the file in any mistake that does not name one yet. */
export async function inFile<Result>(file: string, read: () => Promise<Result>): Promise<Result> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof InputError) Object.assign(error.place, { file, ...error.place });
    throw error;
  }
}

/** The suffixes of the files that hold data; `.gz` may follow. */
export const DATA_SUFFIXES = [".geo", ".field", ".mfield", ".branch"];
