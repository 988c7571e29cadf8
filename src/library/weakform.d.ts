/** A mistake in a file, a problem or an argument. Any other exception is a bug. */
export class InputError extends Error {
  private constructor();
  /** Lines and columns count from 1. */
  readonly place: { readonly file?: string; readonly line?: number; readonly column?: number };
}

export interface Mesh {
  readonly kind: "mesh";
  /** The number of coordinates of a node. */
  readonly dimension: number;
  /** The dimension of the cells: lower on a curve or surface. */
  readonly mapDimension: number;
  /** Above 1 on a curved mesh. */
  readonly order: number;
  readonly vertices: number;
  /** The number of cells of each type, such as `{ triangle: 32 }`. */
  readonly elements: Readonly<Record<string, number>>;
  /** The names of its domains. */
  readonly domains: readonly string[];
}

export interface Field {
  readonly kind: "field";
  /** Its mark in a file or its name in a problem; empty if it has none. */
  readonly name: string;
  /** Such as `P2` or `P1d`. */
  readonly approx: string;
  readonly valued: "scalar" | "vector" | "tensor" | "unsymmetric_tensor";
  /** A copy of its degrees of freedom, in the order of a `.field` file. */
  readonly values: Float64Array;
  readonly mesh: Mesh;
}

/** What a file holds, whatever its format. */
export interface Data {
  readonly kind: "data";
  /** Of the first field, if there is one. */
  readonly mesh: Mesh;
  /** The names of its fields. A mesh has none. */
  readonly marks: readonly string[];
  /** The name of a branch's parameter. */
  readonly parameter: string | undefined;
  /** The parameter's value in each frame of a branch; empty for anything else. */
  readonly values: readonly number[];
  /** What was left out or changed in reading. */
  readonly warnings: readonly string[];
  /** By default the first field of the first frame. */
  field(mark?: string, frame?: number): Promise<Field>;
}

export interface Result {
  /** The last value of each `report`. */
  readonly reports: Readonly<Record<string, number>>;
  /** The fields that the problem shows, and its other solutions, by name. */
  readonly fields: Readonly<Record<string, Field>>;
  /** The frames that it records, if any. */
  readonly branch: Data | undefined;
  readonly warnings: readonly string[];
}

/** Opens a mesh, a file of fields or a branch. Files are found as the `weakform` command finds them. */
export function open(path: string): Promise<Data>;

/** Runs the text of a problem. `load` looks in `folder`, which is the working one by default. */
export function run(
  text: string,
  options?: { readonly set?: Readonly<Record<string, number | string>>; readonly folder?: string },
): Promise<Result>;

/** A field at a point: a number, the components of a vector, or those of a tensor row by row. */
export function evaluate(field: Field, point: readonly number[]): number | number[];

/**
 * Writes with every digit, in the format of the suffix: `.geo`, `.field`, `.branch`, `.msh`, `.vtu`, `.vtk` or
 * `.pvd`. It gives the paths of all the files written, such as the mesh of a `.field` file.
 */
export function write(path: string, subject: Mesh | Field | readonly Field[] | Data): Promise<string[]>;
