import { memoPerObject } from "../base/memo.ts";
import { CELLS } from "../element/cell.ts";
import { fluxLatticeDegree, fluxPoints, raviartThomasElement } from "../element/raviart-thomas.ts";
import { type Block, countOf, type Mesh } from "../mesh/mesh.ts";
import { type NodeTables, numberSharedPart } from "../mesh/numbering.ts";
import { entities } from "../mesh/topology.ts";

interface CountedNodes extends NodeTables {
  readonly count: number;
}

/** The vertices, then a node in each cell. */
export const bubbleNodes = memoPerObject((mesh: Mesh): CountedNodes => {
  const tables = mesh.cells.map(({ first, count, vertices }) => {
    const size = vertices.length / count;
    const table = new Int32Array(count * (size + 1));
    for (let row = 0; row < count; row++) {
      table.set(vertices.subarray(row * size, (row + 1) * size), row * (size + 1));
      table[row * (size + 1) + size] = mesh.vertexCount + first + row;
    }
    return table;
  });
  return { blocks: mesh.cells, tables, count: mesh.vertexCount + countOf(mesh.cells) };
});

interface FluxNodes extends CountedNodes {
  /** Shaped like the tables: a flux is counted out of the first cell that has it, so the other has -1. */
  readonly signs: readonly Int8Array[];
}

/** The Raviart-Thomas fluxes of each side, then the moments of each cell. */
export const fluxNodes = memoPerObject((mesh: Mesh, degree: number): FluxNodes => {
  const starts = new Map<Block, number>();
  let count = 0;
  for (const block of entities(mesh, mesh.mapDimension - 1)) {
    starts.set(block, count);
    count += block.count * fluxPoints(block.type, degree).length;
  }
  const tables = mesh.cells.map((block) => {
    const width = raviartThomasElement(block.type, degree).size;
    const table = new Int32Array(block.count * width);
    let offset = 0;
    for (const side of CELLS[block.type].parts[mesh.mapDimension - 1]) {
      const lattice = { degree: fluxLatticeDegree(side.type, degree), starts };
      numberSharedPart(mesh, block, side, lattice, { table, width, offset });
      offset += fluxPoints(side.type, degree).length;
    }
    for (let row = 0; row < block.count; row++) {
      for (let local = offset; local < width; local++) table[row * width + local] = count++;
    }
    return table;
  });
  const uses = new Uint8Array(count);
  const signs = tables.map((table) => Int8Array.from(table, (node) => (uses[node]++ === 0 ? 1 : -1)));
  return { blocks: mesh.cells, tables, count, signs };
});
