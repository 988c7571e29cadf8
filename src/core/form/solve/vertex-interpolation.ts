import { lagrangeBasis } from "../../element/lagrange.ts";
import { elementOf, type Space } from "../../field/space.ts";
import { RowBuilder } from "../../linalg/product.ts";
import type { SparseMatrix } from "../../linalg/sparse.ts";
import { cellDofs } from "../assembly/bound-kernel.ts";
import type { Unknowns } from "../assembly/unknowns.ts";

function isHighOrder({ degree, continuous, family }: Space): boolean {
  return continuous && degree > 1 && family === undefined;
}

/** For each node of a space, a place where a cell lists it: the block, and the position in its table. */
function occurrences(space: Space, nodeCount: number): { blocks: Int32Array; places: Int32Array } {
  const blocks = new Int32Array(nodeCount);
  const places = new Int32Array(nodeCount);
  for (const [block, { type }] of space.mesh.cells.entries()) {
    const { nodes } = cellDofs(space, { block, type });
    for (let place = 0; place < nodes.length; place++) {
      blocks[nodes[place]] = block;
      places[nodes[place]] = place;
    }
  }
  return { blocks, places };
}

/** Adds a row for each free degree of freedom of a slot. `numbers` gives their rows, and -1 for the others. */
function addInterpolants(builder: RowBuilder, { spaces, offsets }: Unknowns, slot: number, numbers: Int32Array): void {
  const space = spaces[slot];
  const tables = space.mesh.cells.map(({ type }, block) => {
    const basis = lagrangeBasis(type, 1);
    const hats = basis.tabulate(elementOf(space, type).nodes);
    return { ...cellDofs(space, { block, type }), hats, corners: basis.size };
  });
  const [first, { components }] = [offsets[slot], tables[0]];
  const nodeCount = (offsets[slot + 1] - first) / components;
  const { blocks, places } = occurrences(space, nodeCount);
  for (let node = 0; node < nodeCount; node++) {
    const { nodes, size, hats, corners } = tables[blocks[node]];
    const local = places[node] % size;
    for (let component = 0; component < components; component++) {
      if (numbers[first + node * components + component] < 0) continue;
      for (let corner = 0; corner < corners; corner++) {
        const weight = hats[local * corners + corner];
        const column = numbers[first + nodes[places[node] - local + corner] * components + component];
        if (weight > 1e-10 && column >= 0) builder.add(column, weight);
      }
      builder.endRow();
    }
  }
}

/**
 * Each free unknown as the interpolant of degree 1 of those at vertices, or nothing if no space has a
 * higher degree. `free` lists their degrees of freedom, and each multiplier gets an empty row.
 */
export function vertexInterpolation(
  unknowns: Unknowns,
  free: Int32Array,
  multipliers: number,
): SparseMatrix | undefined {
  const { spaces, offsets, size } = unknowns;
  if (!spaces.some(isHighOrder)) return undefined;
  const numbers = new Int32Array(size).fill(-1);
  for (let row = 0; row < free.length; row++) numbers[free[row]] = row;
  const builder = new RowBuilder(2 * free.length);
  for (const [slot, space] of spaces.entries()) {
    if (isHighOrder(space)) {
      addInterpolants(builder, unknowns, slot, numbers);
      continue;
    }
    for (const row of numbers.subarray(offsets[slot], offsets[slot + 1]).filter((number) => number >= 0)) {
      builder.add(row, 1);
      builder.endRow();
    }
  }
  for (let multiplier = 0; multiplier < multipliers; multiplier++) builder.endRow();
  return builder.finish(free.length + multipliers);
}
