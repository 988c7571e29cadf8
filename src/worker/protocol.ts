import type { SerializedError } from "../core/base/errors.ts";
import type { Vector } from "../core/base/vector.ts";
import type { Quadrature } from "../core/element/quadrature.ts";
import type { Chart } from "../core/figure/chart.ts";
import type { Size } from "../core/figure/shapes.ts";
import type { Recipe } from "../core/formats/problem.ts";
import type { Param } from "../core/language/host.ts";
import type { BasisChoice } from "../core/scene/basis/choice.ts";
import type { Camera } from "../core/scene/camera.ts";
import type { View } from "../core/scene/view.ts";

/** A file as the user gave it. Its path is its name, under any folder that was dropped with it. */
export interface GivenFile {
  readonly path: string;
  readonly blob: Blob;
  /** Instead of the blob, for a branch that is still coming through a pipe: its address on our own server. */
  readonly stream?: string;
  /** Whether it was chosen by itself, rather than found in a folder or an archive. */
  readonly isChosen?: boolean;
  /** Where it was fetched, if a link can fetch it there again. A member of an archive is named after a `#`. */
  readonly address?: string;
  /** Its name in the browser's storage. */
  readonly key?: string;
  /** The paths of the meshes that the user has chosen for the names in it. */
  chosenMeshes?: ReadonlyMap<string, string>;
}

/** A file with all that it takes to read it. */
export interface UserFile extends GivenFile {
  /** Different for every file that is opened, even under the same path. */
  readonly serial: number;
  /** The files that it names, such as its pieces. */
  readonly companions?: readonly UserFile[];
  /** For a numbered series: its files. */
  readonly frames?: readonly UserFile[];
}

export function partsOf(file: UserFile): UserFile[] {
  return [...(file.frames ?? [file]), ...(file.companions ?? [])];
}

export const PROJECT_SUFFIX = ".weakform";
/** The member of a project file that describes it. */
export const PROJECT_INDEX = "weakform.json";

export function fileId({ path }: Pick<GivenFile, "path">): string {
  return `file:${path}`;
}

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
  /** The mesh files that it waits for. */
  readonly missing: readonly string[];
  /** The open meshes that fit its values, where the one that it names is missing or does not. */
  readonly fitting?: readonly Pick<Item, "id" | "name">[];
  readonly parameter?: string;
  readonly values: readonly number[];
  readonly recipe?: Recipe;
  readonly isResult: boolean;
}

/** That of a path; else a branch before a field before a mesh, and one that can be drawn before one that waits. */
export function mostTelling(items: readonly Item[], path?: string): Item | undefined {
  const rank = ({ kind, summary }: Item): number =>
    ["mesh", "field", "branch"].indexOf(kind ?? "mesh") + (summary ? 3 : 0);
  const named = path === undefined ? undefined : items.find(({ id, kind }) => kind && id === fileId({ path }));
  return named ?? items.toSorted((a, b) => rank(b) - rank(a))[0];
}

export interface Notice extends SerializedError {
  readonly level: "error" | "warning" | "info";
}

export type ViewerEvent =
  | { readonly type: "item"; readonly item: Item }
  | { readonly type: "closed"; readonly id: string }
  | { readonly type: "notice"; readonly notice: Notice }
  /** A range that spans a branch has grown, so pictures should be asked for again. */
  | { readonly type: "ranges" };

/** One frame of one item, seen in one way. */
export interface ViewRequest {
  readonly item: string;
  readonly frame: number;
  readonly view: Partial<View>;
}

export interface PaintRequest extends ViewRequest {
  readonly camera: Camera;
  readonly size: Size;
  /** Device pixels in a pixel, for a picture that must stay sharp when enlarged. */
  readonly ratio?: number;
  readonly probes: readonly Vector[];
}

/** The answer of a worker, or why there is none. Errors themselves lose their place on the way between threads. */
export type Outcome<Result> =
  | { readonly result: Result; readonly fault?: undefined }
  | { readonly result?: undefined; readonly fault: SerializedError };

/** A point of the mesh: by its place, or by what was drawn under the pointer. */
export type Target =
  { readonly point: Vector } | { readonly layer: string; readonly patch: number; readonly reference: Vector };

export interface Reading {
  readonly position: Vector;
  readonly cell: number;
  /** What is drawn, and the stored components of a vector or tensor. */
  readonly value?: number;
  readonly components: readonly { readonly label: string; readonly value: number }[];
  readonly regions: readonly string[];
}

/** The id of the item that the basis explorer draws. */
export const BASIS_ITEM = "basis";

export interface BasisFacts {
  /** With the degree and the node brought within their limits. */
  readonly choice: BasisChoice;
  readonly size: number;
  readonly mapDimension: number;
  readonly position: readonly number[];
  /** Such as "on an edge". */
  readonly place: string;
  /** How many cells have the node. */
  readonly cells: number;
  /** On a solid: the normal of the outside, or of the cut, where the node is. */
  readonly outward?: Vector;
  readonly rule?: Quadrature;
  /** Of a scalar function on a reference cell. */
  readonly integrals?: { readonly byRule: number; readonly exact: number };
}

export interface Statistics {
  readonly rows: readonly { readonly name: string; readonly value: number; readonly place?: Vector }[];
}

export const STATISTICS = ["min and max", "integral", "mean", "L2 norm"] as const;

export type ChartRequest =
  | { readonly kind: "line"; readonly ends: readonly [Vector, Vector] }
  | { readonly kind: "boundary"; readonly domain: string }
  | { readonly kind: "probes" | "spectrum"; readonly probes: readonly Vector[] }
  | { readonly kind: "history"; readonly statistic: (typeof STATISTICS)[number] };

export type ChartResult = Outcome<Chart>;

export interface RunRequest extends Recipe {
  /** The same for every run of one problem, so that its results replace each other. */
  readonly problem: string;
  /** Where `load` looks first. */
  readonly path: string;
  readonly files: readonly UserFile[];
}

export interface LastSolve {
  readonly unknowns: number;
  readonly entries: number;
  readonly method: string;
  readonly residual: number;
  readonly history: readonly number[];
}

/** What has happened in a run since the last news. */
export interface RunProgress {
  progress: number;
  readonly params: Param[];
  readonly reports: [string, number][];
  readonly warnings: SerializedError[];
  readonly diagram: { readonly value: number; readonly height: number; readonly isTurningPoint: boolean }[];
  lastSolve?: LastSolve;
}

export type { Sparsity } from "../core/linalg/sparse.ts";
