import { indices } from "../base/arrays.ts";
import { CELLS, digitLists } from "../element/cell.ts";
import { sideDomain } from "./domains.ts";
import { type GridCell, type GridOptions, grid } from "./grid.ts";
import { type Domain, type Mesh, verticesOf } from "./mesh.ts";
import { entities, entityIndex, sideNeighbours } from "./topology.ts";

/** The same cells of a box as in `grid`, as Rheolef lists them. */
const SOLID_BOX_CELLS: Partial<Record<GridCell, number[][]>> = {
  tetrahedron: digitLists("1305 7543 4350 6742 0432 7342"),
  prism: digitLists("013457 674230"),
  hexahedron: digitLists("01324576"),
};

const CORNER_ORDER = ["left_bottom", "right_bottom", "right_top", "left_top"];
const SOLID_CORNER_ORDER = ["bottom", "top"].flatMap((level) =>
  ["left_#_back", "left_#_front", "right_#_front", "right_#_back"].map((name) => name.replace("#", level)),
);

/** Rheolef lists the two triangles of a box's face backwards in these domains. */
const LISTED_BACKWARDS = ["right", "back", "interface"];

/** The same solid with x running fastest among its vertices, and the boxes still with z fastest. */
function renumberSolid(mesh: Mesh, cell: GridCell, [nx, ny, nz]: readonly number[]): Mesh {
  const strides = [1, nx + 1, (nx + 1) * (ny + 1)];
  const renumber = (vertex: number): number => {
    const column = Math.floor(vertex / (nz + 1));
    return Math.floor(column / (ny + 1)) + (column % (ny + 1)) * strides[1] + (vertex % (nz + 1)) * strides[2];
  };
  const nodes = new Float64Array(mesh.nodes.length);
  for (let at = 0; at < nodes.length; at++) nodes[3 * renumber(Math.floor(at / 3)) + (at % 3)] = mesh.nodes[at];
  const boxCells = SOLID_BOX_CELLS[cell] as number[][];
  const offsets = boxCells
    .flat()
    .map((corner) => strides.reduce((total, stride, axis) => total + ((corner >> axis) & 1) * stride, 0));
  const [block] = mesh.cells;
  const vertices = block.vertices.map(
    (_, at) => renumber(block.vertices[at - (at % offsets.length)]) + offsets[at % offsets.length],
  );
  const solid: Mesh = { ...mesh, nodes, cells: [{ ...block, vertices }], domains: [] };

  const carry = (domain: Domain): Domain => {
    if (domain.dimension !== 2)
      return domain.dimension === 3 ? domain : { ...domain, entities: domain.entities.map(renumber) };
    const sides = domain.entities.map((side) => {
      const corners = verticesOf(entities(mesh, 2), side).map(renumber);
      return entityIndex(solid, 2).find(corners, 0, indices(corners.length));
    });
    const boxOf = (side: number): number => Math.floor(sideNeighbours(solid).cells[2 * side] / boxCells.length);
    const direction = CELLS[cell].isSimplex && LISTED_BACKWARDS.includes(domain.name) ? -1 : 1;
    return sideDomain(
      solid,
      domain.name,
      sides.sort((a, b) => boxOf(a) - boxOf(b) || direction * (a - b)),
    );
  };
  solid.domains.push(...mesh.domains.map(carry));
  return solid;
}

function concatenated(name: string, parts: readonly Domain[]): Domain {
  const entities = Int32Array.from(parts.flatMap((part) => [...part.entities]));
  return {
    name,
    dimension: parts[0].dimension,
    entities,
    reversed: Uint8Array.from(parts.flatMap((part) => [...part.reversed])),
  };
}

/** A grid that is numbered as `mkgeo_grid` numbers it, so that a field computed on either fits the other. */
export function rheolefGrid(options: GridOptions & { readonly sides: boolean; readonly boundary: boolean }): Mesh {
  const { dimension } = CELLS[options.cell];
  // In a solid, west is on the side of left, which is an end in y.
  const plain = grid({ ...options, regionAxis: dimension === 3 ? 1 : 0 });
  const mesh = dimension === 3 ? renumberSolid(plain, options.cell, options.counts) : plain;
  const sides = mesh.domains.slice(1, 1 + 2 * dimension);
  const regions = options.region ? mesh.domains.slice(1 + sides.length, 4 + sides.length) : [];
  if (options.region && dimension === 2) {
    regions.push({ ...regions[2], name: "interface2", reversed: regions[2].reversed.map((flag) => 1 - flag) });
  }
  const corners = (dimension === 3 ? SOLID_CORNER_ORDER : CORNER_ORDER).flatMap((name) =>
    mesh.domains.filter((domain) => domain.name === name),
  );
  const domains = [
    ...(options.boundary ? [concatenated("boundary", sides)] : []),
    ...(options.sides ? sides : []),
    ...regions,
    ...corners,
  ];
  // The same object keeps the edges and faces that have been found.
  mesh.domains.splice(0, Infinity, ...domains);
  return mesh;
}
