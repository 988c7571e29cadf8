import { indices } from "../base/arrays.ts";
import { memoPerObject } from "../base/memo.ts";
import { type Box, distance, subtract, type Vector, vectorOf } from "../base/vector.ts";
import { CELLS, type CellType } from "../element/cell.ts";
import { type LagrangeBasis, lagrangeBasis } from "../element/lagrange-basis.ts";
import { latticePoints } from "../element/lattice.ts";
import type { NodeTables } from "./dof-map.ts";
import { blockIndexOf, countOf, type Mesh, nodeCount } from "./mesh.ts";
import { geometryNodes } from "./numbering.ts";
import { entities } from "./topology.ts";

export function nodePosition({ nodes, dimension }: Mesh, node: number): Vector {
  const at = node * dimension;
  return [nodes[at], dimension > 1 ? nodes[at + 1] : 0, dimension > 2 ? nodes[at + 2] : 0];
}

/** The map from the reference cell to one entity at a time, which `select` chooses. */
export class CellMap {
  type: CellType = "point";
  basis: LagrangeBasis = lagrangeBasis("point", 1);
  /** The entity's first node. The others are kept relative to it, which saves digits far from the origin. */
  private anchor: Vector = [0, 0, 0];
  private offsets = new Float64Array(3);

  private readonly tables: NodeTables;

  constructor(
    readonly mesh: Mesh,
    dimension: number = mesh.mapDimension,
  ) {
    this.tables = geometryNodes(mesh, dimension);
  }

  select(entity: number): this {
    const { nodes, dimension, order } = this.mesh;
    const index = blockIndexOf(this.tables.blocks, entity);
    const block = this.tables.blocks[index];
    if (block.type !== this.type) {
      this.type = block.type;
      this.basis = lagrangeBasis(block.type, order);
      this.offsets = new Float64Array(3 * this.basis.size);
    }
    const table = this.tables.tables[index];
    const start = (entity - block.first) * this.basis.size;
    this.anchor = nodePosition(this.mesh, table[start]);
    for (let local = 1; local < this.basis.size; local++) {
      for (let axis = 0; axis < dimension; axis++) {
        this.offsets[3 * local + axis] = nodes[table[start + local] * dimension + axis] - this.anchor[axis];
      }
    }
    return this;
  }

  node(local: number): Vector {
    const { anchor, offsets } = this;
    return [anchor[0] + offsets[3 * local], anchor[1] + offsets[3 * local + 1], anchor[2] + offsets[3 * local + 2]];
  }

  position(reference: Vector): Vector {
    return this.tabulatedPosition(this.basis.valuesOnce(reference), 0);
  }

  /** From the image of `reference` to a point, without the rounding of a position far from the origin. */
  offsetTo(point: Vector, reference: Vector): Vector {
    return subtract(subtract(point, this.anchor), this.tabulatedOffset(this.basis.valuesOnce(reference), 0));
  }

  /** The Jacobian by columns: the derivative of the map along each reference axis. */
  jacobian(reference: Vector): Vector[] {
    return indices(CELLS[this.type].dimension).map((axis) =>
      this.jacobianColumn(this.basis.derivatives(reference, axis), 0),
    );
  }

  /** The position from one row of a table of the basis's values. */
  tabulatedPosition(table: Float64Array, row: number): Vector {
    const [x, y, z] = this.tabulatedOffset(table, row);
    return [this.anchor[0] + x, this.anchor[1] + y, this.anchor[2] + z];
  }

  /** A column of the Jacobian, from one row of a table of the basis's derivatives along that axis. */
  jacobianColumn(table: Float64Array, row: number): Vector {
    return this.tabulatedOffset(table, row);
  }

  /** The sum of the nodes' offsets from the first node, weighted by one row of a table. */
  tabulatedOffset(table: Float64Array, row: number): Vector {
    const { offsets } = this;
    const { size } = this.basis;
    let x = 0;
    let y = 0;
    let z = 0;
    for (let local = 1; local < size; local++) {
      const weight = table[row * size + local];
      x += weight * offsets[3 * local];
      y += weight * offsets[3 * local + 1];
      z += weight * offsets[3 * local + 2];
    }
    return [x, y, z];
  }

  /** How far the nodes are from those of an affine map: 0 on a straight simplex or a parallelogram. */
  distortion(): number {
    const { offsets } = this;
    const { axisVertices, isSimplex } = CELLS[this.type];
    if (isSimplex && this.basis.degree === 1) return 0;
    const references = latticePoints(this.type, this.basis.degree);
    let largest = 0;
    for (let local = 1; local < references.length; local++) {
      for (let axis = 0; axis < 3; axis++) {
        let affine = 0;
        for (let along = 0; along < axisVertices.length; along++) {
          affine += references[local][along] * offsets[3 * axisVertices[along] + axis];
        }
        largest = Math.max(largest, Math.abs(offsets[3 * local + axis] - affine));
      }
    }
    return largest;
  }

  /** The length of the shortest edge at the first vertex. */
  shortestAxis(): number {
    const { offsets } = this;
    let shortest = Infinity;
    for (const vertex of CELLS[this.type].axisVertices) {
      const at = 3 * vertex;
      shortest = Math.min(shortest, offsets[at] ** 2 + offsets[at + 1] ** 2 + offsets[at + 2] ** 2);
    }
    return Math.sqrt(shortest);
  }

  /** The largest coordinate difference between the first node and another. */
  extent(): number {
    let largest = 0;
    for (let at = 3; at < this.offsets.length; at++) largest = Math.max(largest, Math.abs(this.offsets[at]));
    return largest;
  }
}

/** Whether every cell's map is affine, to the precision of a text file, or that which is left far from the origin. */
export const isAffine = memoPerObject((mesh: Mesh): boolean => {
  const map = new CellMap(mesh);
  return mesh.cells.every(({ type, first, count }) => {
    if (CELLS[type].isSimplex && mesh.order === 1) return true;
    for (let cell = first; cell < first + count; cell++) {
      const distortion = map.select(cell).distortion();
      if (distortion <= 1e-12 * map.extent()) continue;
      if (distortion > Math.min(roundingIn(meshBounds(mesh)), 1e-6 * map.extent())) return false;
    }
    return true;
  });
});

/** The box around the nodes that cells use. */
export const meshBounds = memoPerObject((mesh: Mesh): Box => {
  const { dimension, nodes } = mesh;
  const used = new Uint8Array(nodeCount(mesh));
  for (const table of geometryNodes(mesh).tables) {
    for (let at = 0; at < table.length; at++) used[table[at]] = 1;
  }
  const min = indices(dimension).fill(Infinity);
  const max = indices(dimension).fill(-Infinity);
  for (let node = 0; node < used.length; node++) {
    if (!used[node]) continue;
    for (let axis = 0; axis < dimension; axis++) {
      min[axis] = Math.min(min[axis], nodes[node * dimension + axis]);
      max[axis] = Math.max(max[axis], nodes[node * dimension + axis]);
    }
  }
  return { min: vectorOf(min), max: vectorOf(max) };
});

/** How far apart rounding alone may put two points of a box that are meant to be the same. */
export function roundingIn({ min, max }: Box): number {
  return 8 * Number.EPSILON * Math.max(...min.map(Math.abs), ...max.map(Math.abs));
}

/** The shortest and longest edge, end to end. */
export function edgeLengths(mesh: Mesh): { shortest: number; longest: number } {
  let shortest = Infinity;
  let longest = 0;
  for (const { vertices } of mesh.mapDimension > 0 ? entities(mesh, 1) : []) {
    for (let at = 0; at < vertices.length; at += 2) {
      const length = distance(nodePosition(mesh, vertices[at]), nodePosition(mesh, vertices[at + 1]));
      shortest = Math.min(shortest, length);
      longest = Math.max(longest, length);
    }
  }
  return { shortest, longest };
}

/** How far the rounding of coordinates may move a point, as a share of the smallest cell. */
export const referenceRounding = memoPerObject((mesh: Mesh): number => {
  const map = new CellMap(mesh);
  let shortest = Infinity;
  for (let cell = 0; cell < countOf(mesh.cells); cell++) shortest = Math.min(shortest, map.select(cell).shortestAxis());
  return Math.min(roundingIn(meshBounds(mesh)) / shortest, 1e-3);
});
