import { CELL_TYPES, CELLS } from "../../element/cell.ts";
import type { LagrangeField } from "../../field/field.ts";
import { type Block, countsByType, type Domain, type Mesh, nodeCount } from "../../mesh/mesh.ts";
import { entities } from "../../mesh/topology.ts";
import { lines, numberText, rowText, type TextChunks } from "../text.ts";
import { TYPE_LETTERS } from "./geo-entry.ts";
import { type StoredSpace, storedForm } from "./stored-field.ts";

export type { TextChunks };

/** A name is one word in these files. */
function word(name: string): string {
  return name.replace(/[\s\p{Cc}]/gu, "_").replace(/^[#!]/, "_");
}

function blockText({ type, count, vertices }: Block): TextChunks {
  const size = CELLS[type].vertices.length;
  const letter = TYPE_LETTERS[CELL_TYPES.indexOf(type)];
  return lines(count, (row) => `${letter}\t${vertices.subarray(row * size, (row + 1) * size).join(" ")}`);
}

function* domainText({ name, dimension, entities: members, reversed }: Domain): TextChunks {
  yield `\ndomain\n${name}\n2 ${dimension} ${members.length}\n`;
  yield* lines(members.length, (member) => `${reversed[member] ? "-" : ""}${members[member]}`);
}

/** Version 4, with its lists of faces and edges. */
export function* geoText(mesh: Mesh, digits?: number): TextChunks {
  const { dimension, nodes } = mesh;
  const listed = [3, 2, 1].filter((each) => each <= mesh.mapDimension);
  const blocks = listed.length > 0 ? listed.flatMap((each) => entities(mesh, each)) : mesh.cells;
  const counts = countsByType(blocks);
  const types = CELL_TYPES.filter((type) => counts[type]).sort((a, b) => CELLS[b].dimension - CELLS[a].dimension);

  yield `#!geo\n\nmesh\n4\nheader\n dimension ${dimension}\n`;
  if (mesh.coordinates !== "cartesian") yield ` coordinate_system ${mesh.coordinates}\n`;
  if (mesh.order > 1) yield ` order\t${mesh.order}\n`;
  yield ` nodes\t${nodeCount(mesh)}\n`;
  for (const type of types) yield ` ${CELLS[type].plural}\t${counts[type]}\n`;
  yield "end header\n\n";
  yield* lines(nodeCount(mesh), (node) => rowText(nodes, node, dimension, digits));
  for (const block of blocks) {
    if (block.first === 0) yield "\n";
    yield* blockText(block);
  }
  for (const domain of mesh.domains) yield* domainText(domain);
}

function basisText({ mesh, valued, basis }: StoredSpace): string {
  const system = mesh.coordinates === "cartesian" ? "" : `,${mesh.coordinates}`;
  const isBare = valued === "scalar" || basis.family === "raviart-thomas";
  return isBare ? basis.name : `${valued}[d=${mesh.dimension}${system}](${basis.name})`;
}

/** A field that came from one of Rheolef's files keeps its basis. */
export function* fieldText(field: LagrangeField, meshName: string, digits?: number): TextChunks {
  const stored = storedForm(field);
  const { name, values } = stored;
  if (name !== "") yield `#${word(name)}\n`;
  yield `field\n1 ${values.length}\n${meshName}\n${basisText(stored)}\n\n`;
  yield* lines(values.length, (dof) => numberText(values[dof], digits));
}

export function branchHeaderText(parameter: string, marks: readonly string[]): string {
  return `#!branch\n\nbranch\n1 ${marks.length} -1\n${[parameter, ...marks].map(word).join(" ")}\n`;
}

export function* frameText(
  parameter: string,
  value: number,
  fields: readonly LagrangeField[],
  meshNames: readonly string[],
  digits?: number,
): TextChunks {
  yield `\n#${word(parameter)} ${numberText(value, digits)}\n`;
  for (const [index, field] of fields.entries()) {
    yield "\n";
    yield* fieldText(field, meshNames[index], digits);
  }
}
