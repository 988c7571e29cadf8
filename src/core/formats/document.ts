import { InputError } from "../base/errors.ts";
import type { Task } from "../base/task.ts";
import { quote } from "../base/wording.ts";
import type { Branch, LagrangeField } from "../field/field.ts";
import type { Valued } from "../field/space.ts";
import type { Mesh } from "../mesh/mesh.ts";
import type { NamedSource } from "./bytes/source.ts";
import { baseName, stemOf } from "./paths.ts";

/** The shells, the beams or the free points of a file whose main mesh has cells of a higher dimension. */
export interface MeshPart {
  /** It has at least as many coordinates as the main mesh. Frames with the same geometry share the object. */
  readonly mesh: Mesh;
  /** Absent if the mark has no values on this part. */
  readonly field?: LagrangeField;
}

interface PartHolder {
  /** The highest dimension first. Without a mark, only their meshes. */
  lowerParts?(frame: number, mark: string | undefined): Promise<readonly MeshPart[]>;
  /** The one among the warnings that does not concern a picture with those parts. */
  readonly lowerPartsWarning?: string;
}

export interface MeshDocument extends PartHolder {
  readonly kind: "mesh";
  readonly mesh: Mesh;
  readonly warnings?: readonly string[];
}

interface FieldHolder extends PartHolder {
  /** The mesh that the file itself holds, if it does; of a branch, that of the first frame. */
  readonly mesh?: Mesh;
  /** In file order. A field without a mark has the empty one. */
  readonly marks: readonly string[];
  /** What the field of a mark is, in the first frame that has it. It needs neither the mesh nor the values. */
  valuedOf?(mark: string): Valued | undefined;
  /** The field to draw first, where that is not the first. */
  readonly openingMark?: string;
  /** The meshes that the file names but does not hold, among the part read so far. */
  readonly meshNames: ReadonlySet<string>;
  /** What the user should know although the file opens. */
  readonly warnings: readonly string[];
  /** Whether the first values that name a mesh are as many as this mesh would need. */
  fits?(meshName: string, mesh: Mesh): boolean;
}

export interface FieldDocument extends FieldHolder {
  readonly kind: "field";
  field(mark: string): Promise<LagrangeField>;
}

/** It opens with its first frame. */
export interface BranchDocument extends FieldHolder, Branch {
  readonly kind: "branch";
  /** Finds the other frames, or only until there are `enough`. If it fails, those before the error remain. */
  readRest(task: Task, enough?: number): Promise<void>;
}

/** What a file holds, whatever its format. */
export type Document = MeshDocument | FieldDocument | BranchDocument;

/** A file of fields counts as a branch whose frames are all the same. */
export function fieldOf(document: FieldDocument | BranchDocument, frame: number, mark: string): Promise<LagrangeField> {
  return document.kind === "field" ? document.field(mark) : document.field(frame, mark);
}

/** The indices of a branch's frames, each as soon as that frame has been read. */
export async function* frameIndices(branch: BranchDocument, task: Task): AsyncIterable<number> {
  for (let frame = 0; frame < branch.values.length; frame++) {
    yield frame;
    await branch.readRest(task, frame + 2);
  }
}

export interface OpenContext {
  /** The file's name or path, for messages. */
  readonly path: string;
  readonly task: Task;
  /** Finds a mesh that the file names, or throws `MissingMesh`. It is called only when a field is asked for. */
  findMesh(name: string): Promise<Mesh>;
  /** Finds another file that belongs to the one at `referrer`, such as a piece or a frame. */
  findFile?(name: string, referrer: string): NamedSource | undefined;
  /** As with Rheolef's converters: no domain is made up, and none is the whole mesh. */
  readonly onlyNamedDomains?: boolean;
  /** For solving: a large mesh of another program is then numbered so that neighbours are near in memory. */
  readonly mayRenumber?: boolean;
}

/** The mesh that a file holds, with or without values on it. */
export function meshOf(document: Document, file: string): Mesh {
  if (document.mesh) return document.mesh;
  throw new InputError(`This file holds a ${document.kind}, not a mesh.`, { file });
}

export function checkFrame({ values }: Branch, frame: number): void {
  if (!(frame in values)) {
    throw new InputError(`Frame ${frame} is out of range: the branch has frames 0 to ${values.length - 1}.`);
  }
}

export function missingFile(name: string): InputError {
  return new InputError(
    `It needs the file ${quote(name)}, which is missing. Keep them together, and open them together.`,
  );
}

export class MissingMesh extends InputError {
  constructor(
    readonly meshName: string,
    advice: string,
  ) {
    super(`The mesh ${meshFileName(meshName)} is missing. ${advice}`);
  }
}

export { baseName };

/** The name by which fields refer to the mesh in this file. */
export function meshNameOf(path: string): string {
  return stemOf(baseName(path));
}

/** Whether a file is a mesh of this name as a browser or a file manager names a second copy: `square (1).geo`. */
export function isCopyOf(path: string, meshName: string): boolean {
  const original = baseName(path).replace(/( ?\(\d+\)|( -)? copy( \d+| \(\d+\))?)(?=(\.geo)?(\.gz)?$)/i, "");
  return (
    original !== baseName(path) &&
    original.replace(/\.gz$/i, "").toLowerCase() === baseName(meshFileName(meshName)).toLowerCase()
  );
}

export function meshFileName(meshName: string): string {
  return `${meshName.replace(/\.geo(\.gz)?$/i, "")}.geo`;
}

/** Runs `read`, and names the file in any `InputError` that does not name one yet. */
export async function inFile<Result>(file: string, read: () => Promise<Result>): Promise<Result> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof InputError) Object.assign(error.place, { file, ...error.place });
    throw error;
  }
}
