import { indices } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { memoPerObject } from "../base/memo.ts";
import { quote } from "../base/wording.ts";
import type { CellType } from "../element/cell.ts";
import { bubbleElement, type Element, lagrangeElement } from "../element/element.ts";
import { HIGHEST_DEGREE } from "../element/lagrange.ts";
import { lattice } from "../element/lattice.ts";
import { raviartThomasElement } from "../element/raviart-thomas.ts";
import { type Mesh, radialAxis } from "../mesh/mesh.ts";
import { continuousNodeCount, continuousNodes, type NodeTables } from "../mesh/numbering.ts";
import { bubbleNodes, fluxNodes } from "./enriched-nodes.ts";

export type Valued = "scalar" | "vector" | "tensor" | "unsymmetric_tensor";

/** A family of finite elements: `P2`, `P1d`, `P0`. */
export interface Approximation {
  readonly degree: number;
  readonly continuous: boolean;
  /** Lagrange if absent. The others exist while a problem runs; its results are turned into Lagrange fields. */
  readonly family?: "bubble" | "raviart-thomas";
}

export interface Space extends Approximation {
  readonly mesh: Mesh;
  readonly valued: Valued;
}

export function parseApproximation(name: string): Approximation {
  const match = /^P(\d+)(d?)$/.exec(name);
  if (!match) {
    throw new InputError(
      `The approximation ${quote(name)} is not supported. The Lagrange bases are: P0, P1, P2, … and the discontinuous P1d, P2d, …`,
    );
  }
  const degree = Number(match[1]);
  if (degree > HIGHEST_DEGREE) {
    throw new InputError(`The degree of ${quote(name)} is too high: the limit is ${HIGHEST_DEGREE}.`);
  }
  return { degree, continuous: degree > 0 && match[2] === "" };
}

export function approximationName({ degree, continuous, family }: Approximation): string {
  if (family) return family === "bubble" ? "P1b" : `RT${degree}`;
  return `P${degree}${continuous || degree === 0 ? "" : "d"}`;
}

const SYMMETRIC_ORDER = ["00", "01", "11", "02", "12", "22"];
const UNSYMMETRIC_ORDER = ["00", "01", "10", "11", "02", "12", "20", "21", "22"];

/**
 * The stored components in order, each named by its indices: "" for a scalar, "1" in a vector, "01" in
 * a tensor. On an axisymmetric mesh "22" is the hoop component.
 */
export function componentNames({ mesh, valued }: Pick<Space, "mesh" | "valued">): string[] {
  if (valued === "scalar") return [""];
  if (valued === "vector") return indices(mesh.dimension).map(String);
  const order = valued === "tensor" ? SYMMETRIC_ORDER : UNSYMMETRIC_ORDER;
  const inPlane = order.filter((name) => [...name].every((digit) => Number(digit) < mesh.dimension));
  return radialAxis(mesh) === undefined || mesh.dimension === 3 ? inPlane : [...inPlane, "22"];
}

/** The number of degrees of freedom at a node. */
export const componentCount = memoPerObject((space: Space): number =>
  space.family === "raviart-thomas" ? 1 : componentNames(space).length,
);

/** Where the entry (row, column) of a tensor is stored, or -1 for an entry that is always 0. */
export function tensorComponent(space: Space, row: number, column: number): number {
  const mirrored = space.valued === "tensor" && row > column;
  return componentNames(space).indexOf(mirrored ? `${column}${row}` : `${row}${column}`);
}

/** How often each stored component occurs in the whole value: twice off a symmetric tensor's diagonal. */
export function componentMultiplicities(space: Space): number[] {
  return componentNames(space).map((name) => (space.valued === "tensor" && name[0] !== name[1] ? 2 : 1));
}

const discontinuousNodes = memoPerObject((mesh: Mesh, degree: number): NodeTables => {
  let next = 0;
  const tables = mesh.cells.map(({ type, count }) =>
    new Int32Array(count * lattice(type, degree).length).map(() => next++),
  );
  return { blocks: mesh.cells, tables };
});

/** The nodes of each cell. Component c of node n is the degree of freedom n · components + c. */
export const cellNodes = memoPerObject(({ mesh, degree, continuous, family }: Space): NodeTables => {
  if (family) return family === "bubble" ? bubbleNodes(mesh) : fluxNodes(mesh, degree);
  return continuous ? continuousNodes(mesh, degree, mesh.mapDimension) : discontinuousNodes(mesh, degree);
});

export function spaceNodeCount({ mesh, degree, continuous, family }: Space): number {
  if (family) return (family === "bubble" ? bubbleNodes(mesh) : fluxNodes(mesh, degree)).count;
  if (continuous) return continuousNodeCount(mesh, degree);
  return mesh.cells.reduce((total, { type, count }) => total + count * lattice(type, degree).length, 0);
}

export function elementOf({ degree, family }: Approximation, type: CellType): Element {
  if (family) return family === "bubble" ? bubbleElement(type) : raviartThomasElement(type, degree);
  return lagrangeElement(type, degree);
}

const spaces = memoPerObject((_mesh: Mesh): Map<string, Space> => new Map());

/** Always the same object for the same space, so that what is built on it is found again. */
export function spaceOn(mesh: Mesh, approximation: Approximation, valued: Valued = "scalar"): Space {
  const { degree, continuous, family } = approximation;
  const key = `${approximationName(approximation)} ${valued}`;
  const space = spaces(mesh).get(key) ?? { mesh, degree, continuous, family, valued };
  spaces(mesh).set(key, space);
  return space;
}

export function dofCount(space: Space): number {
  return spaceNodeCount(space) * componentCount(space);
}
