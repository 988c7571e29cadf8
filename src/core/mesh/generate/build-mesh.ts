import { InputError } from "../../base/errors.ts";
import type { Vector } from "../../base/vector.ts";
import { counted, formatCount, quote } from "../../base/wording.ts";
import { CELL_TYPES, CELLS, type CellType, sideType } from "../../element/cell.ts";
import { latticePoints } from "../../element/lattice.ts";
import { boundarySides, domainOf, sideDomain } from "../domains.ts";
import { MAX_CELLS } from "../grid.ts";
import { type Block, blocksOfParts, type Domain, type Mesh, verticesOf } from "../mesh.ts";
import { continuousNodeCount, geometryNodes } from "../numbering.ts";
import { listedDomain } from "../side-cells.ts";
import { entities } from "../topology.ts";

/** Domains whose sides, edges and points are still lists of vertices, in their own orientation. */
export class DomainLists {
  readonly cells = new Map<string, number[]>();
  readonly parts = new Map<string, (readonly number[])[]>();

  /** The same for a mesh's own. */
  static of(mesh: Mesh): DomainLists {
    const lists = new DomainLists();
    for (const { name, dimension, entities: members, reversed } of mesh.domains) {
      for (const [at, member] of members.entries()) {
        if (dimension === mesh.mapDimension) lists.addCell(name, member);
        else
          lists.addPart(name, [...verticesOf(entities(mesh, dimension), member)][reversed[at] ? "reverse" : "slice"]());
      }
    }
    return lists;
  }

  addCell(name: string, cell: number): void {
    if (!this.cells.get(name)?.push(cell)) this.cells.set(name, [cell]);
  }

  addPart(name: string, vertices: readonly number[]): void {
    if (!this.parts.get(name)?.push(vertices)) this.parts.set(name, [vertices]);
  }
}

export type MeshAttributes = Pick<Mesh, "name"> & Partial<Pick<Mesh, "coordinates" | "periods">>;

export function attributesOf({ name, coordinates, periods }: Mesh): MeshAttributes {
  return { name, coordinates, periods };
}

/** A straight mesh whose domains are not yet numbered. */
export interface MeshDescription extends MeshAttributes {
  readonly dimension: number;
  readonly nodes: readonly number[] | Float64Array;
  /** At most one list of each type. Cells are numbered in the order of `CELL_TYPES`. */
  readonly cells: readonly { readonly type: CellType; readonly vertices: readonly number[] | Int32Array }[];
  readonly domains?: DomainLists;
}

export function checkCellCount(count: number): void {
  if (count <= MAX_CELLS) return;
  throw new InputError(
    `This mesh is too large: it has ${counted(Math.round(count), "cell")}, and the limit is ${formatCount(MAX_CELLS)}.`,
  );
}

/** The same for any order of a part's vertices. */
export function partKey(vertices: readonly number[]): string {
  return vertices.toSorted((a, b) => a - b).join();
}

function partDomain(mesh: Mesh, name: string, parts: readonly (readonly number[])[]): Domain {
  const dimensions = new Set(parts.map(({ length }) => CELLS[sideType(length)].dimension));
  if (dimensions.size > 1) throw new InputError(`The name ${quote(name)} is given to parts of different dimensions.`);
  const distinct = new Map(parts.map((part) => [partKey(part), part]));
  return listedDomain(mesh, name, blocksOfParts(distinct.values()));
}

/** Its first domain is "boundary", with every outer side that is on no seam, unless there is none or one is given. */
export function buildMesh({
  nodes,
  cells,
  domains = new DomainLists(),
  coordinates = "cartesian",
  ...rest
}: MeshDescription): Mesh {
  const blocks: Block[] = [];
  let first = 0;
  for (const { type, vertices } of cells.toSorted((a, b) => CELL_TYPES.indexOf(a.type) - CELL_TYPES.indexOf(b.type))) {
    const count = vertices.length / CELLS[type].vertices.length;
    if (count > 0) blocks.push({ type, first, count, vertices: Int32Array.from(vertices) });
    first += count;
  }
  const mapDimension = CELLS[blocks[0].type].dimension;
  const vertexCount = nodes.length / rest.dimension;
  const mesh: Mesh = {
    ...rest,
    coordinates,
    mapDimension,
    order: 1,
    vertexCount,
    nodes: Float64Array.from(nodes),
    cells: blocks,
    domains: [],
  };
  if (!domains.parts.has("boundary") && boundarySides(mesh).length > 0)
    mesh.domains.push(sideDomain(mesh, "boundary", boundarySides(mesh)));
  for (const [name, parts] of domains.parts) mesh.domains.push(partDomain(mesh, name, parts));
  for (const [name, members] of domains.cells) {
    if (domains.parts.has(name) || name === "boundary")
      throw new InputError(`The name ${quote(name)} is given both to cells and to sides.`);
    mesh.domains.push(domainOf(name, mapDimension, Int32Array.from(new Set(members)).sort()));
  }
  return mesh;
}

/** The same cells with maps of some order. `mapOf` gives the true map of a cell. The vertices stay. */
export function curved(straight: Mesh, order: number, mapOf: (cell: number) => (reference: Vector) => Vector): Mesh {
  if (order === 1) return straight;
  const { dimension, vertexCount } = straight;
  const mesh = { ...straight, order, domains: [...straight.domains] };
  const nodes = new Float64Array(dimension * continuousNodeCount(mesh, order));
  nodes.set(straight.nodes);
  const isPlaced = new Uint8Array(nodes.length / dimension).fill(1, 0, vertexCount);
  for (const [block, { type, first, count }] of mesh.cells.entries()) {
    const points = latticePoints(type, order);
    const table = geometryNodes(mesh).tables[block];
    for (let row = 0; row < count; row++) {
      const map = mapOf(first + row);
      for (const [local, point] of points.entries()) {
        const node = table[row * points.length + local];
        if (!isPlaced[node]) nodes.set(map(point).slice(0, dimension), node * dimension);
        isPlaced[node] = 1;
      }
    }
  }
  return Object.assign(mesh, { nodes });
}

/** Cells in the order in which `buildMesh` numbers them. */
export function byType<Cell extends { readonly type: CellType; readonly vertices: ArrayLike<number> }>(
  cells: readonly Cell[],
): { sorted: Cell[]; lists: MeshDescription["cells"] } {
  const groups = CELL_TYPES.map((type) => ({ type, members: cells.filter((cell) => cell.type === type) }));
  return {
    sorted: groups.flatMap(({ members }) => members),
    lists: groups.map(({ type, members }) => ({
      type,
      vertices: members.flatMap(({ vertices }) => Array.from(vertices)),
    })),
  };
}
