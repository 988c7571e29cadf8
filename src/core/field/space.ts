import { indices } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { memoPerObject } from "../base/memo.ts";
import { quote } from "../base/wording.ts";
import {
  approximationName,
  approximationNamed,
  checkExistsOn,
  elementOf,
  type FamilyMember,
} from "../element/approximation.ts";
import type { Element } from "../element/element.ts";
import { dofMapOf, type NodeTables } from "../mesh/dof-map.ts";
import { wholeDomain } from "../mesh/domains.ts";
import { type Domain, type Mesh, radialAxis } from "../mesh/mesh.ts";
import { domainMesh } from "../mesh/submesh.ts";

export type Valued = "scalar" | "vector" | "tensor" | "unsymmetric_tensor";

/**
 * Where the functions of a space exist: on all the cells of its mesh; on a domain of cells or of sides, which may be
 * all the sides; or on the mesh as a whole, where each component is one number.
 */
export type Support = "cells" | Domain | "whole";

export interface FunctionSpace extends FamilyMember {
  readonly mesh: Mesh;
  readonly valued: Valued;
  readonly support: Support;
}

/** `P2`, `P1d` or `P0`. */
export interface Approximation {
  readonly degree: number;
  readonly continuous: boolean;
}

/**
 * A Lagrange space on all the cells of its mesh. It is the only kind that is drawn, measured, saved, or sent to
 * another thread; `asLagrange` brings any other field into one.
 */
export interface Space extends FunctionSpace, Approximation {
  readonly family: "lagrange" | "discontinuous";
  readonly support: "cells";
}

const LAGRANGE_FAMILIES = ["lagrange", "discontinuous"] as const;

export function isLagrange(space: FunctionSpace): space is Space {
  return space.support === "cells" && LAGRANGE_FAMILIES.some((family) => family === space.family);
}

export function parseApproximation(name: string): Approximation {
  const named = approximationNamed(name, LAGRANGE_FAMILIES);
  if (named) return { degree: named.degree, continuous: named.degree > 0 && named.family === "lagrange" };
  throw new InputError(
    `The approximation ${quote(name)} is not supported. The Lagrange bases are: P0, P1, P2, … and the discontinuous P1d, P2d, …`,
  );
}

const knownSpaces = memoPerObject((_mesh: Mesh): Map<Support, Map<string, FunctionSpace>> => new Map());

/** Always the same object for the same space, so that what is built on it is found again. */
function unique<Kind extends FunctionSpace>(space: Kind): Kind {
  const { mesh, support, family, degree, valued } = space;
  const onSupport = knownSpaces(mesh).get(support) ?? new Map<string, FunctionSpace>();
  knownSpaces(mesh).set(support, onSupport);
  const key = `${family} ${degree} ${valued}`;
  if (!onSupport.has(key)) onSupport.set(key, space);
  return onSupport.get(key) as Kind;
}

export function spaceOn(mesh: Mesh, { degree, continuous }: Approximation, valued: Valued = "scalar"): Space {
  const family = continuous || degree === 0 ? "lagrange" : "discontinuous";
  return unique({ mesh, family, degree, continuous: continuous && degree > 0, valued, support: "cells" });
}

/** The cells or sides on which its functions exist. */
export function supportDomain({ mesh, support }: FunctionSpace): Domain {
  return typeof support === "string" ? wholeDomain(mesh) : support;
}

function meshOfSupport({ mesh, support }: FunctionSpace): Mesh {
  return typeof support === "string" ? mesh : domainMesh(mesh, support);
}

/** Its element on the first cell, for what is the same on every type of cell. */
export const typicalElement = memoPerObject(
  (space: FunctionSpace): Element => elementOf(space, meshOfSupport(space).cells[0]?.type ?? "point"),
);

/** Whether its support is of a lower dimension than the cells of its mesh. */
export function isOnSides({ mesh, support }: FunctionSpace): boolean {
  return typeof support !== "string" && support.dimension < mesh.mapDimension;
}

export function functionSpace(
  mesh: Mesh,
  { family, degree }: FamilyMember,
  valued: Valued = "scalar",
  support: Support = "cells",
): FunctionSpace {
  const space: FunctionSpace = { mesh, family, degree, valued, support };
  if (isLagrange(space)) return spaceOn(mesh, { degree, continuous: family === "lagrange" }, valued);
  const cellTypes = meshOfSupport(space).cells.map(({ type }) => type);
  checkExistsOn(space, cellTypes);
  const { size, map } = typicalElement(space);
  if (support === "whole" && size > 1)
    throw new InputError(`A space of one number cannot be ${approximationName(space)}.`);
  if (isOnSides(space) && map !== "identity") {
    throw new InputError(`The approximation ${approximationName(space)} needs a domain of cells.`);
  }
  return unique(space);
}

/** The same functions, in the same order, on a mesh that consists of their support alone. */
export function onOwnMesh(space: FunctionSpace): FunctionSpace {
  return typeof space.support === "string" ? space : functionSpace(meshOfSupport(space), space, space.valued);
}

/** A vector element has one kind of value. Any other can be copied for each component of a vector or a tensor. */
export function valuesOffered(element: Element): readonly Valued[] {
  return element.valueShape.length > 0 ? ["vector"] : ["scalar", "vector", "tensor"];
}

const SYMMETRIC_ORDER = ["00", "01", "11", "02", "12", "22"];
const UNSYMMETRIC_ORDER = ["00", "01", "10", "11", "02", "12", "20", "21", "22"];

/**
 * The stored components in order, each named by its indices: "" for a scalar, "1" in a vector, "01" in
 * a tensor. On an axisymmetric mesh "22" is the hoop component.
 */
export function componentNames({ mesh, valued }: Pick<FunctionSpace, "mesh" | "valued">): string[] {
  if (valued === "scalar") return [""];
  if (valued === "vector") return indices(mesh.dimension).map(String);
  const order = valued === "tensor" ? SYMMETRIC_ORDER : UNSYMMETRIC_ORDER;
  const inPlane = order.filter((name) => [...name].every((digit) => Number(digit) < mesh.dimension));
  return radialAxis(mesh) === undefined || mesh.dimension === 3 ? inPlane : [...inPlane, "22"];
}

/** The number of degrees of freedom at a node. */
export const componentCount = memoPerObject((space: FunctionSpace): number =>
  typicalElement(space).valueShape.length > 0 ? 1 : componentNames(space).length,
);

/** Where the entry (row, column) of a tensor is stored, or -1 for an entry that is always 0. */
export function tensorComponent(space: FunctionSpace, row: number, column: number): number {
  const mirrored = space.valued === "tensor" && row > column;
  return componentNames(space).indexOf(mirrored ? `${column}${row}` : `${row}${column}`);
}

/** How often each stored component occurs in the whole value: twice off a symmetric tensor's diagonal. */
export function componentMultiplicities(space: Space): number[] {
  return componentNames(space).map((name) => (space.valued === "tensor" && name[0] !== name[1] ? 2 : 1));
}

/** Every cell has node 0. */
const singleNode = memoPerObject(
  ({ cells }: Mesh): NodeTables => ({ blocks: cells, tables: cells.map(({ count }) => new Int32Array(count)) }),
);

/** The nodes of each cell of its support. Component c of node n is the degree of freedom n · components + c. */
export const cellNodes = memoPerObject(
  (space: FunctionSpace): NodeTables =>
    space.support === "whole" ? singleNode(space.mesh) : dofMapOf(meshOfSupport(space), space).cells,
);

export function spaceNodeCount(space: FunctionSpace): number {
  return space.support === "whole" ? 1 : dofMapOf(meshOfSupport(space), space).count;
}

export function dofCount(space: FunctionSpace): number {
  return spaceNodeCount(space) * componentCount(space);
}
