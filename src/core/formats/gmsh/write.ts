import { InputError } from "../../base/errors.ts";
import { memo } from "../../base/memo.ts";
import type { CellType } from "../../element/cell.ts";
import { cellNodes } from "../../field/dofs.ts";
import type { LagrangeField } from "../../field/field.ts";
import { lagrangeSpace } from "../../field/space.ts";
import { countOf, type Mesh, typeOf } from "../../mesh/mesh.ts";
import { continuousNodes, nodesOf } from "../../mesh/numbering.ts";
import { arrayInSpace, localsOf, pointsInSpace } from "../dataset/export-arrays.ts";
import { lines, numberText, rowText, type TextChunks } from "../text.ts";
import { COMPLETE_TYPES, gmshNodes, POINT_TYPE } from "./element-types.ts";

/** One line of `$Elements`. Version 2.2 lists an element once for each of its groups. */
interface ElementLine {
  readonly dimension: number;
  readonly entity: number;
  readonly physical: number;
  readonly elementary: number;
  readonly isReversed: boolean;
}

const gmshLocals = memo((type: CellType, order: number, isReversed: boolean): number[] =>
  localsOf(type, order, gmshNodes(type, order), isReversed),
);

function quoted(name: string): string {
  return `"${name.replace(/["\p{Cc}]/gu, "_")}"`;
}

/** Cells that are in the same regions make one entity, as do the members of a domain of a lower dimension. */
function listElements({ domains, mapDimension, cells }: Mesh): ElementLine[] {
  const listed: ElementLine[] = [];
  const regions = new Map<number, number[]>();
  for (const [index, { dimension, entities, reversed }] of domains.entries()) {
    for (const [member, entity] of entities.entries()) {
      const physical = index + 1;
      if (dimension === mapDimension) regions.set(entity, [...(regions.get(entity) ?? []), physical]);
      else listed.push({ dimension, entity, physical, elementary: physical, isReversed: reversed[member] === 1 });
    }
  }
  const elementaries = new Map<string, number>();
  for (let entity = 0; entity < countOf(cells); entity++) {
    const physicals = regions.get(entity) ?? [0];
    const elementary = elementaries.get(physicals.join()) ?? elementaries.size + 1;
    elementaries.set(physicals.join(), elementary);
    for (const physical of physicals)
      listed.push({ dimension: mapDimension, entity, physical, elementary, isReversed: false });
  }
  return listed;
}

/** Writes version 2.2 as text, which Gmsh, Rheolef and most other programs read. */
export class GmshWriter {
  private readonly listed: ElementLine[];
  /** The lines of the cells, from 0. */
  private readonly cellRows: number[];

  constructor(
    readonly mesh: Mesh,
    readonly order: number,
  ) {
    const unsupported = mesh.cells.find(({ type }) => type !== "point" && order > COMPLETE_TYPES[type].length);
    if (unsupported) throw new InputError(`Gmsh has no ${unsupported.type} of order ${order}. Write VTK instead.`);
    this.listed = listElements(mesh);
    this.cellRows = [...this.listed.keys()].filter((row) => this.listed[row].dimension === mesh.mapDimension);
  }

  *meshText(): TextChunks {
    const { mesh, order, listed } = this;
    yield "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n";
    if (mesh.domains.length > 0) {
      const names = mesh.domains.map(({ name, dimension }, index) => `${dimension} ${index + 1} ${quoted(name)}\n`);
      yield `$PhysicalNames\n${names.length}\n${names.join("")}$EndPhysicalNames\n`;
    }
    const points = pointsInSpace(mesh, { degree: order, continuous: true });
    yield `$Nodes\n${points.length / 3}\n`;
    yield* lines(points.length / 3, (node) => `${node + 1} ${rowText(points, node, 3)}`);
    yield `$EndNodes\n$Elements\n${listed.length}\n`;
    yield* lines(listed.length, (row) => {
      const { dimension, entity, physical, elementary, isReversed } = listed[row];
      const tables = continuousNodes(mesh, order, dimension);
      const type = typeOf(tables.blocks, entity);
      const nodes = nodesOf(tables, entity);
      const tags = gmshLocals(type, order, isReversed).map((local) => nodes[local] + 1);
      return `${row + 1} ${type === "point" ? POINT_TYPE : COMPLETE_TYPES[type][order - 1]} 2 ${physical} ${elementary} ${tags.join(" ")}`;
    });
    yield "$EndElements\n";
  }

  /** One step of a view. */
  *viewText(field: LagrangeField, step: number = 0, time: number = 0): TextChunks {
    const { mesh, order, listed, cellRows } = this;
    const { continuous, degree } = field.space;
    const { components, values } = arrayInSpace(field, { degree: order, continuous }, 9);
    const section = continuous ? "NodeData" : degree === 0 ? "ElementData" : "ElementNodeData";
    const count = continuous ? values.length / components : cellRows.length;
    const tables = cellNodes(lagrangeSpace(mesh, { degree: order, continuous }));
    const onCell = (cell: number): string => {
      if (degree === 0) return rowText(values, cell, components);
      const nodes = nodesOf(tables, cell);
      const rows = gmshLocals(typeOf(mesh.cells, cell), order, false).map((local) =>
        rowText(values, nodes[local], components),
      );
      return `${nodes.length} ${rows.join(" ")}`;
    };
    yield `$${section}\n1\n${quoted(field.name || field.space.valued)}\n1\n${numberText(time)}\n3\n${step}\n${components}\n${count}\n`;
    yield* lines(count, (row) =>
      continuous
        ? `${row + 1} ${rowText(values, row, components)}`
        : `${cellRows[row] + 1} ${onCell(listed[cellRows[row]].entity)}`,
    );
    yield `$End${section}\n`;
  }
}

const POS_LETTERS: Record<CellType, string> = {
  point: "P",
  edge: "L",
  triangle: "T",
  quadrangle: "Q",
  tetrahedron: "S",
  prism: "I",
  hexahedron: "H",
};

/** Gmsh's parsed view, which it takes as a background mesh. It has values at the vertices only. */
export function* posText(field: LagrangeField): TextChunks {
  const { mesh, valued, degree } = field.space;
  if (degree > 1)
    throw new InputError("A .pos view has values at the vertices only. Write the field with -gmsh instead.");
  const linear = { degree: 1, continuous: false };
  const points = pointsInSpace(mesh, linear);
  const { components, values } = arrayInSpace(field, linear, 9);
  const tables = cellNodes(lagrangeSpace(mesh, linear));
  const kind = { 1: "S", 3: "V" }[components] ?? "T";
  yield `View ${quoted(field.name || valued)} {\n`;
  yield* lines(countOf(mesh.cells), (cell) => {
    const nodes = [...nodesOf(tables, cell)];
    const coordinates = nodes.map((node) => rowText(points, node, 3));
    const own = nodes.map((node) => rowText(values, degree === 0 ? cell : node, components));
    return `${kind}${POS_LETTERS[typeOf(mesh.cells, cell)]}(${coordinates.join(" ")}){${own.join(" ")}};`.replaceAll(
      " ",
      ",",
    );
  });
  yield "};\n";
}
