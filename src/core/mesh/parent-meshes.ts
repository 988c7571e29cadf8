import { identityPermutation } from "../base/arrays.ts";
import { memoPerObject } from "../base/memo.ts";
import { countOf, type Domain, type Mesh } from "./mesh.ts";
import { entities } from "./topology.ts";

// A domain's own mesh remembers its parent, so that domains can pass between meshes that have the same root.

export interface SubmeshOrigin {
  readonly parent: Mesh;
  readonly domain: Domain;
  /** The parent's number for each vertex, edge, face or cell. */
  parentEntities(dimension: number): Int32Array;
}

export const origins = new WeakMap<Mesh, SubmeshOrigin>();

/** The mesh, its parent, and so on up to the root. */
export function ancestry(mesh: Mesh): Mesh[] {
  const origin = origins.get(mesh);
  return origin ? [mesh, ...ancestry(origin.parent)] : [mesh];
}

/** The smallest mesh that all of these were taken from, which may be one of them. */
export function commonAncestor(meshes: readonly Mesh[]): Mesh | undefined {
  return ancestry(meshes[0]).find((ancestor) => meshes.every((mesh) => ancestry(mesh).includes(ancestor)));
}

const rootEntities = memoPerObject((mesh: Mesh, dimension: number): Int32Array => {
  const origin = origins.get(mesh);
  if (!origin) return identityPermutation(countOf(entities(mesh, dimension)));
  const ofParent = rootEntities(origin.parent, dimension);
  return origin.parentEntities(dimension).map((entity) => ofParent[entity]);
});

function buildTransferred(domain: Domain, from: Mesh, to: Mesh): Domain {
  const { name, dimension } = domain;
  if (dimension > to.mapDimension) return { name, dimension, entities: new Int32Array(), reversed: new Uint8Array() };
  const roots = rootEntities(from, dimension);
  const rootCount = countOf(entities(ancestry(to).at(-1) as Mesh, dimension));
  const numbers = new Int32Array(rootCount).fill(-1);
  for (const [entity, root] of rootEntities(to, dimension).entries()) numbers[root] = entity;
  const members = domain.entities.map((entity) => numbers[roots[entity]]);
  return {
    name,
    dimension,
    entities: members.filter((member) => member >= 0),
    reversed: domain.reversed.filter((_, at) => members[at] >= 0),
  };
}

const knownImages = memoPerObject((_domain: Domain): WeakMap<Mesh, Domain> => new WeakMap());

/** Those members of a domain of `from` that a mesh with the same root has too, as a domain of that mesh. */
export function transferDomain(domain: Domain, from: Mesh, to: Mesh): Domain {
  if (from === to) return domain;
  const image = knownImages(domain).get(to) ?? buildTransferred(domain, from, to);
  knownImages(domain).set(to, image);
  return image;
}

/** The same members, as a domain of `mesh` still. */
export function partWithin(mesh: Mesh, domain: Domain, other: Mesh): Domain {
  if (ancestry(mesh).includes(other)) return domain;
  const inOther = transferDomain(domain, mesh, other);
  if (inOther.entities.length === domain.entities.length) return domain;
  return inOther.entities.length === 0 ? inOther : transferDomain(inOther, other, mesh);
}
