import { identityPermutation } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { memoPerObject } from "../base/memo.ts";
import { quote, suggest } from "../base/wording.ts";
import { countOf, type Domain, type Mesh, verticesOf } from "./mesh.ts";
import { origins, transferDomain } from "./parent-meshes.ts";
import { periodicImages } from "./periodic.ts";
import { entities, isOppositelyOriented, sideAsInCell, unsharedSides } from "./topology.ts";

export function domainOf(name: string, dimension: number, members: Int32Array): Domain {
  return { name, dimension, entities: members, reversed: new Uint8Array(members.length) };
}

/** A domain of sides, each oriented away from its first cell. */
export function sideDomain(mesh: Mesh, name: string, sides: Int32Array): Domain {
  const dimension = mesh.mapDimension - 1;
  const stored = entities(mesh, dimension);
  const reversed = Uint8Array.from(sides, (side) =>
    Number(isOppositelyOriented(sideAsInCell(mesh, side), verticesOf(stored, side))),
  );
  return { name, dimension, entities: sides, reversed };
}

/** The sides that have one cell only, and that no period joins to another. */
export const boundarySides = memoPerObject((mesh: Mesh): Int32Array => {
  const images = periodicImages(mesh);
  return images.size === 0 ? unsharedSides(mesh) : unsharedSides(mesh).filter((side) => !images.has(side));
});

export const wholeDomain = memoPerObject(
  (mesh: Mesh): Domain => domainOf(mesh.name, mesh.mapDimension, identityPermutation(countOf(mesh.cells))),
);

const impliedBoundary = memoPerObject((mesh: Mesh): Domain => sideDomain(mesh, "boundary", boundarySides(mesh)));

/** The domains of a mesh, and for a domain's own mesh also the parts that it has of its parent's. */
export function namedDomains(mesh: Mesh): readonly Domain[] {
  const parent = origins.get(mesh)?.parent;
  if (!parent) return mesh.domains;
  return namedDomains(parent)
    .filter(({ name }) => name !== "boundary")
    .map((domain) => transferDomain(domain, parent, mesh))
    .filter((domain) => domain.entities.length > 0);
}

/** Like `findDomain`, but a domain of an ancestor that the mesh has no part of is empty, and an unknown one is nothing. */
export function lookUpDomain(mesh: Mesh, name: string): Domain | undefined {
  const domain = mesh.domains.find((candidate) => candidate.name === name);
  if (domain) return domain;
  if (name === "boundary") return mesh.mapDimension > 0 ? impliedBoundary(mesh) : undefined;
  const parent = origins.get(mesh)?.parent;
  const inherited = parent && lookUpDomain(parent, name);
  return inherited && transferDomain(inherited, parent, mesh);
}

export function noPartIn(mesh: Mesh, name: string): InputError {
  return new InputError(`No part of the domain ${quote(name)} is in the mesh ${mesh.name}.`);
}

/** A domain by name. "boundary" always exists: where the mesh does not define it, it is every outer side. */
export function findDomain(mesh: Mesh, name: string): Domain {
  const domain = lookUpDomain(mesh, name);
  if (!domain) {
    const known = new Set([...namedDomains(mesh).map((candidate) => candidate.name), "boundary"]);
    throw new InputError(`The mesh ${mesh.name} has no domain ${quote(name)}.${suggest(name, [...known])}`);
  }
  if (origins.has(mesh) && name !== "boundary" && domain.entities.length === 0) throw noPartIn(mesh, name);
  return domain;
}
