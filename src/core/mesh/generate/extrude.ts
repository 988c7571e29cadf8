import { InputError } from "../../base/errors.ts";
import type { Vector } from "../../base/vector.ts";
import { CELLS } from "../../element/cell.ts";
import { CellMap } from "../geometry.ts";
import { countOf, type Mesh } from "../mesh.ts";
import { checkCellCount, DomainLists } from "./build-mesh.ts";
import { type ChildCell, cellsAsChildren, meshOfChildren } from "./child-cells.ts";
import { positivelyOriented } from "./transform.ts";

export interface Extrusion {
  /** The increasing heights of the layers' ends. */
  readonly levels: readonly number[];
  /** The names of the lowest and the highest face. */
  readonly ends: readonly [string, string];
  readonly asTetrahedra?: boolean;
}

type VertexOrder = (a: number, b: number) => number;

/** By number. The two ends of a periodic mesh must be cut alike, so there it is by position along a slanting line. */
function vertexOrderOf({ periods, nodes }: Mesh): VertexOrder {
  if (!periods?.length) return (a, b) => a - b;
  const height = (vertex: number): number => Math.E * nodes[2 * vertex] + nodes[2 * vertex + 1];
  return (a, b) => height(a) - height(b) || a - b;
}

/**
 * The simplices of the prism over a simplex, as indices among the lower and then the upper vertices: the staircase
 * triangulation. It uses one order of vertices for the whole mesh, so neighbours agree. Each simplex is
 * oriented like the prism.
 */
function prismSimplices(base: readonly number[], order: VertexOrder): number[][] {
  const size = base.length;
  const places = base.map((_, place) => place);
  return places
    .toSorted((a, b) => order(base[a], base[b]))
    .map((raised) => {
      const simplex = [...places, raised + size];
      places[raised] += size;
      return simplex;
    });
}

/** Layers of prisms or hexahedra along z. Each domain becomes one of a dimension more, but for "boundary". */
export function extrude(given: Mesh, { levels, ends, asTetrahedra }: Extrusion): Mesh {
  if (given.dimension !== 2 || given.mapDimension !== 2)
    throw new InputError(`Only a mesh of the plane can be extruded, and ${given.name} is not one.`);
  if (asTetrahedra && given.cells.some(({ type }) => type !== "triangle"))
    throw new InputError("Only triangles can be extruded into tetrahedra.");
  const mesh = positivelyOriented(given);
  const [layers, cellCount, { vertexCount }] = [levels.length - 1, countOf(mesh.cells), mesh];
  checkCellCount(cellCount * layers * (asTetrahedra ? 3 : 1));
  const nodes = levels.flatMap((z) =>
    Array.from({ length: vertexCount }, (_, vertex) => [mesh.nodes[2 * vertex], mesh.nodes[2 * vertex + 1], z]).flat(),
  );
  const raise = (vertices: readonly number[], level: number): number[] =>
    vertices.map((vertex) => vertex + level * vertexCount);
  const column = (base: readonly number[], layer: number): number[] => [
    ...raise(base, layer),
    ...raise(base, layer + 1),
  ];

  const [flat, domains] = [DomainLists.of(mesh), new DomainLists()];
  const order = vertexOrderOf(mesh);
  const bases = cellsAsChildren(mesh);
  for (const { vertices } of bases) domains.addPart(ends[0], vertices.toReversed());
  for (const { vertices } of bases) domains.addPart(ends[1], raise(vertices, layers));
  const children: ChildCell[] = [];
  for (let layer = 0; layer < layers; layer++) {
    for (const { type: flatType, vertices: base, parent: cell } of bases) {
      const type = flatType === "triangle" ? "prism" : "hexahedron";
      const [vertices, corners, parent] = [column(base, layer), CELLS[type].vertices, layer * cellCount + cell];
      if (!asTetrahedra) children.push({ type, vertices, corners, parent });
      for (const places of asTetrahedra ? prismSimplices(base, order) : []) {
        children.push({
          type: "tetrahedron",
          parent,
          vertices: places.map((at) => vertices[at]),
          corners: places.map((at) => corners[at]),
        });
      }
    }
    for (const [name, cells] of flat.cells) for (const cell of cells) domains.addCell(name, layer * cellCount + cell);
    for (const [name, parts] of flat.parts) {
      for (const part of name === "boundary" ? [] : parts) {
        const vertices = column(part, layer);
        const pieces = asTetrahedra || part.length === 1 ? prismSimplices(part, order) : [[0, 1, 3, 2]];
        for (const places of pieces)
          domains.addPart(
            name,
            places.map((at) => vertices[at]),
          );
      }
    }
  }
  const map = new CellMap(mesh);
  const mapOf =
    (parent: number) =>
    ([xi, eta, zeta]: Vector): Vector => {
      const layer = Math.floor(parent / cellCount);
      const [x, y] = map.select(parent % cellCount).position([xi, eta, 0]);
      return [x, y, levels[layer] + zeta * (levels[layer + 1] - levels[layer])];
    };
  const attributes = { name: `${mesh.name}-extruded`, periods: mesh.periods, dimension: 3, order: mesh.order };
  return meshOfChildren({ ...attributes, nodes, children, domains, mapOf });
}
