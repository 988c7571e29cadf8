import { InputError } from "../base/errors.ts";
import { quote } from "../base/wording.ts";
import { groupsOf, sidesDomain } from "../form/assembly/groups.ts";
import { type Expression, hasArgument } from "../form/symbolic/expression.ts";
import { findDomain, lookUpDomain, noPartIn, wholeDomain } from "../mesh/domains.ts";
import type { Domain, Mesh } from "../mesh/mesh.ts";
import { ancestry, commonAncestor, origins, partWithin, transferDomain } from "../mesh/parent-meshes.ts";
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

function foreignDomain(region: IntegrationDomain, mesh: Mesh): InputError {
  return new InputError(`This domain belongs to the mesh ${region.mesh.name}, not to ${mesh.name}.`);
}

function conditionDomain(mesh: Mesh, where: Value): Domain {
  let region: IntegrationDomain;
  if (where.kind === "string") {
    const isOwn = where.text === "boundary" || namesSides(mesh, where.text);
    const owner = isOwn ? mesh : (ancestry(mesh).findLast((each) => lookUpDomain(each, where.text)) ?? mesh);
    region = { mesh: owner, domain: domainNamed(owner, where.text) };
  } else region = toRegion(where, "The place");
  if (region.mesh === mesh) return region.domain;
  if (!commonAncestor([mesh, region.mesh])) throw foreignDomain(region, mesh);
  const part = transferDomain(region.domain, region.mesh, mesh);
  if (!isEmpty(part) || isEmpty(region.domain)) return part;
  const contact = mesh.mapDimension < region.mesh.mapDimension && contactWith(mesh, region.mesh, region.domain);
  if (contact) return contact;
  throw noPartIn(mesh, region.domain.name);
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

/** The part of a domain on which the fields of related meshes exist. Off a curve or surface they are extended. */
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

function domainFromName(name: string, integrand: Expression, own: Mesh): IntegrationDomain {
  const { meshes } = integrand;
  const mesh = hasArgument(integrand) || meshes.length === 1 ? own : meshForName(name, meshes);
  const isItself = name === "boundary" && boundaryOwner(mesh) !== mesh;
  return whereDefined({ mesh, domain: isItself ? wholeDomain(mesh) : domainNamed(mesh, name) }, meshes);
}

function domainFromValue(where: Value, integrand: Expression): IntegrationDomain {
  const region = toRegion(where, "The first of two arguments of integrate()");
  const { mesh, meshes } = integrand;
  if (!mesh || where.kind !== "domain") return region;
  const origin = origins.get(mesh);
  const isOwnMesh = origin?.parent === region.mesh && origin.domain.name === region.domain.name;
  // The parent has the cells beside a domain of sides, which its own fields need.
  const needsParent = !hasArgument(integrand) && meshes.includes(region.mesh);
  if (isOwnMesh && !needsParent) return whereDefined({ mesh, domain: wholeDomain(mesh) }, meshes);
  if (!hasArgument(integrand) || mesh === region.mesh || !commonAncestor([mesh, region.mesh]))
    return whereDefined(region, meshes);
  const domain = transferDomain(region.domain, region.mesh, mesh);
  if (isEmpty(domain) && !isEmpty(region.domain)) throw noPartIn(mesh, region.domain.name);
  return whereDefined({ mesh, domain }, meshes);
}

/** All of the integrand's mesh, which must lie within the related meshes of its other fields. */
function defaultDomain(integrand: Expression, mesh: Mesh): IntegrationDomain {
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
    ? { mesh: ancestor, domain: transferDomain(origin.domain, origin.parent, ancestor) }
    : { mesh, domain };
}

/** It does not depend on the order of the integrand's factors and terms. */
export function domainOfIntegral(where: Value | undefined, integrand: Expression): IntegrationDomain {
  if (where && where.kind !== "string") return domainFromValue(where, integrand);
  const { mesh } = integrand;
  if (mesh) return where ? domainFromName(where.text, integrand, mesh) : defaultDomain(integrand, mesh);
  const example = where ? `omega["${where.text}"]` : "omega";
  throw new InputError(
    `This integrand has no field or test function to tell its mesh. Name the mesh: integrate(${example}, …).`,
  );
}
