import { fluxNodes } from "../../field/enriched-nodes.ts";
import { cellNodes, componentCount, elementOf, type Space } from "../../field/space.ts";
import type { Neighbour } from "./groups.ts";

/** The degrees of freedom of a neighbour's cells: `nodes[row * size + local] * components + component`. */
export interface CellDofs {
  readonly nodes: Int32Array;
  readonly size: number;
  readonly components: number;
  readonly signs?: Int8Array;
}

export function cellDofs(space: Space, { block, type }: Pick<Neighbour, "block" | "type">): CellDofs {
  const signs = space.family === "raviart-thomas" ? fluxNodes(space.mesh, space.degree).signs[block] : undefined;
  const { size } = elementOf(space, type);
  return { nodes: cellNodes(space).tables[block], size, components: componentCount(space), signs };
}
