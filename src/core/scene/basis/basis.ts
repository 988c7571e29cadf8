import { indices } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { memo } from "../../base/memo.ts";
import { between, distance, type Vector } from "../../base/vector.ts";
import { formatCount } from "../../base/wording.ts";
import { elementOf } from "../../element/approximation.ts";
import { CELLS, type CellType } from "../../element/cell.ts";
import type { FamilyName } from "../../element/families.ts";
import { cellNodes, spaceNodeCount } from "../../field/dofs.ts";
import type { LagrangeField } from "../../field/field.ts";
import { type Space, spaceOn, typicalElement, valuesOffered } from "../../field/space.ts";
import { asStorable } from "../../formats/rheolef/stored-field.ts";
import { CellMap } from "../../mesh/geometry.ts";
import type { CellPoint } from "../../mesh/locate.ts";
import { type Mesh, typeOf } from "../../mesh/mesh.ts";
import { nodesOf } from "../../mesh/numbering.ts";

/** Counted cell by cell. */
const MAX_NODES = 20_000_000;
/** The share of the way to its cell's centre by which a node that no other cell shares is drawn inside. */
const INSET = 0.16;

export const referenceMesh = memo((type: CellType): Mesh => {
  const { dimension, vertices } = CELLS[type];
  return {
    name: type,
    dimension,
    mapDimension: dimension,
    order: 1,
    coordinates: "cartesian",
    vertexCount: vertices.length,
    nodes: Float64Array.from(vertices.flatMap((vertex) => vertex.slice(0, dimension))),
    cells: [{ type, first: 0, count: 1, vertices: Int32Array.from(indices(vertices.length)) }],
    domains: [],
  };
});

/** The basis of a family on a mesh: of scalars, unless its element is of vectors. */
export class GlobalBasis {
  readonly space: Space;
  readonly size: number;

  constructor(
    readonly mesh: Mesh,
    readonly family: FamilyName,
    readonly degree: number,
  ) {
    if (mesh.mapDimension === 0) throw new InputError("This mesh has only points, so it has no basis to draw.");
    const approximation = { family, degree };
    const [valued] = valuesOffered(typicalElement(spaceOn(mesh, approximation)));
    if (mesh.cells.some(({ type, count }) => count * elementOf(approximation, type).size > MAX_NODES)) {
      throw new InputError(`This basis has more than ${formatCount(MAX_NODES)} nodes. Choose a lower degree.`);
    }
    this.space = spaceOn(mesh, approximation, valued);
    this.size = spaceNodeCount(this.space);
  }

  /** One function, exactly, in a Lagrange space. */
  field(node: number, name: string): LagrangeField {
    const values = new Float64Array(this.size);
    values[node] = 1;
    return asStorable({ name, space: this.space, values });
  }

  /** Where the nodes of a cell are, in its reference coordinates. */
  references(type: CellType): readonly Vector[] {
    return elementOf(this.space, type).nodes;
  }

  /** The nodes of a cell, each with the place where it is drawn. */
  nodesIn(cell: number): (CellPoint & { node: number })[] {
    const type = typeOf(this.mesh.cells, cell);
    const nodes = nodesOf(cellNodes(this.space), cell);
    const inset = elementOf(this.space, type).isBroken ? INSET : 0;
    return this.references(type).map((reference, local) => ({
      cell,
      node: nodes[local],
      reference: between(reference, CELLS[type].centre, inset),
    }));
  }

  /** The node in each cell that has it. */
  support(node: number): CellPoint[] {
    return cellNodes(this.space).tables.flatMap((table, block) => {
      const { type, first } = this.mesh.cells[block];
      const references = this.references(type);
      const points: CellPoint[] = [];
      for (let at = table.indexOf(node); at >= 0; at = table.indexOf(node, at + 1)) {
        points.push({
          cell: first + Math.floor(at / references.length),
          reference: references[at % references.length],
        });
      }
      return points;
    });
  }

  nearestNode(cell: number, position: Vector): number {
    const map = new CellMap(this.mesh).select(cell);
    const gap = ({ reference }: CellPoint): number => distance(map.position(reference), position);
    return this.nodesIn(cell).reduce((best, each) => (gap(each) < gap(best) ? each : best)).node;
  }
}
