import type { Valued } from "../core/field/space.ts";
import type { Recipe } from "../core/formats/recipe.ts";
import { fileId } from "./files/user-file.ts";

/** A file or a result, as the list of open things shows it. */
export interface Item {
  readonly id: string;
  readonly name: string;
  /** Absent until enough of it has been read. */
  readonly kind?: "mesh" | "field" | "branch";
  /** It changes whenever the data behind the same id do. */
  readonly version: number;
  /** From 0 to 1 while it is being read. */
  readonly progress?: number;
  readonly summary: string;
  readonly marks: readonly string[];
  /** One for each mark. */
  readonly fields: readonly { readonly mark: string; readonly valued?: Valued }[];
  /** Of its mesh, or its first frame's, and of its shells and beams: each name once. None while the mesh is missing. */
  readonly domains: readonly { readonly name: string; readonly dimension: number; readonly size: number }[];
  /** The mesh files that it waits for. */
  readonly missing: readonly string[];
  /** The open meshes that fit its values, where the one that it names is missing or does not. */
  readonly compatibleMeshes?: readonly Pick<Item, "id" | "name">[];
  readonly parameter?: string;
  readonly values: readonly number[];
  readonly recipe?: Recipe;
  readonly isResult: boolean;
}

/** The id of a result is its problem's id and a key. Keys are stored with views, so they never change. */
export function resultId(problem: string, key: string): string {
  return `${problem}:${key}`;
}

/** The id of the branch that a problem's `record` statements make. */
export function framesId(problem: string): string {
  return resultId(problem, "frames");
}

export function isResultId(problem: string, id: string | undefined): boolean {
  return id?.startsWith(resultId(problem, "")) === true;
}

/**
 * The item to show first: the file at `path`, if there is one. Otherwise items that can be drawn rank above those that
 * wait for a mesh, and then branches above fields above meshes.
 */
export function defaultItem(items: readonly Item[], path?: string): Item | undefined {
  const rank = ({ kind, summary }: Item): number =>
    ["mesh", "field", "branch"].indexOf(kind ?? "mesh") + (summary ? 3 : 0);
  const named = path === undefined ? undefined : items.find(({ id, kind }) => kind && id === fileId({ path }));
  return named ?? items.toSorted((a, b) => rank(b) - rank(a))[0];
}
