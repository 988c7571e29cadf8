import { memoPerObject } from "../../base/memo.ts";
import { elementOf } from "../../element/approximation.ts";
import { type CellType, type Part, wholeCell } from "../../element/cell.ts";
import { closureDofs } from "../../element/closure.ts";
import type { Element } from "../../element/element.ts";
import { componentCount } from "../../field/components.ts";
import { cellNodes } from "../../field/dofs.ts";
import { isOnSides, type Space } from "../../field/space.ts";
import { blockIndexOf, type Domain, verticesOf } from "../../mesh/mesh.ts";
import { entities } from "../../mesh/topology.ts";
import type { Neighbour } from "./groups.ts";
import { memberFinder } from "./supports.ts";

/** The degrees of freedom of a block's cells: `nodes[row * size + local] * components + component`. */
export interface CellDofs {
  readonly nodes: Int32Array;
  readonly size: number;
  readonly components: number;
  readonly signs?: Int8Array;
}

type PartOfCells = Pick<Neighbour, "block" | "type" | "part">;

/** The element that a space has on a neighbour's cells, or on their part if that is where the space lives. */
export function localElement(space: Space, { type, part }: PartOfCells): Element {
  return elementOf(space, isOnSides(space) ? part.type : type);
}

/** The rows of the domain's own tables, put where the parent mesh has their cells. Other rows hold -1. */
const dofsOnDomain = memoPerObject((space: Space, block: number, type: CellType, ...vertices: number[]): CellDofs => {
  const { mesh } = space;
  const domain = space.support as Domain;
  const cells = mesh.cells[block];
  const part: Part = { type, vertices };
  const element = elementOf(space, type);
  const { size } = element;
  const own = cellNodes(space);
  const memberAt = memberFinder(mesh, domain, block, part);
  const nodes = new Int32Array(cells.count * size).fill(-1);
  const signs = own.signs?.some(Boolean) ? new Int8Array(nodes.length) : undefined;
  for (let row = 0; row < cells.count; row++) {
    const member = memberAt(row);
    if (member < 0) continue;
    const ownBlock = blockIndexOf(own.blocks, member);
    const start = (member - own.blocks[ownBlock].first) * size;
    // A cell may list the vertices of its side in another order than the stored side does.
    const stored = verticesOf(entities(mesh, domain.dimension), domain.entities[member]);
    const corners = verticesOf(mesh.cells, cells.first + row);
    const { locals } = closureDofs(element, { type, vertices: vertices.map((at) => stored.indexOf(corners[at])) });
    for (const [at, local] of locals.entries()) {
      nodes[row * size + at] = own.tables[ownBlock][start + local];
      if (signs) signs[row * size + at] = own.signs?.[ownBlock]?.[start + local] ?? 1;
    }
  }
  return { nodes, size, components: componentCount(space), signs };
});

/** For a space on the whole of its mesh. */
export function blockDofs(space: Space, block: number): CellDofs {
  const { blocks, tables, signs } = cellNodes(space);
  const { size } = elementOf(space, blocks[block].type);
  return { nodes: tables[block], size, components: componentCount(space), signs: signs?.[block] };
}

export function cellDofs(space: Space, { block, type, part }: PartOfCells): CellDofs {
  if (typeof space.support === "string") return blockDofs(space, block);
  const own = isOnSides(space) ? part : wholeCell(type);
  return dofsOnDomain(space, block, own.type, ...own.vertices);
}
