import { InputError } from "../base/errors.ts";
import { memoPerObject } from "../base/memo.ts";
import { type Approximation, approximationName, checkExistsOn, elementOf } from "../element/approximation.ts";
import type { Element } from "../element/element.ts";
import {
  asLagrangeApproximation,
  type LagrangeApproximation,
  type LagrangeFamily,
  lagrangeFamily,
} from "../element/lagrange-approximation.ts";
import { wholeDomain } from "../mesh/domains.ts";
import type { Domain, Mesh } from "../mesh/mesh.ts";
import { domainMesh } from "../mesh/submesh.ts";

export type Valued = "scalar" | "vector" | "tensor" | "unsymmetric_tensor";

/**
 * Where the functions of a space exist: on all the cells of its mesh; on a domain of cells or of sides, which may be
 * all the sides; or on the mesh as a whole, where each component is one number.
 */
export type Support = "cells" | Domain | "whole";

export interface Space extends Approximation {
  readonly mesh: Mesh;
  readonly valued: Valued;
  readonly support: Support;
}

/**
 * A Lagrange space on all the cells of its mesh. It is the only kind that is drawn, measured, saved, or sent to
 * another thread; `asLagrange` brings any other field into one.
 */
export interface LagrangeSpace extends Space, LagrangeApproximation {
  readonly family: LagrangeFamily;
  readonly support: "cells";
}

export function isLagrange(space: Space): space is LagrangeSpace {
  return space.support === "cells" && asLagrangeApproximation(space) !== undefined;
}

const knownSpaces = memoPerObject((_mesh: Mesh): Map<Support, Map<string, Space>> => new Map());

/** Always the same object for the same space, so that what is built on it is found again. */
function unique<Kind extends Space>(space: Kind): Kind {
  const { mesh, support, family, degree, valued } = space;
  const onSupport = knownSpaces(mesh).get(support) ?? new Map<string, Space>();
  knownSpaces(mesh).set(support, onSupport);
  const key = `${family} ${degree} ${valued}`;
  if (!onSupport.has(key)) onSupport.set(key, space);
  return onSupport.get(key) as Kind;
}

export function lagrangeSpace(
  mesh: Mesh,
  { degree, continuous }: LagrangeApproximation,
  valued: Valued = "scalar",
): LagrangeSpace {
  const family = lagrangeFamily({ degree, continuous });
  return unique({ mesh, family, degree, continuous: continuous && degree > 0, valued, support: "cells" });
}

/** The cells or sides on which its functions exist. */
export function supportDomain({ mesh, support }: Space): Domain {
  return typeof support === "string" ? wholeDomain(mesh) : support;
}

export function meshOfSupport({ mesh, support }: Space): Mesh {
  return typeof support === "string" ? mesh : domainMesh(mesh, support);
}

/** Its element on the first cell, for what is the same on every type of cell. */
export const typicalElement = memoPerObject(
  (space: Space): Element => elementOf(space, meshOfSupport(space).cells[0]?.type ?? "point"),
);

/** Whether its support is of a lower dimension than the cells of its mesh. */
export function isOnSides({ mesh, support }: Space): boolean {
  return typeof support !== "string" && support.dimension < mesh.mapDimension;
}

export function spaceOn(
  mesh: Mesh,
  { family, degree }: Approximation,
  valued: Valued = "scalar",
  support: Support = "cells",
): Space {
  const space: Space = { mesh, family, degree, valued, support };
  const lagrange = asLagrangeApproximation(space);
  if (lagrange && support === "cells") return lagrangeSpace(mesh, lagrange, valued);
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
export function onOwnMesh(space: Space): Space {
  return typeof space.support === "string" ? space : spaceOn(meshOfSupport(space), space, space.valued);
}

/** A vector element has one kind of value. Any other can be copied for each component of a vector or a tensor. */
export function valuesOffered(element: Element): readonly Valued[] {
  return element.valueShape.length > 0 ? ["vector"] : ["scalar", "vector", "tensor"];
}
