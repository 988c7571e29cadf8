import { indices, nonZeroIndices } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { vectorOf } from "../base/vector.ts";
import { counted, formatCount } from "../base/wording.ts";
import { CELLS, type CellType, digitLists } from "../element/cell.ts";
import { domainOf, sideDomain } from "./domains.ts";
import { type Block, type CoordinateSystem, countOf, type Domain, type Mesh, verticesOf } from "./mesh.ts";
import { boundaryBesideSeams, outerDomain } from "./side-cells.ts";
import { entities } from "./topology.ts";

export type GridCell = Exclude<CellType, "point">;

export interface GridOptions {
  readonly cell: GridCell;
  /** The number of boxes along each axis that the cell has. */
  readonly counts: readonly number[];
  readonly bounds?: readonly (readonly [number, number])[];
  /** Adds "west", "east" and their "interface". */
  readonly region?: boolean;
  /** Along which they follow each other; x by default. */
  readonly regionAxis?: number;
  /** Adds a domain for each corner. */
  readonly corner?: boolean;
  readonly coordinates?: CoordinateSystem;
  /** The axes along which the two ends are the same place. */
  readonly periodic?: readonly number[];
}

export const MAX_CELLS = 20_000_000;

/** The cells of one box, whose corner (i, j, k) has the number i + 2j + 4k. All are oriented positively. */
const BOX_CELLS: Record<GridCell, number[][]> = {
  edge: digitLists("01"),
  triangle: digitLists("013 032"),
  quadrangle: digitLists("0132"),
  tetrahedron: digitLists("0135 0324 0345 2437 2764 3457"),
  prism: digitLists("013457 032476"),
  hexahedron: digitLists("01324576"),
};

/** By dimension and axis: the names of the low and the high end. */
const END_NAMES = [
  [["left", "right"]],
  [
    ["left", "right"],
    ["bottom", "top"],
  ],
  [
    ["back", "front"],
    ["left", "right"],
    ["bottom", "top"],
  ],
];
const SIDE_ORDER = ["left right", "bottom right top left", "bottom top left front right back"];

/** The vertices of a grid, the last axis running fastest. */
class VertexLattice {
  readonly strides: number[];
  readonly size: number;

  constructor(readonly counts: readonly number[]) {
    const sizeFrom = (axis: number): number => counts.slice(axis).reduce((size, count) => size * (count + 1), 1);
    this.strides = counts.map((_, axis) => sizeFrom(axis + 1));
    this.size = sizeFrom(0);
  }

  step(vertex: number, axis: number): number {
    return Math.floor(vertex / this.strides[axis]) % (this.counts[axis] + 1);
  }

  /** Flags the vertices on some ends of the grid. An end is an axis, and 0 for low or 1 for high. */
  onEnds(ends: readonly (readonly number[])[]): Uint8Array {
    const flags = new Uint8Array(this.size);
    for (const [axis, end] of ends) {
      const [stride, count] = [this.strides[axis], this.counts[axis]];
      for (let first = end * count * stride; first < this.size; first += stride * (count + 1))
        flags.fill(1, first, first + stride);
    }
    return flags;
  }

  /** The offset of a box's corner from its lowest one. */
  cornerOffset(corner: number): number {
    return this.strides.reduce((offset, stride, axis) => offset + ((corner >> axis) & 1) * stride, 0);
  }
}

function gridNodes(lattice: VertexLattice, bounds: GridOptions["bounds"]): Float64Array {
  const dimension = lattice.counts.length;
  const nodes = new Float64Array(lattice.size * dimension);
  for (const [axis, count] of lattice.counts.entries()) {
    const [low, high] = bounds?.[axis] ?? [0, 1];
    const levels = new Float64Array(count + 1).map((_, step) =>
      step === count ? high : low + ((high - low) * step) / count,
    );
    const stride = lattice.strides[axis];
    for (let at = axis, step = 0; at < nodes.length; step = step === count ? 0 : step + 1) {
      for (const end = at + stride * dimension; at < end; at += dimension) nodes[at] = levels[step];
    }
  }
  return nodes;
}

function gridCells(lattice: VertexLattice, type: GridCell, count: number): Block {
  const offsets = BOX_CELLS[type].flat().map((corner) => lattice.cornerOffset(corner));
  const vertices = new Int32Array(count * CELLS[type].vertices.length);
  const isLast = lattice.onEnds(lattice.counts.map((_, axis) => [axis, 1]));
  let filled = 0;
  for (let vertex = 0; vertex < lattice.size; vertex++) {
    if (isLast[vertex]) continue;
    for (let at = 0; at < offsets.length; at++) vertices[filled++] = vertex + offsets[at];
  }
  return { type, first: 0, count, vertices };
}

function sideDomains(mesh: Mesh, lattice: VertexLattice, periodic: readonly number[]): Domain[] {
  const ends = END_NAMES[mesh.dimension - 1].flatMap((names, axis) =>
    names.map((name, end) => outerDomain(mesh, name, () => lattice.onEnds([[axis, end]]))),
  );
  const all = lattice.counts.flatMap((_, axis) => [0, 1].map((end) => [axis, end]));
  const order = SIDE_ORDER[mesh.dimension - 1];
  ends.sort((a, b) => order.indexOf(a.name) - order.indexOf(b.name));
  if (periodic.length === mesh.dimension) return ends;
  if (periodic.length > 0) return [boundaryBesideSeams(mesh), ...ends];
  return [outerDomain(mesh, "boundary", () => lattice.onEnds(all)), ...ends];
}

function regionDomains(mesh: Mesh, lattice: VertexLattice, axis: number): Domain[] {
  const middle = lattice.counts[axis] / 2;
  if (!Number.isInteger(middle)) {
    throw new InputError(
      `Two equal regions need an even number of cells along ${"xyz"[axis]}, not ${lattice.counts[axis]}.`,
    );
  }
  const select = (dimension: number, accepts: (step: number) => boolean): Int32Array => {
    const blocks = entities(mesh, dimension);
    const isChosen = new Uint8Array(countOf(blocks)).map((_, entity) =>
      Number(verticesOf(blocks, entity).every((vertex) => accepts(lattice.step(vertex, axis)))),
    );
    return nonZeroIndices(isChosen);
  };
  const top = mesh.mapDimension;
  const west = select(top, (step) => step <= middle);
  const east = select(top, (step) => step >= middle);
  const between = select(top - 1, (step) => step === middle);
  return [domainOf("west", top, west), domainOf("east", top, east), sideDomain(mesh, "interface", between)];
}

function cornerDomains({ counts, strides }: VertexLattice): Domain[] {
  if (counts.length === 1) return [];
  const namingOrder = counts.length === 2 ? [0, 1] : [1, 2, 0];
  return indices(2 ** counts.length).map((corner) => {
    const end = (axis: number): number => (corner >> axis) & 1;
    const name = namingOrder.map((axis) => END_NAMES[counts.length - 1][axis][end(axis)]).join("_");
    const vertex = counts.reduce((total, count, axis) => total + end(axis) * count * strides[axis], 0);
    return domainOf(name, 0, Int32Array.of(vertex));
  });
}

/** A segment, rectangle or box with the cells and domain names of Rheolef's `mkgeo_grid`. */
export function grid(options: GridOptions): Mesh {
  const { cell, counts, bounds, region, corner, coordinates = "cartesian", periodic = [] } = options;
  const cellCount = counts.reduce((product, count) => product * count, BOX_CELLS[cell].length);
  if (cellCount > MAX_CELLS) {
    throw new InputError(
      `This grid is too large: it has ${counted(cellCount, "cell")}, and the limit is ${formatCount(MAX_CELLS)}.`,
    );
  }
  const { dimension } = CELLS[cell];
  if (coordinates !== "cartesian" && dimension !== 2) {
    throw new InputError(`Coordinates "${coordinates}" need a grid of triangles or quadrangles.`);
  }
  const lattice = new VertexLattice(counts);
  const mesh: Mesh = {
    name: `${cell}-${counts.join("x")}`,
    dimension,
    mapDimension: dimension,
    order: 1,
    coordinates,
    vertexCount: lattice.size,
    nodes: gridNodes(lattice, bounds),
    cells: [gridCells(lattice, cell, cellCount)],
    domains: [],
    periods: periodic.map((axis) => {
      const [low, high] = bounds?.[axis] ?? [0, 1];
      return vectorOf(indices(3).map((each) => (each === axis ? high - low : 0)));
    }),
  };
  mesh.domains.push(...sideDomains(mesh, lattice, periodic));
  if (region) mesh.domains.push(...regionDomains(mesh, lattice, options.regionAxis ?? 0));
  if (corner) mesh.domains.push(...cornerDomains(lattice));
  return mesh;
}
