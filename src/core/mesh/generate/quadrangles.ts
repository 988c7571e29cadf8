import { centroid, dot, normalize, subtract, type Vector } from "../../base/vector.ts";
import { nodePosition } from "../geometry.ts";
import { countOf, type Mesh, verticesOf } from "../mesh.ts";
import { sideAsInCell, sideNeighbours } from "../topology.ts";
import { attributesOf, buildMesh, byType, DomainLists, partKey } from "./build-mesh.ts";

/** The cosine of the worst angle that a quadrangle may have. */
const MAX_COSINE = 0.7;

interface Polygon {
  readonly type: "triangle" | "quadrangle";
  readonly vertices: readonly number[];
  /** A cell of the first mesh whose domains it is in. */
  readonly parent: number;
}

function meshOf(
  like: Mesh,
  nodes: readonly number[] | Float64Array,
  polygons: readonly Polygon[],
  domains: DomainLists,
): Mesh {
  const { sorted, lists } = byType(polygons);
  for (const [name, parents] of domains.cells) {
    const isMember = new Set(parents);
    domains.cells.set(
      name,
      sorted.flatMap(({ parent }, cell) => (isMember.has(parent) ? [cell] : [])),
    );
  }
  return buildMesh({ ...attributesOf(like), dimension: 2, nodes, cells: lists, domains });
}

function worstCosine(corners: readonly Vector[]): number {
  const sides = corners.map((corner, at) => normalize(subtract(corners[(at + 1) % 4], corner)));
  return Math.max(...sides.map((side, at) => Math.abs(dot(side, sides[(at + 1) % 4]))));
}

/** Joins pairs of straight triangles, the squarest first. None is joined across a side that is in a domain. */
export function pairTriangles(mesh: Mesh): Mesh {
  const { cells } = sideNeighbours(mesh);
  const named = new Set(mesh.domains.flatMap(({ dimension, entities }) => (dimension === 1 ? [...entities] : [])));
  const candidates = [];
  for (let side = 0; 2 * side < cells.length; side++) {
    const pair = [cells[2 * side], cells[2 * side + 1]];
    if (pair[1] < 0 || named.has(side)) continue;
    const [a, b] = sideAsInCell(mesh, side);
    const [c, d] = pair.map(
      (cell) => verticesOf(mesh.cells, cell).find((vertex) => vertex !== a && vertex !== b) as number,
    );
    const vertices = [a, d, b, c];
    candidates.push({ pair, vertices, cosine: worstCosine(vertices.map((vertex) => nodePosition(mesh, vertex))) });
  }
  const isTaken = new Uint8Array(countOf(mesh.cells));
  const polygons: Polygon[] = [];
  for (const { pair, vertices, cosine } of candidates.sort((first, second) => first.cosine - second.cosine)) {
    if (cosine > MAX_COSINE || pair.some((cell) => isTaken[cell])) continue;
    for (const cell of pair) isTaken[cell] = 1;
    polygons.push({ type: "quadrangle", vertices, parent: pair[0] });
  }
  for (const [parent, taken] of isTaken.entries())
    if (!taken) polygons.push({ type: "triangle", vertices: [...verticesOf(mesh.cells, parent)], parent });
  return meshOf(
    mesh,
    mesh.nodes,
    polygons.sort((first, second) => first.parent - second.parent),
    DomainLists.of(mesh),
  );
}

/** Cuts each straight cell into a quadrangle for each corner, between its middle and those of its sides. */
export function allQuadrangles(mesh: Mesh): Mesh {
  const nodes = [...mesh.nodes];
  const known = new Map<string, number>();
  const middleOf = (vertices: readonly number[]): number => {
    const key = partKey(vertices);
    const [x, y] = centroid(vertices.map((vertex) => nodePosition(mesh, vertex)));
    if (!known.has(key)) known.set(key, nodes.push(x, y) / 2 - 1);
    return known.get(key) as number;
  };
  const polygons: Polygon[] = [];
  for (let parent = 0; parent < countOf(mesh.cells); parent++) {
    const corners = [...verticesOf(mesh.cells, parent)];
    for (const [at, corner] of corners.entries()) {
      const [after, before] = [corners[(at + 1) % corners.length], corners.at(at - 1) as number];
      polygons.push({
        type: "quadrangle",
        parent,
        vertices: [corner, middleOf([corner, after]), middleOf(corners), middleOf([before, corner])],
      });
    }
  }
  const domains = DomainLists.of(mesh);
  const halves = (part: readonly number[]): (readonly number[])[] =>
    part.length === 1
      ? [part]
      : [
          [part[0], middleOf(part)],
          [middleOf(part), part[1]],
        ];
  for (const [name, parts] of domains.parts) domains.parts.set(name, parts.flatMap(halves));
  return meshOf(mesh, nodes, polygons, domains);
}
