import { indices } from "../base/arrays.ts";
import { memoPerObject } from "../base/memo.ts";
import { radialAxis } from "../mesh/mesh.ts";
import type { LagrangeSpace, Space } from "./space.ts";
import { typicalElement } from "./space.ts";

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
  typicalElement(space).valueShape.length > 0 ? 1 : componentNames(space).length,
);

/** Where the entry (row, column) of a tensor is stored, or -1 for an entry that is always 0. */
export function tensorComponent(space: Space, row: number, column: number): number {
  const mirrored = space.valued === "tensor" && row > column;
  return componentNames(space).indexOf(mirrored ? `${column}${row}` : `${row}${column}`);
}

/** How often each stored component occurs in the whole value: twice off a symmetric tensor's diagonal. */
export function componentMultiplicities(space: LagrangeSpace): number[] {
  return componentNames(space).map((name) => (space.valued === "tensor" && name[0] !== name[1] ? 2 : 1));
}
