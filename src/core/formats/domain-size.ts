import type { Domain } from "../mesh/mesh.ts";

// To read the entities of a domain of sides may number every side of its mesh, which takes far longer than to open it.
const listedSizes = new WeakMap<Domain, number>();

/** Notes how many entities a file lists for a domain. */
export function withListedSize(domain: Domain, size: number): Domain {
  listedSizes.set(domain, size);
  return domain;
}

export function domainSize(domain: Domain): number {
  return listedSizes.get(domain) ?? domain.entities.length;
}
