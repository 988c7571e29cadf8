import { identityPermutation, indices } from "../base/arrays.ts";
import { memo } from "../base/memo.ts";
import { CELLS, wholeCell } from "../element/cell.ts";
import { boundarySides, domainOf, sideDomain } from "./domains.ts";
import { EntityIndex } from "./entity-index.ts";
import { type Block, countOf, type Domain, type Mesh, typeOf, verticesOf } from "./mesh.ts";
import { entities, entityIndex, isOppositelyOriented, unsharedSides } from "./topology.ts";

// Numbering every side of a large mesh can cost more than solving on it, and a boundary condition needs only these.

/** Side `locals[i]` of `cells[i]`. */
export interface SideCells {
  readonly cells: readonly number[];
  readonly locals: readonly number[];
}

const searches = new WeakMap<Domain, () => SideCells>();

/** A domain of sides that are numbered only when someone reads their numbers. */
function lazyDomain(mesh: Mesh, name: string, number: () => Domain, search: () => SideCells): Domain {
  const numbered = memo(number);
  const domain = {
    name,
    dimension: mesh.mapDimension - 1,
    get entities(): Int32Array {
      return numbered().entities;
    },
    get reversed(): Uint8Array {
      return numbered().reversed;
    },
  };
  searches.set(domain, search);
  return domain;
}

/** The outer sides whose vertices are all flagged. */
export function outerDomain(mesh: Mesh, name: string, flagVertices: () => Uint8Array): Domain {
  const number = (): Domain => {
    const flags = flagVertices();
    const isMember = (side: number): boolean =>
      verticesOf(entities(mesh, mesh.mapDimension - 1), side).every((vertex) => flags[vertex]);
    return sideDomain(mesh, name, unsharedSides(mesh).filter(isMember));
  };
  return lazyDomain(mesh, name, number, () => flaggedOuterSides(mesh, flagVertices()));
}

/** The boundary of a periodic mesh. A side of a seam may have all its vertices on it, so they cannot tell it. */
export function boundaryBesideSeams(mesh: Mesh): Domain {
  const numbered = memo(() => sideDomain(mesh, "boundary", boundarySides(mesh)));
  return lazyDomain(mesh, "boundary", numbered, () => innerCells(mesh, numbered()));
}

/** Distinct points, edges or faces of the cells, each given by its vertices in its own orientation. */
export function listedDomain(mesh: Mesh, name: string, parts: readonly Block[]): Domain {
  const { dimension } = CELLS[parts[0].type];
  const all = domainOf(name, dimension, identityPermutation(countOf(parts)));
  const number = (): Domain => {
    const members = all.entities.map((part) => {
      const vertices = verticesOf(parts, part);
      return dimension === 0 ? vertices[0] : entityIndex(mesh, dimension).find(vertices, 0, indices(vertices.length));
    });
    const stored = entities(mesh, dimension);
    const isReversed = (member: number, part: number): number =>
      Number(isOppositelyOriented(verticesOf(parts, part), verticesOf(stored, member)));
    return { name, dimension, entities: members, reversed: Uint8Array.from(members, isReversed) };
  };
  if (dimension !== mesh.mapDimension - 1) return number();
  return lazyDomain(mesh, name, number, () => searchCells(mesh, parts, all));
}

function sideCorners(mesh: Mesh, cell: number, local: number): readonly number[] {
  return CELLS[typeOf(mesh.cells, cell)].parts[mesh.mapDimension - 1][local].vertices;
}

/** Without the sides whose cell is -1. */
function withCells(cells: readonly number[], locals: readonly number[]): SideCells {
  return { cells: cells.filter((cell) => cell >= 0), locals: locals.filter((_, side) => cells[side] >= 0) };
}

/** Calls `visit` for each side of a cell whose vertices are all flagged. */
function forFlaggedSides(mesh: Mesh, flags: Uint8Array, visit: (cell: number, local: number) => void): void {
  for (const { type, first, count, vertices } of mesh.cells) {
    const size = CELLS[type].vertices.length;
    const masks = CELLS[type].parts[mesh.mapDimension - 1].map((side) =>
      side.vertices.reduce((mask, corner) => mask | (1 << corner), 0),
    );
    for (let row = 0; row < count; row++) {
      let flagged = 0;
      for (let corner = 0; corner < size; corner++) flagged |= flags[vertices[row * size + corner]] << corner;
      for (let local = 0; flagged !== 0 && local < masks.length; local++) {
        if ((flagged & masks[local]) === masks[local]) visit(first + row, local);
      }
    }
  }
}

/** The sides whose vertices are all flagged. */
export function flaggedSideIndex(mesh: Mesh, flags: Uint8Array): EntityIndex {
  const index = new EntityIndex(mesh.vertexCount, 1024);
  forFlaggedSides(mesh, flags, (cell, local) => {
    if (index.find(verticesOf(mesh.cells, cell), 0, sideCorners(mesh, cell, local)) < 0) index.addSought();
  });
  return index;
}

/** Of the sides whose vertices are all flagged, those that only one cell has. */
function flaggedOuterSides(mesh: Mesh, flags: Uint8Array): SideCells {
  const index = new EntityIndex(mesh.vertexCount, 1024);
  const [cells, locals]: number[][] = [[], []];
  forFlaggedSides(mesh, flags, (cell, local) => {
    const side = index.find(verticesOf(mesh.cells, cell), 0, sideCorners(mesh, cell, local));
    if (side >= 0) cells[side] = -1;
    else {
      cells[index.addSought()] = cell;
      locals.push(local);
    }
  });
  return withCells(cells, locals);
}

function searchCells(mesh: Mesh, stored: readonly Block[], { entities: members, reversed }: Domain): SideCells {
  const flags = new Uint8Array(mesh.vertexCount);
  const index = new EntityIndex(mesh.vertexCount, members.length);
  const cornersOf = (side: number): readonly number[] => wholeCell(typeOf(stored, side)).vertices;
  // A side that is listed twice counts twice, and is found under its last listing.
  for (const side of members) {
    const vertices = verticesOf(stored, side);
    for (const vertex of vertices) flags[vertex] = 1;
    index.add(vertices, 0, cornersOf(side));
  }
  const [cells, locals] = [new Int32Array(members.length).fill(-1), new Int32Array(members.length)];
  forFlaggedSides(mesh, flags, (cell, local) => {
    const member = index.find(verticesOf(mesh.cells, cell), 0, sideCorners(mesh, cell, local));
    if (member < 0) return;
    const earlier = cells[member];
    if (earlier >= 0) {
      const listed = sideCorners(mesh, earlier, locals[member]).map(
        (corner) => verticesOf(mesh.cells, earlier)[corner],
      );
      if (Number(isOppositelyOriented(listed, verticesOf(stored, members[member]))) === reversed[member]) return;
    }
    cells[member] = cell;
    locals[member] = local;
  });
  const last = Array.from(members, (side) => index.find(verticesOf(stored, side), 0, cornersOf(side)));
  return withCells(
    last.map((member) => cells[member]),
    last.map((member) => locals[member]),
  );
}

/** A cell for each side of a domain that has one. Of two, it is that out of which the domain's orientation points. */
export function innerCells(mesh: Mesh, domain: Domain): SideCells {
  return searches.get(domain)?.() ?? searchCells(mesh, entities(mesh, domain.dimension), domain);
}
