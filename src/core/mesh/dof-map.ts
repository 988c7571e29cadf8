import { indices } from "../base/arrays.ts";
import { memo, memoPerObject } from "../base/memo.ts";
import { type Approximation, elementOf } from "../element/approximation.ts";
import { CELL_TYPES, CELLS, type CellType, type Part } from "../element/cell.ts";
import type { Element } from "../element/element.ts";
import type { FamilyName } from "../element/families.ts";
import { reoriented } from "../element/orientation.ts";
import { type Block, blockIndexOf, type Mesh } from "./mesh.ts";
import { entities, entityIndex, findPart, knownParts } from "./topology.ts";

/** The nodes of every entity of one dimension: a table per block, a row per entity, in local order. */
export interface NodeTables {
  readonly blocks: readonly Block[];
  readonly tables: readonly Int32Array[];
  /** Shaped like the tables, and absent where all are 1: a local function is so many times the global one. */
  readonly signs?: readonly (Int8Array | undefined)[];
}

/** The table of one block while it is filled in. */
interface BlockTable {
  readonly block: Block;
  readonly element: Element;
  readonly nodes: Int32Array;
  signs?: Int8Array;
}

function signsOf(table: BlockTable): Int8Array {
  table.signs ??= new Int8Array(table.nodes.length).fill(1);
  return table.signs;
}

/**
 * Numbers the degrees of freedom of any element on a mesh. A number is called a node, because a vector or tensor
 * that is made of a scalar element has all its components there.
 *
 * The order is Rheolef's: the vertices, then the other entities, type after type. Within an edge or a face it follows
 * the vertices of the stored entity. A broken element is numbered cell after cell.
 */
export class DofMap {
  readonly count: number;
  /** The nodes of the entities of a dimension. Below that of the cells, the family must hold its own traces. */
  readonly tablesOn: (dimension: number) => NodeTables;
  private readonly perVertex: number;
  /** The first node inside each block of edges, faces or cells. */
  private readonly starts = new Map<Block, number>();

  constructor(
    private readonly mesh: Mesh,
    private readonly elementOn: (cell: CellType) => Element,
  ) {
    const { isBroken, entityDofs } = elementOn(mesh.cells[0]?.type ?? "point");
    this.perVertex = isBroken ? 0 : entityDofs[0][0].length;
    let count = this.perVertex * mesh.vertexCount;
    for (const [block, perEntity] of isBroken ? this.wholeCells() : this.entityInteriors()) {
      this.starts.set(block, count);
      count += block.count * perEntity;
    }
    this.count = count;
    this.tablesOn = memo((dimension: number) => this.number(entities(mesh, dimension)));
  }

  get cells(): NodeTables {
    return this.tablesOn(this.mesh.mapDimension);
  }

  private wholeCells(): [Block, number][] {
    return this.mesh.cells.map((block) => [block, this.elementOn(block.type).size]);
  }

  /** The blocks that have nodes inside their entities. No other entities are built. */
  private entityInteriors(): [Block, number][] {
    const cellTypes = [...new Set(this.mesh.cells.map(({ type }) => type))];
    return CELL_TYPES.slice(1).flatMap((type) => {
      const { dimension } = CELLS[type];
      const counts = cellTypes.map((cell) => {
        const index = CELLS[cell].parts[dimension]?.findIndex((part) => part.type === type) ?? -1;
        return index < 0 ? 0 : this.elementOn(cell).entityDofs[dimension][index].length;
      });
      const perEntity = Math.max(0, ...counts);
      const blocks = perEntity > 0 ? entities(this.mesh, dimension).filter((block) => block.type === type) : [];
      return blocks.map((block): [Block, number] => [block, perEntity]);
    });
  }

  private number(blocks: readonly Block[]): NodeTables {
    const numbered = blocks.map((block) => this.numberBlock(block));
    this.orientOutwardDofs(numbered);
    return { blocks, tables: numbered.map(({ nodes }) => nodes), signs: numbered.map(({ signs }) => signs) };
  }

  private numberBlock(block: Block): BlockTable {
    const element = this.elementOn(block.type);
    const { vertices, parts, dimension } = CELLS[block.type];
    // The cells' own lists of vertices serve for P1, which saves the memory of a copy.
    if (this.perVertex === 1 && element.size === vertices.length) return { block, element, nodes: block.vertices };
    const table = { block, element, nodes: new Int32Array(block.count * element.size) };
    this.numberVertices(table);
    for (let between = 1; between < dimension; between++) {
      for (const [index, part] of parts[between].entries()) {
        if (element.entityDofs[between][index].length > 0) this.numberSharedEntity(table, part, index);
      }
    }
    if (this.starts.has(block)) this.numberInterior(table);
    return table;
  }

  private numberVertices({ block, element: { size }, nodes }: BlockTable): void {
    const { perVertex } = this;
    const { count, vertices } = block;
    const corners = CELLS[block.type].vertices.length;
    for (let node = 0; node < perVertex; node++) {
      for (let row = 0; row < count; row++) {
        for (let corner = 0; corner < corners; corner++) {
          nodes[row * size + corner * perVertex + node] = vertices[row * corners + corner] * perVertex + node;
        }
      }
    }
  }

  private numberInterior({ block, element: { size, entityDofs }, nodes }: BlockTable): void {
    const own = entityDofs[CELLS[block.type].dimension][0].length;
    const first = this.starts.get(block) as number;
    for (let row = 0; row < block.count; row++) {
      for (let node = 0; node < own; node++) nodes[(row + 1) * size - own + node] = first + row * own + node;
    }
  }

  /** Fills in one edge or face of every row, in the order and with the signs that the stored entity has. */
  private numberSharedEntity(table: BlockTable, part: Part, index: number): void {
    const { mesh } = this;
    const { block, element, nodes } = table;
    const { dimension } = CELLS[part.type];
    const stored = entities(mesh, dimension);
    const firstNodes = stored.map((storedBlock) => this.starts.get(storedBlock) ?? 0);
    const lookUp = entityIndex(mesh, dimension);
    const known = knownParts(mesh, block, dimension);
    const partCount = CELLS[block.type].parts[dimension].length;
    const [corners, partCorners] = [CELLS[block.type].vertices.length, part.vertices.length];
    const transformations = [false, true].map((isReversed) =>
      indices(partCorners).map((first) => element.transformation(reoriented(part, first, isReversed))),
    );
    const hasSigns = transformations.flat().some(({ signs }) => signs);
    const tableSigns = hasSigns ? signsOf(table) : undefined;
    const dependsOnOrientation = hasSigns || transformations[0][0].locals.length > 1;
    for (let row = 0; row < block.count; row++) {
      const start = row * corners;
      const entity = known ? known[row * partCount + index] : findPart(mesh, lookUp, block.vertices, start, part);
      const storedIndex = blockIndexOf(stored, entity);
      const storedBlock = stored[storedIndex];
      const place = entity - storedBlock.first;
      let first = 0;
      let isReversed = false;
      if (dependsOnOrientation) {
        while (block.vertices[start + part.vertices[first]] !== storedBlock.vertices[place * partCorners]) first++;
        const second = block.vertices[start + part.vertices[(first + 1) % partCorners]];
        isReversed = second !== storedBlock.vertices[place * partCorners + 1];
      }
      const { locals, signs } = transformations[Number(isReversed)][first];
      for (let node = 0; node < locals.length; node++) {
        const at = row * element.size + locals[node];
        nodes[at] = firstNodes[storedIndex] + place * locals.length + node;
        if (tableSigns && signs) tableSigns[at] = signs[node];
      }
    }
  }

  /**
   * What is taken along the outward normal of a side is counted out of the first cell that has the side. The side's
   * own orientation would not do on a curve, nor on a surface whose cells are not all oriented alike.
   */
  private orientOutwardDofs(tables: readonly BlockTable[]): void {
    let isSeen: Uint8Array | undefined;
    for (const table of tables) {
      const { element, nodes } = table;
      if (element.isNodal || element.isBroken) continue;
      const outward = indices(element.size).filter((local) => element.functionals[local].isOutward);
      if (outward.length === 0) continue;
      const signs = signsOf(table);
      isSeen ??= new Uint8Array(this.count);
      for (let start = 0; start < nodes.length; start += element.size) {
        for (const local of outward) {
          if (isSeen[nodes[start + local]]) signs[start + local] *= -1;
          isSeen[nodes[start + local]] = 1;
        }
      }
    }
  }
}

const knownDofMaps = memoPerObject(
  (mesh: Mesh, family: FamilyName, degree: number): DofMap =>
    new DofMap(mesh, (cell) => elementOf({ family, degree }, cell)),
);

export function dofMapOf(mesh: Mesh, { family, degree }: Approximation): DofMap {
  return knownDofMaps(mesh, family, degree);
}
