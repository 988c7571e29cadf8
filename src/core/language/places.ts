import { InputError } from "../base/errors.ts";
import { quote } from "../base/wording.ts";
import { groupsOf, sidesDomain } from "../form/assembly/groups.ts";
import { type Expression, hasArgument } from "../form/symbolic/expression.ts";
import { findDomain, lookUpDomain, noPartIn, wholeDomain } from "../mesh/domains.ts";
import { ancestry, carried, commonAncestor, origins, partWithin } from "../mesh/lineage.ts";
import type { Domain, Mesh } from "../mesh/mesh.ts";
import { preferredMesh } from "../mesh/preference.ts";
import { contactWith } from "../mesh/submesh.ts";
import type { Context } from "./context.ts";
import { toRegion, type Value } from "./value.ts";

// Where an integral is taken or a condition holds, from what the text names and the meshes of the fields.

export interface IntegrationDomain {
  readonly mesh: Mesh;
  readonly domain: Domain;
}

function namesSides(mesh: Mesh, name: string): boolean {
  return /^(internal_)?sides$/.test(name) && !lookUpDomain(mesh, name);
}

function domainNamed(mesh: Mesh, name: string): Domain {
  return namesSides(mesh, name) ? sidesDomain(mesh, name !== "sides") : findDomain(mesh, name);
}

function isEmpty(domain: Domain): boolean {
  return domain.entities.length === 0;
}

function foreignDomain(place: IntegrationDomain, mesh: Mesh): InputError {
  return new InputError(`This domain belongs to the mesh ${place.mesh.name}, not to ${mesh.name}.`);
}

function conditionDomain(mesh: Mesh, where: Value): Domain {
  let place: IntegrationDomain;
  if (where.kind === "string") {
    const isOwn = where.text === "boundary" || namesSides(mesh, where.text);
    const owner = isOwn ? mesh : (ancestry(mesh).findLast((each) => lookUpDomain(each, where.text)) ?? mesh);
    place = { mesh: owner, domain: domainNamed(owner, where.text) };
  } else place = toRegion(where, "The place");
  if (place.mesh === mesh) return place.domain;
  if (!commonAncestor([mesh, place.mesh])) throw foreignDomain(place, mesh);
  const part = carried(place.domain, place.mesh, mesh);
  if (!isEmpty(part) || isEmpty(place.domain)) return part;
  const contact = mesh.mapDimension < place.mesh.mapDimension && contactWith(mesh, place.mesh, place.domain);
  if (contact) return contact;
  throw noPartIn(mesh, place.domain.name);
}

/** The domain of `mesh` on which a condition holds, from its name or from a value such as `omega["left"]`. */
export function domainOn(mesh: Mesh, where: Value, context: Context): Domain {
  const domain = conditionDomain(mesh, where);
  // The groups are needed anyway, and tell this without numbering the sides.
  if (groupsOf(mesh, domain, false).length === 0) {
    const reason = mesh.periods?.length ? " A periodic seam is not a boundary." : "";
    context.warn(
      `The domain ${quote(domain.name)} of ${mesh.name} is empty, so a condition on it does nothing.${reason}`,
    );
  }
  return domain;
}

/** The part of a place on which the fields of related meshes exist. Off a curve or surface they are extended. */
function whereDefined({ mesh, domain }: IntegrationDomain, meshes: readonly Mesh[]): IntegrationDomain {
  let part = domain;
  for (const other of meshes) {
    const root = commonAncestor([mesh, other]);
    if (other === mesh || !root || isEmpty(part)) continue;
    const within = partWithin(mesh, part, other);
    if (!isEmpty(within)) part = within;
    else if (other.mapDimension === root.mapDimension) throw noPartIn(other, domain.name);
  }
  return { mesh, domain: part };
}

/** The mesh of which "boundary" is meant: for a mesh that was made of that domain, its parent. */
function boundaryOwner(mesh: Mesh): Mesh {
  const origin = origins.get(mesh);
  return origin?.domain.name === "boundary" ? origin.parent : mesh;
}

function inPreferredOrder(meshes: readonly Mesh[]): Mesh[] {
  if (meshes.length === 0) return [];
  const first = preferredMesh(meshes);
  return [first, ...inPreferredOrder(meshes.filter((mesh) => mesh !== first))];
}

/** Of known fields on several meshes: the mesh on which a name is looked up. */
function meshForName(name: string, meshes: readonly Mesh[]): Mesh {
  const ancestor = commonAncestor(meshes);
  const candidates = inPreferredOrder(meshes);
  if (namesSides(candidates[0], name)) return preferredMesh(ofHighestDimension(meshes));
  if (name === "boundary" && ancestor) return preferredMesh(ofHighestDimension(meshes.map(boundaryOwner)));
  if (ancestor) return ancestor;
  const hasPart = (mesh: Mesh): boolean => (lookUpDomain(mesh, name)?.entities.length ?? 0) > 0;
  return candidates.find(hasPart) ?? candidates[0];
}

function ofHighestDimension(meshes: readonly Mesh[]): Mesh[] {
  const highest = Math.max(...meshes.map(({ mapDimension }) => mapDimension));
  return meshes.filter(({ mapDimension }) => mapDimension === highest);
}

function namedPlace(name: string, integrand: Expression, own: Mesh): IntegrationDomain {
  const { meshes } = integrand;
  const mesh = hasArgument(integrand) || meshes.length === 1 ? own : meshForName(name, meshes);
  const isItself = name === "boundary" && boundaryOwner(mesh) !== mesh;
  return whereDefined({ mesh, domain: isItself ? wholeDomain(mesh) : domainNamed(mesh, name) }, meshes);
}

function givenPlace(where: Value, integrand: Expression): IntegrationDomain {
  const place = toRegion(where, "The first of two arguments of integrate()");
  const { mesh, meshes } = integrand;
  if (!mesh || where.kind !== "domain") return place;
  const origin = origins.get(mesh);
  const isOwnMesh = origin?.parent === place.mesh && origin.domain.name === place.domain.name;
  // The parent has the cells beside a domain of sides, which its own fields need.
  const needsParent = !hasArgument(integrand) && meshes.includes(place.mesh);
  if (isOwnMesh && !needsParent) return whereDefined({ mesh, domain: wholeDomain(mesh) }, meshes);
  if (!hasArgument(integrand) || mesh === place.mesh || !commonAncestor([mesh, place.mesh]))
    return whereDefined(place, meshes);
  const domain = carried(place.domain, place.mesh, mesh);
  if (isEmpty(domain) && !isEmpty(place.domain)) throw noPartIn(mesh, place.domain.name);
  return whereDefined({ mesh, domain }, meshes);
}

/** All of the integrand's mesh, which must lie within the related meshes of its other fields. */
function wholePlace(integrand: Expression, mesh: Mesh): IntegrationDomain {
  const { meshes } = integrand;
  const domain = wholeDomain(mesh);
  const outside = meshes.find(
    (other) =>
      other.mapDimension >= mesh.mapDimension &&
      commonAncestor([mesh, other]) &&
      partWithin(mesh, domain, other) !== domain,
  );
  if (outside) {
    throw new InputError(
      `This integral is over ${mesh.name}, but a field in it exists only on ${outside.name}. Name the domain: integrate("…", …).`,
    );
  }
  const ancestor = commonAncestor(meshes);
  const origin = origins.get(mesh);
  const needsParent = !hasArgument(integrand) && ancestor && ancestor.mapDimension > mesh.mapDimension;
  return needsParent && origin
    ? { mesh: ancestor, domain: carried(origin.domain, origin.parent, ancestor) }
    : { mesh, domain };
}

/** It does not depend on the order of the integrand's factors and terms. */
export function placeOfIntegral(where: Value | undefined, integrand: Expression): IntegrationDomain {
  if (where && where.kind !== "string") return givenPlace(where, integrand);
  const { mesh } = integrand;
  if (mesh) return where ? namedPlace(where.text, integrand, mesh) : wholePlace(integrand, mesh);
  const example = where ? `omega["${where.text}"]` : "omega";
  throw new InputError(
    `This integrand has no field or test function to tell its mesh. Name the mesh: integrate(${example}, …).`,
  );
}
