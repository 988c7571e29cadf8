import { identityPermutation } from "../../base/arrays.ts";
import { memoPerObject } from "../../base/memo.ts";
import { CELLS, type CellType, type Part, wholeCell } from "../../element/cell.ts";
import { acrossSide, type CellPart, domainInCells, sideInCell } from "../../mesh/adjacency.ts";
import { domainOf } from "../../mesh/domains.ts";
import { blockIndexOf, countOf, type Domain, type Mesh, verticesOf } from "../../mesh/mesh.ts";
import { periodicImages } from "../../mesh/periodic.ts";
import { innerCells } from "../../mesh/side-cells.ts";
import { entities, isOppositelyOriented, sideNeighbours } from "../../mesh/topology.ts";

/** One cell for each member of a group. They are all in one block, and the member is the same part of each. */
export interface Neighbour {
  readonly block: number;
  readonly type: CellType;
  readonly part: Part;
  /** Places in the block. */
  readonly rows: Int32Array;
}

/** Cells, sides, edges or vertices that one kernel can treat alike. Internal sides have two neighbours. */
export interface Group {
  readonly mesh: Mesh;
  readonly neighbours: readonly Neighbour[];
  /** Whether the second neighbour is there only for functions that do not exist in the first. */
  readonly takesEitherCell?: boolean;
}

/** Every side once, or only those between two cells. A periodic pair is one internal side. */
export const sidesDomain = memoPerObject((mesh: Mesh, internalOnly: boolean): Domain => {
  const { cells } = sideNeighbours(mesh);
  const images = periodicImages(mesh);
  const isChosen = (side: number): boolean => {
    const image = images.get(side);
    return image ? side < image.side : cells[2 * side + Number(internalOnly)] >= 0;
  };
  const dimension = mesh.mapDimension - 1;
  const all = identityPermutation(countOf(entities(mesh, dimension)));
  return domainOf(internalOnly ? "internal_sides" : "sides", dimension, all.filter(isChosen));
});

function cellGroup(mesh: Mesh, block: number, rows: Int32Array): Group {
  const { type } = mesh.cells[block];
  return { mesh, neighbours: [{ block, type, part: wholeCell(type), rows }] };
}

export function singleCell(mesh: Mesh, cell: number): Group {
  const block = blockIndexOf(mesh.cells, cell);
  return cellGroup(mesh, block, Int32Array.of(cell - mesh.cells[block].first));
}

function cellGroups(mesh: Mesh, { entities: members }: Domain): Group[] {
  if (mesh.cells.length === 1 && members.length > 0) return [cellGroup(mesh, 0, members)];
  return mesh.cells.flatMap(({ first, count }, block) => {
    const rows = new Int32Array(members.length);
    let found = 0;
    for (let at = 0; at < members.length; at++) {
      if (members[at] >= first && members[at] < first + count) rows[found++] = members[at] - first;
    }
    return found > 0 ? [cellGroup(mesh, block, rows.subarray(0, found))] : [];
  });
}

/** Of an internal side's two cells, the inner one is that out of which the domain's orientation points. */
function cellsOfMember(mesh: Mesh, domain: Domain, member: number): CellPart[] {
  const side = domain.entities[member];
  const first = sideInCell(mesh, side, 0);
  const second = sideInCell(mesh, side, 1);
  if (!first) return [];
  let inner = first;
  if (second) {
    const vertices = verticesOf(mesh.cells, first.cell);
    const listed = first.part.vertices.map((local) => vertices[local]);
    const isAgainst = isOppositelyOriented(listed, verticesOf(entities(mesh, domain.dimension), side));
    if (Number(isAgainst) !== domain.reversed[member]) inner = second;
  }
  const outer = acrossSide(mesh, side, inner);
  return outer ? [inner, outer] : [inner];
}

function groupAlike(mesh: Mesh, members: readonly CellPart[][]): Group[] {
  const kinds = new Map<string, CellPart[][]>();
  for (const member of members.filter((cellParts) => cellParts.length > 0)) {
    const key = member.map(({ cell, part }) => `${blockIndexOf(mesh.cells, cell)}:${part.vertices}`).join(" ");
    if (!kinds.has(key)) kinds.set(key, []);
    kinds.get(key)?.push(member);
  }
  return [...kinds.values()].map((alike) => ({
    mesh,
    neighbours: alike[0].map(({ cell, part }, which): Neighbour => {
      const block = blockIndexOf(mesh.cells, cell);
      const { type, first } = mesh.cells[block];
      return { block, type, part, rows: Int32Array.from(alike, (member) => member[which].cell - first) };
    }),
  }));
}

function oneSidedGroups(mesh: Mesh, domain: Domain): Group[] {
  const { cells, locals } = innerCells(mesh, domain);
  const kinds = mesh.cells.map(({ type }) => CELLS[type].parts[domain.dimension].map((): number[] => []));
  for (let at = 0; at < cells.length; at++) {
    const block = blockIndexOf(mesh.cells, cells[at]);
    kinds[block][locals[at]].push(cells[at] - mesh.cells[block].first);
  }
  return mesh.cells.flatMap(({ type }, block) =>
    CELLS[type].parts[domain.dimension].flatMap((part, local) => {
      const rows = Int32Array.from(kinds[block][local]);
      return rows.length > 0 ? [{ mesh, neighbours: [{ block, type, part, rows }] }] : [];
    }),
  );
}

function buildGroups(mesh: Mesh, domain: Domain, twoSided: boolean): Group[] {
  if (domain.dimension === mesh.mapDimension) return cellGroups(mesh, domain);
  if (domain.dimension < mesh.mapDimension - 1) {
    const cellParts = domainInCells(mesh, domain);
    return groupAlike(
      mesh,
      cellParts.map((cellPart) => (cellPart ? [cellPart] : [])),
    );
  }
  if (!twoSided) return oneSidedGroups(mesh, domain);
  return groupAlike(
    mesh,
    Array.from(domain.entities, (_, member) => cellsOfMember(mesh, domain, member)),
  );
}

const knownGroups = memoPerObject((_domain: Domain, _twoSided: boolean): WeakMap<Mesh, Group[]> => new WeakMap());

/** With `twoSided`, internal sides come with both their cells. */
export function groupsOf(mesh: Mesh, domain: Domain, twoSided: boolean): Group[] {
  const known = knownGroups(domain, twoSided && domain.dimension === mesh.mapDimension - 1);
  const groups = known.get(mesh) ?? buildGroups(mesh, domain, twoSided);
  known.set(mesh, groups);
  return groups;
}

export function memberCount(group: Group): number {
  return group.neighbours[0].rows.length;
}
