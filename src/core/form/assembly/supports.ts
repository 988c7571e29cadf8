import { InputError } from "../../base/errors.ts";
import { memoPerObject } from "../../base/memo.ts";
import { quote } from "../../base/wording.ts";
import { CELLS, type Part, wholeCell } from "../../element/cell.ts";
import type { Space } from "../../field/space.ts";
import { countOf, type Domain, type Mesh } from "../../mesh/mesh.ts";
import { entities, entityIndex, findPart } from "../../mesh/topology.ts";
import { type Expression, subexpressions } from "../symbolic/expression.ts";
import { type Group, groupsOf, memberCount, type Neighbour } from "./groups.ts";

// Integrals of functions that exist on only a domain of their mesh.

const memberNumbers = memoPerObject((domain: Domain, entityCount: number): Int32Array => {
  const numbers = new Int32Array(entityCount).fill(-1);
  for (const [member, entity] of domain.entities.entries()) numbers[entity] = member;
  return numbers;
});

/** Gives the place in a domain of one part of each cell of a block, or -1. The part has the domain's dimension. */
export function memberFinder(mesh: Mesh, domain: Domain, block: number, part: Part): (row: number) => number {
  const { type, first, vertices } = mesh.cells[block];
  const numbers = memberNumbers(domain, countOf(entities(mesh, domain.dimension)));
  if (part.type === type) return (row) => numbers[first + row];
  const index = entityIndex(mesh, domain.dimension);
  return (row) => numbers[findPart(mesh, index, vertices, row * CELLS[type].vertices.length, part)];
}

/** Tells for each member of a group whether a domain has the neighbour's cell, or else the member itself. */
function containment(mesh: Mesh, domain: Domain, { block, type, part, rows }: Neighbour): (member: number) => boolean {
  const own = domain.dimension === mesh.mapDimension ? wholeCell(type) : part;
  if (CELLS[own.type].dimension !== domain.dimension) return () => false;
  const memberAt = memberFinder(mesh, domain, block, own);
  return (member) => memberAt(rows[member]) >= 0;
}

const isWithin = memoPerObject((group: Group, neighbour: number) =>
  memoPerObject((domain: Domain): boolean => {
    const contains = containment(group.mesh, domain, group.neighbours[neighbour]);
    return group.neighbours[neighbour].rows.every((_, member) => contains(member));
  }),
);

/** The neighbour from which a space is seen when `wanted` is asked for. It fails where the space does not exist. */
export function neighbourFor(group: Group, { mesh, support }: Space, wanted: number, name: string): number {
  if (typeof support === "string") return wanted;
  // A function on sides has one value for both cells.
  const preferred = support.dimension < mesh.mapDimension ? 0 : wanted;
  const candidates = group.takesEitherCell ? [...group.neighbours.keys()] : [preferred];
  const found = candidates.find((neighbour) => isWithin(group, neighbour)(support));
  if (found !== undefined) return found;
  throw new InputError(
    `${name || "This field"} exists only on the domain ${quote(support.name)}, and is used outside it.`,
  );
}

/** The domains of cells to which the spaces of an expression on a mesh are restricted. */
function regionsIn(root: Expression, mesh: Mesh): Domain[] {
  const regions = new Set<Domain>();
  for (const expression of subexpressions(root)) {
    if (expression.kind !== "field" && expression.kind !== "argument") continue;
    const { space } = expression.kind === "field" ? expression.field : expression.argument;
    const { support } = space;
    if (space.mesh === mesh && typeof support !== "string" && support.dimension === mesh.mapDimension) {
      regions.add(support);
    }
  }
  return [...regions];
}

/** Divides a group of sides so that, in each piece, each neighbour is wholly inside a region or wholly outside it. */
const splitByRegion = memoPerObject((group: Group) =>
  memoPerObject((region: Domain): Group[] => {
    const tests = group.neighbours.map((neighbour) => containment(group.mesh, region, neighbour));
    const kinds = new Map<string, number[]>();
    for (let member = 0; member < memberCount(group); member++) {
      const kind = tests.map((contains) => contains(member)).join();
      if (!kinds.has(kind)) kinds.set(kind, []);
      kinds.get(kind)?.push(member);
    }
    return [...kinds.values()].map((members) => ({
      mesh: group.mesh,
      takesEitherCell: true,
      neighbours: group.neighbours.map((neighbour) => ({
        ...neighbour,
        rows: Int32Array.from(members, (member) => neighbour.rows[member]),
      })),
    }));
  }),
);

/** The groups of an integral. On a side, a function that exists in only one of the two cells is taken from that one. */
export function groupsFor(mesh: Mesh, domain: Domain, integrand: Expression): Group[] {
  const isOneSided = domain.dimension === mesh.mapDimension - 1 && !integrand.twoSided;
  const regions = isOneSided ? regionsIn(integrand, mesh) : [];
  let groups = groupsOf(mesh, domain, integrand.twoSided || regions.length > 0);
  for (const region of regions) groups = groups.flatMap((group) => splitByRegion(group)(region));
  return groups;
}
