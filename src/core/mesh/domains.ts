import { flagged, identityPermutation } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { memoPerObject } from "../base/memo.ts";
import { quote, suggest } from "../base/wording.ts";
import { countOf, type Domain, type Mesh, verticesOf } from "./mesh.ts";
import { entities, runsAgainst, sideAsInCell, sideNeighbours } from "./topology.ts";

export function domainOf(name: string, dimension: number, members: Int32Array): Domain {
  return { name, dimension, entities: members, reversed: new Uint8Array(members.length) };
}

/** A domain of sides, each oriented away from its first cell. */
export function sideDomain(mesh: Mesh, name: string, sides: Int32Array): Domain {
  const dimension = mesh.mapDimension - 1;
  const stored = entities(mesh, dimension);
  const reversed = Uint8Array.from(sides, (side) =>
    Number(runsAgainst(sideAsInCell(mesh, side), verticesOf(stored, side))),
  );
  return { name, dimension, entities: sides, reversed };
}

/** The sides that have one cell only. */
export const boundarySides = memoPerObject((mesh: Mesh): Int32Array => {
  if (mesh.mapDimension === 0) return new Int32Array();
  const { cells } = sideNeighbours(mesh);
  const isBoundary = new Uint8Array(cells.length / 2);
  for (let side = 0; side < isBoundary.length; side++) {
    isBoundary[side] = Number(cells[2 * side] >= 0 && cells[2 * side + 1] < 0);
  }
  return flagged(isBoundary);
});

export const wholeDomain = memoPerObject(
  (mesh: Mesh): Domain => domainOf(mesh.name, mesh.mapDimension, identityPermutation(countOf(mesh.cells))),
);

const impliedBoundary = memoPerObject((mesh: Mesh): Domain => sideDomain(mesh, "boundary", boundarySides(mesh)));

/** A domain by name. "boundary" always exists: where the mesh does not define it, it is every outer side. */
export function findDomain(mesh: Mesh, name: string): Domain {
  const domain = mesh.domains.find((candidate) => candidate.name === name);
  if (domain) return domain;
  if (name === "boundary" && mesh.mapDimension > 0) return impliedBoundary(mesh);
  const known = new Set([...mesh.domains.map((candidate) => candidate.name), "boundary"]);
  throw new InputError(`The mesh ${mesh.name} has no domain ${quote(name)}.${suggest(name, [...known])}`);
}
